import { checkCount, checkOptions, TropsigError } from '@tropsig/tropical-algebra';

/** A few seconds of search. */
const DEFAULT_BUDGET = 1_000_000_000;
/** Keeps every sum of bounds exact. */
const MAX_SPAN = 2 ** 50;

export interface FactorOptions {
  /** Demand coefficients in [0, range]. Without it they are any integers, or in a polynomial ε. */
  readonly range?: number;
  /** The work that the search may do, in pairs of coefficients looked at. It is not time, so results are reproducible. */
  readonly budget?: number;
}

/** `impossible` is a proof that no such factors exist. `gave-up` says nothing either way. */
export type Result<Factor> = { readonly work: number } & (
  | { readonly status: 'found'; readonly x: Factor; readonly y: Factor }
  | { readonly status: 'impossible' | 'gave-up'; readonly x?: undefined; readonly y?: undefined }
);

export function settingsOf(options: FactorOptions): { range: number | undefined; budget: number } {
  checkOptions(options, ['range', 'budget']);
  const { range, budget = DEFAULT_BUDGET } = options;
  checkCount('budget', budget, 0);
  if (range !== undefined) checkCount('range', range, 0);
  if (range !== undefined && range > MAX_SPAN)
    throw new TropsigError('ERR_TOO_LARGE', 'the range must be at most 2^50');
  return { range, budget };
}

/** The least of some numbers, and how far above it the greatest is. */
export function extentOf(values: readonly number[]): { least: number; span: number } {
  const least = values.reduce((a, b) => Math.min(a, b));
  const span = values.reduce((a, b) => Math.max(a, b)) - least;
  if (span > MAX_SPAN) throw new TropsigError('ERR_TOO_LARGE', 'the coefficients must lie within 2^50 of each other');
  return { least, span };
}
