// A product as a grid of sums, with the winner of each diagonal marked.

import { Polynomial } from '@tropsig/tropical-algebra';
import { attempt, byId, element, refusal, say } from '../dom.js';

const START = { X: [0, 2, 1, 8, 9, 7, 9, 8, 7, 1, 2, 0], Y: [0, 7, 9, 1, 8, 6, 0] };
const MAX_COEFFICIENT = 99;

function header(scope: 'row' | 'col', label: string, value: number): { cell: HTMLElement; field: HTMLInputElement } {
  const field = Object.assign(element('input'), {
    type: 'number',
    min: '0',
    max: `${MAX_COEFFICIENT}`,
    value: `${value}`,
  });
  const [cell, caption] = [Object.assign(element('th'), { scope }), element('label', label)];
  cell.appendChild(caption).append(field);
  return { cell, field };
}

function numberIn({ field }: { field: HTMLInputElement }): number {
  if (field.value !== '' && field.validity.valid) return field.valueAsNumber;
  throw refusal(`Each coefficient must be a whole number from 0 to ${MAX_COEFFICIENT}.`);
}

export function gridPanel(): void {
  const rows = START.X.map((value, i) => header('row', `X[${i}]`, value));
  const columns = START.Y.map((value, j) => header('col', `Y[${j}]`, value));
  const cells = rows.map((_, i) =>
    columns.map((_, j) => Object.assign(element('td'), { className: `stripe-${(i + j) % 2}` })),
  );
  const table = byId<HTMLTableElement>('grid');
  table
    .createTHead()
    .insertRow()
    .append(element('td'), ...columns.map(({ cell }) => cell));
  const body = table.createTBody();
  for (const [i, { cell }] of rows.entries()) body.insertRow().append(cell, ...cells[i]);
  let before: Polynomial | undefined;

  function draw(): void {
    for (const id of ['grid-product', 'grid-effect', 'grid-idle']) say(byId(id), '');
    for (const cell of cells.flat()) cell.replaceChildren();
    const [x, y] = [rows, columns].map((headers) => headers.map(numberIn));
    const product = Polynomial.from(x).multiply(Polynomial.from(y));
    const wins = (i: number, j: number): boolean => x[i] + y[j] === product.coefficient(i + j);
    for (const [i, row] of cells.entries())
      for (const [j, cell] of row.entries()) cell.append(element(wins(i, j) ? 'mark' : 'span', `${x[i] + y[j]}`));

    const idle = [...x.map((_, i) => !y.some((_, j) => wins(i, j))), ...y.map((_, j) => !x.some((_, i) => wins(i, j)))];
    for (const [k, { field }] of [...rows, ...columns].entries()) field.classList.toggle('idle', idle[k]);
    say(byId('grid-product'), `X ⊗ Y = [${product.toArray().join(', ')}]`);
    say(
      byId('grid-idle'),
      `${idle.filter(Boolean).length} of the ${idle.length} coefficients win nowhere. They have a dashed box.`,
    );
    if (before)
      say(
        byId('grid-effect'),
        product.equals(before) ? 'Your edit left the product as it was.' : 'Your edit changed the product.',
      );
    before = product;
  }

  table.addEventListener('input', () => void attempt('grid-error', draw));
  draw();
}
