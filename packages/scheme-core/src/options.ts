import { TropsigError } from '@tropsig/tropical-algebra';

/** Refuses an options object with a name that is not known, so that a typing slip cannot pass for a default. */
export function checkOptions<Options extends object>(
  options: Options,
  known: readonly (keyof Options & string)[],
): void {
  if (typeof options !== 'object' || options === null) {
    throw new TropsigError('ERR_INVALID_ARGUMENT', 'the options must be an object');
  }
  for (const name of Object.keys(options)) {
    if (!(known as readonly string[]).includes(name)) {
      const message = `unknown option ${JSON.stringify(name)}; the options are ${known.join(', ')}`;
      throw new TropsigError('ERR_INVALID_ARGUMENT', message);
    }
  }
}
