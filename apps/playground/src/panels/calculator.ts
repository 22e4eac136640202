import { Polynomial, type Root } from '@tropsig/tropical-algebra';
import { attempt, byId, input, on, refusal, say } from '../dom.js';
import { type Plot, Plots, type Point } from '../plots.js';

/** Keeps every keystroke quick. */
const MAX_DEGREE = 200;

function read(name: string): Polynomial {
  try {
    const polynomial = Polynomial.parse(input(`calc-${name}`).value);
    if (polynomial.degree > MAX_DEGREE) throw refusal(`the calculator takes degrees up to ${MAX_DEGREE}`);
    return polynomial;
  } catch (error) {
    throw refusal(`${name}: ${(error as Error).message}`);
  }
}

function describe({ numerator, denominator, multiplicity }: Root): string {
  const value = ['ε', `${numerator}`][denominator] ?? `${numerator}/${denominator}`;
  return multiplicity === 1 ? value : `${value} (${multiplicity} times)`;
}

/** The graph is straight between its roots, so they and one point beyond each end draw all of it. */
function graphOf(polynomial: Polynomial, roots: readonly Root[]): Plot {
  const corners = roots.map(({ value }) => value).filter(Number.isFinite);
  const [first = 0, last = 0] = [corners[0], corners.at(-1)];
  const margin = Math.max(2, (last - first) / 4);
  const pointAt = (x: number): Point => ({ x, y: polynomial.evaluate(x) });
  const points = [Math.floor(first - margin), ...corners, Math.ceil(last + margin)].map(pointAt);
  return {
    title: 'p ⊗ q as a function of x, with its roots',
    axes: ['x', 'value'],
    points,
    joined: true,
    marks: corners.map(pointAt),
  };
}

export function calculatorPanel(): void {
  const plots = new Plots(byId('calc-plot'));

  function calculate(): void {
    for (const id of ['calc-sum', 'calc-product', 'calc-roots']) say(byId(id), '');
    plots.show([]);
    const [p, q] = ['p', 'q'].map(read);
    const product = p.multiply(q);
    const roots = product.roots();
    say(byId('calc-sum'), p.add(q).toString());
    say(byId('calc-product'), product.toString());
    say(byId('calc-roots'), roots.map(describe).join(', ') || 'none');
    if (product.degree >= 0) plots.show([graphOf(product, roots)]);
  }

  for (const id of ['calc-p', 'calc-q']) on(id, 'input', 'calc-error', calculate);
  void attempt('calc-error', calculate);
}
