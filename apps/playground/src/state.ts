import type { SignatureObject } from '@tropsig/codec';
import type { SigningKey, VerifyingKey } from '@tropsig/signer';

export interface State {
  readonly key: VerifyingKey;
  /** Absent when only a public key was opened. */
  readonly signer?: SigningKey;
  /** The file that `signer` came from, so that saving it keeps its passphrase. */
  readonly signerFile?: Uint8Array;
  /** Typed text, or a file. */
  readonly message: Blob;
  /** As it was signed, opened or forged. */
  readonly original?: SignatureObject;
  /** With the user's changes. */
  readonly signature?: SignatureObject;
  /** Why there is no verdict: the user's last input was not taken. Any other change lifts it. */
  readonly doubt?: string;
}

/** What the panels share. */
export class Store {
  #state: State;
  readonly #listeners: { fields: readonly (keyof State)[]; listener: (state: State) => void }[] = [];

  constructor(state: State) {
    this.#state = state;
  }

  get state(): State {
    return this.#state;
  }

  update(change: Partial<State>): void {
    this.#state = { ...this.#state, doubt: undefined, ...change };
    for (const { fields, listener } of this.#listeners)
      if (fields.some((field) => field in change)) listener(this.#state);
  }

  setSignature(signature: SignatureObject | undefined): void {
    this.update({ original: signature, signature });
  }

  /** Calls the listener now, and whenever one of the fields is set. */
  watch(fields: readonly (keyof State)[], listener: (state: State) => void): void {
    this.#listeners.push({ fields, listener });
    listener(this.#state);
  }
}
