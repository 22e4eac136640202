/** A stable name for the cause of an error. Messages may change between versions; codes do not. */
export type ErrorCode = `ERR_${string}`;

/** The one error class of every tropsig package. Tell causes apart by `code`. */
export class TropsigError extends Error {
  override readonly name = 'TropsigError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}
