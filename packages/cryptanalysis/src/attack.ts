import type { Message, Polynomials, PublicKey, Sampler, Scheme } from '@tropsig/scheme-core';

export interface Signed<Signature = Polynomials> {
  readonly message: Message;
  readonly signature: Signature;
}

/** All that an attack sees. */
export interface Target {
  readonly scheme: Scheme;
  readonly publicKey: PublicKey;
  /** The message to forge a signature for. */
  readonly message: Message;
  /** Honest signatures: empty unless the attack needs them. */
  readonly signed: readonly Signed[];
  readonly sampler: Sampler;
}

export interface Attack {
  readonly id: string;
  /** Who found it, and where they describe it. */
  readonly credit: string;
  readonly needs: 'public-key' | 'signature';
  /** A signature for a message that was never signed, or a different one for the first message that was. */
  readonly goal: 'new-message' | 'new-signature';
  /** The names of the polynomials in the signatures that it builds. Without them, it applies to every scheme. */
  readonly shape?: readonly string[];
  /** One signature for each attempt, or undefined for an attempt that came to nothing. It may go on for ever. */
  candidates(target: Target): Iterable<Polynomials | undefined>;
}
