// Shows an attack's candidates to the scheme's own verifier, which alone can give it a success.

import { type Message, TropsigError } from '@tropsig/scheme-core';
import type { AnyAttack, AnyScheme, Signed } from '../target/attack.js';
import { accepts } from '../target/calls.js';
import { settled, type Task, unlessRejected, Wait } from '../target/tasks.js';
import { isSame, partOf } from '../target/values.js';
import type { Cast } from './roles.js';

interface Hearing {
  readonly scheme: AnyScheme;
  readonly publicKey: unknown;
  readonly cast: Cast;
  /** Whether a candidate is something that the owner never made. */
  isNew(candidate: Signed<unknown>): boolean;
  readonly limit: number;
}

type Ruling =
  | ({ readonly status: 'succeeded'; readonly attempts: number } & Signed<unknown>)
  | { readonly status: 'failed' | 'not-applicable'; readonly reason: string };

/** Bytes are compared in place, since `isSame` would make an entry for each byte of a long message. */
export function isSameMessage(a: Message, b: Message): boolean {
  if (!(ArrayBuffer.isView(a) && ArrayBuffer.isView(b))) return isSame(a, b);
  return a.length === b.length && a.every((byte, i) => byte === b[i]);
}

function* whyFailed({ scheme, publicKey, cast }: Hearing, rejected: Signed<unknown> | undefined): Task<string> {
  const verdict =
    rejected &&
    (yield* unlessRejected(() =>
      settled('check', scheme.check?.(rejected.signature, rejected.message as Uint8Array, publicKey)),
    ));
  const stop = rejected
    ? `${verdict?.step ?? 'the verifier'} rejected its last candidate`
    : 'it came to no new candidate';
  return (
    stop + (cast.borrowed.length > 0 ? `; it does not build ${cast.borrowed.join(' or ')}, and borrowed that` : '')
  );
}

function* candidatesOf(attack: AnyAttack, { target }: Cast): Task<Iterator<unknown, unknown, unknown>> {
  const offered = Object(yield* settled('candidates', attack.candidates(target)));
  const iterate = offered[Symbol.iterator] ?? offered[Symbol.asyncIterator];
  if (typeof iterate === 'function') return iterate.call(offered);
  throw new TropsigError('ERR_INVALID_ARGUMENT', `the candidates of ${attack.id} must be a list or a generator`);
}

/** Our own attacks are tasks too: between candidates, they yield the promises that they need settled. */
function* nextOf(candidates: Iterator<unknown, unknown, unknown>): Task<IteratorResult<unknown, unknown>> {
  let step = yield* settled('candidates', candidates.next());
  while (step.value instanceof Wait) {
    const waiting = candidates as Generator<unknown, unknown, unknown>;
    let resume: () => typeof step;
    try {
      const value = yield step.value;
      resume = () => waiting.next(value);
    } catch (error) {
      resume = () => waiting.throw(error);
    }
    step = resume();
  }
  return step;
}

function rulingAtEnd(ending: unknown): Ruling | undefined {
  if (typeof ending === 'string') return { status: 'failed', reason: ending };
  const reason = partOf(ending, 'notApplicable');
  return typeof reason === 'string' ? { status: 'not-applicable', reason } : undefined;
}

export function* judge(attack: AnyAttack, hearing: Hearing): Task<Ruling> {
  const { scheme, publicKey, cast, isNew, limit } = hearing;
  const candidates = yield* candidatesOf(attack, cast);
  let rejected: Signed<unknown> | undefined;
  let hasAnswered = false;
  // Copies of a signature can lose what the verifier needs, such as a private field. Then nothing was truly tried.
  function* failure(): Task<Ruling> {
    const reason =
      rejected && !hasAnswered ? 'the verifier threw an error at every candidate' : yield* whyFailed(hearing, rejected);
    return { status: 'failed', reason };
  }
  try {
    for (let attempts = 1; attempts <= limit; attempts++) {
      const step = yield* nextOf(candidates);
      if (step.done) return rulingAtEnd(step.value) ?? (yield* failure());
      const value = yield* settled('candidates', step.value);
      if (value === undefined || value === null) continue;
      const { message, signature } = attack.choosesMessage
        ? (value as Signed<unknown>)
        : { message: cast.target.message, signature: value };
      const candidate = { message, signature: cast.restore ? yield* cast.restore(signature) : signature };
      const verify = (): Task<boolean> => accepts(scheme, candidate, publicKey);
      const isAccepted = yield* attack.expectsErrors ? unlessRejected(verify) : verify();
      hasAnswered ||= isAccepted !== undefined;
      if (!isAccepted) rejected = candidate;
      else if (isNew(candidate)) return { status: 'succeeded', attempts, ...candidate };
    }
  } finally {
    candidates.return?.();
  }
  return yield* failure();
}
