import { Polynomial } from '@tropsig/tropical-algebra';
import { byId, fillSelect, input, on, refusal } from '../dom.js';
import { Plots, pointsOf } from '../plots.js';
import type { Store } from '../state.js';

export function editorPanel(store: Store): void {
  const plots = new Plots(byId('signature-plots'));
  const [name, power, value] = ['edit-name', 'edit-power', 'edit-value'].map(input);

  function plot(): void {
    const polynomials = Object.entries(store.state.signature?.polynomials ?? {});
    plots.show(
      polynomials.map(([title, polynomial]) => {
        const points = pointsOf(polynomial);
        const marks = points.filter(({ x }) => title === name.value && x === power.valueAsNumber);
        return { title, points, marks, onPick: (x: number) => select(title, x) };
      }),
    );
  }

  function select(selectedName: string, selectedPower: number): void {
    const polynomial = store.state.signature?.polynomials[selectedName];
    const degree = polynomial?.degree ?? selectedPower;
    name.value = selectedName;
    power.max = String(degree);
    power.valueAsNumber = Math.max(0, Math.min(Math.floor(selectedPower) || 0, degree));
    value.value = String(polynomial?.coefficient(power.valueAsNumber) ?? '');
    plot();
  }

  on('edit-name', 'change', 'edit-error', () => select(name.value, power.valueAsNumber));
  on('edit-power', 'input', 'edit-error', () => {
    if (power.value !== '') select(name.value, power.valueAsNumber);
  });
  on('edit-value', 'input', 'edit-error', () => {
    const { signature } = store.state;
    store.update({ doubt: 'the coefficient is no whole number' });
    if (!signature || value.value === '' || power.value === '') return;
    if (!Number.isSafeInteger(value.valueAsNumber)) throw refusal('A coefficient must be an integer.');
    const coefficients = signature.polynomials[name.value].toArray();
    coefficients[power.valueAsNumber] = value.valueAsNumber;
    const polynomials = { ...signature.polynomials, [name.value]: Polynomial.from(coefficients) };
    store.update({ signature: { ...signature, polynomials } });
    plot();
  });
  on('edit-undo', 'click', 'edit-error', () => store.setSignature(store.state.original));

  store.watch(['original'], ({ original }) => {
    byId<HTMLFieldSetElement>('editor').disabled = !original;
    const names = Object.keys(original?.polynomials ?? {});
    const kept = names.includes(name.value) ? name.value : 'a';
    fillSelect('edit-name', names, kept);
    select(kept, power.valueAsNumber);
  });
}
