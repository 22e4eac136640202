// Secret polynomials that are not uniform, for the question whether any key resists factoring. They are not in the paper.

import { Polynomial } from '@tropsig/tropical-algebra';
import type { Sampler } from './sampler.js';

export const KEY_SHAPES = ['uniform', 'walk', 'parabola', 'rough-parabola', 'shallow-parabola'] as const;
export type KeyShape = (typeof KEY_SHAPES)[number];

interface Shape {
  /** The range that the numbers below are for. With another, they scale. */
  readonly r: number;
  draw(degree: number, r: number, scaled: (value: number) => number, sampler: Sampler): number[];
}

/** (i − degree/2)² / flatness, made flatter if it would pass `height`, plus noise from [0, noise). */
function parabola(r: number, flatness: number, height: number, noise: number): Shape {
  return {
    r,
    draw: (degree, _r, scaled, sampler) =>
      Array.from({ length: degree + 1 }, (_, i) => {
        const square = (2 * i - degree) ** 2;
        const curve = Math.min(square / (4 * flatness), (scaled(height) * square) / degree ** 2);
        return Math.floor(curve) + sampler.integer(scaled(noise) - 1);
      }),
  };
}

function walk(degree: number, r: number, scaled: (value: number) => number, sampler: Sampler): number[] {
  const values = [scaled(500)];
  const step = scaled(20);
  for (let i = 0; i < degree; i++) values.push(Math.min(r, Math.max(0, values[i] + sampler.integer(2 * step) - step)));
  return values;
}

export const SHAPES: Readonly<Record<Exclude<KeyShape, 'uniform'>, Shape>> = {
  walk: { r: 1023, draw: walk },
  parabola: parabola(8191, 1, 5632, 128),
  'rough-parabola': parabola(8191, 1, 5632, 2000),
  'shallow-parabola': parabola(127, 100, 64, 64),
};

export function drawShaped(shape: Shape, degree: number, r: number, sampler: Sampler): Polynomial {
  const scaled = (value: number): number => Math.max(1, Math.floor((value * (r + 1)) / (shape.r + 1)));
  return Polynomial.from(shape.draw(degree, r, scaled, sampler));
}
