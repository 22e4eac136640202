// Runs one attack, off the main thread.

import { decode, encode } from '@tropsig/codec';
import { type Attack, attackById, forge, type NoForgery, type Signed } from '@tropsig/cryptanalysis';
import {
  type Digest,
  type Encoded,
  SigningKey,
  type StepResult,
  type Verification,
  VerifyingKey,
} from '@tropsig/signer';

export interface AttackRequest {
  readonly attack: string;
  readonly publicKey: Uint8Array;
  readonly message: Digest;
  /** The page's signature, which may or may not be valid. */
  readonly signature?: Encoded;
  /** Plays the owner, who signs for the attacks that need honest signatures. No attack sees it. */
  readonly secretKey?: Uint8Array;
}

export type AttackReply =
  | NoForgery
  | {
      readonly status: 'succeeded';
      readonly ms: number;
      readonly signature: Uint8Array;
      readonly bare: Verification;
      readonly sealed: Verification;
      /** Every check of the sealed key. */
      readonly steps: readonly StepResult[];
      /** The coefficients of X and Y, from key recovery. */
      readonly recovered?: readonly number[][];
    };

function honestSignatures(
  attack: Attack,
  key: VerifyingKey,
  { message, signature, secretKey }: AttackRequest,
): Signed<Encoded>[] {
  if (attack.needs !== 'signature') return [];
  const again = attack.goal === 'new-signature';
  if (again && signature && key.verify(signature, message).valid) return [{ message, signature }];
  if (!secretKey) return [];
  const owner = SigningKey.decode(secretKey);
  const messages = again ? [message] : Array.from({ length: 100 }, () => crypto.getRandomValues(new Uint8Array(16)));
  return messages.map((each) => ({ message: each, signature: owner.sign(each) }));
}

/** The key's twin has the same M, with a seal if the key has none, or without. It is shown the same polynomials. */
function twinOf(key: VerifyingKey, forged: Uint8Array): [VerifyingKey, Uint8Array] {
  const seal = key.sealed ? undefined : decode(SigningKey.generate().verifyingKey.encode()).seal;
  const twin = VerifyingKey.decode(encode({ ...decode(key.encode(), 'public-key'), seal }));
  const { type, scheme, params, polynomials } = decode(forged, 'signature');
  return [twin, encode({ type, scheme, params, polynomials })];
}

/** The same attack, which also notes the key that it signs with. */
function showingKey(attack: Attack, recovered: number[][]): Attack {
  return {
    ...attack,
    candidates({ scheme, ...target }) {
      const sign: typeof scheme.sign = (message, secretKey, options) => {
        recovered.splice(0, 2, secretKey.x.toArray(), secretKey.y.toArray());
        return scheme.sign(message, secretKey, options);
      };
      return attack.candidates({ ...target, scheme: { ...scheme, sign } });
    },
  };
}

function run(request: AttackRequest): AttackReply {
  const attack = attackById(request.attack);
  const key = VerifyingKey.decode(request.publicKey);
  const signed = honestSignatures(attack, key, request);
  const start = performance.now();
  const recovered: number[][] = [];
  const forgery = forge(attack.id === 'key-recovery' ? showingKey(attack, recovered) : attack, key, request.message, {
    signed,
  });
  const ms = performance.now() - start;
  if (forgery.status !== 'succeeded') return forgery;
  const { signature, verification: own } = forgery;
  const [twinKey, twinSignature] = twinOf(key, signature);
  const twin = twinKey.verify(twinSignature, request.message);
  return {
    status: 'succeeded',
    ms,
    signature,
    bare: key.sealed ? twin : own,
    sealed: key.sealed ? own : twin,
    steps: key.sealed ? key.explain(signature, request.message) : twinKey.explain(twinSignature, request.message),
    recovered: recovered.length > 0 ? recovered : undefined,
  };
}

addEventListener('message', ({ data }: MessageEvent<AttackRequest>) => postMessage(run(data)));
