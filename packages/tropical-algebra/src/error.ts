/** A stable name for the cause of an error. Messages may change between versions; codes do not. */
export type ErrorCode = `ERR_${string}`;

/** The one error class of every tropsig package. Tell causes apart by `code`. */
export class TropsigError extends Error {
  override readonly name = 'TropsigError';
  readonly code: ErrorCode;
  /** For ERR_NEGATIVE_CYCLE: the nodes of such a cycle, in order, each once. */
  declare readonly cycle?: readonly number[];

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}
