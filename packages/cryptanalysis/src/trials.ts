import type { Encoded } from '@tropsig/codec';
import type { PublicKey, Scheme } from '@tropsig/scheme-core';
import type { VerifyingKey } from '@tropsig/signer';
import type { Attack, Signed } from './attack.js';
import { ATTACKS } from './attacks/index.js';
import { checkCount } from './counts.js';
import { present } from './forge.js';
import { appliesTo, DEFAULT_ATTEMPTS, type NoForgery, runAttack } from './run.js';

export interface TrialOptions {
  /** All of ours by default. */
  readonly attacks?: readonly Attack[];
  /** 20 by default. Each trial forges another message. */
  readonly trials?: number;
  /** Candidates per trial; 100 by default. */
  readonly attempts?: number;
  /** Decides everything but the times. */
  readonly seed?: string;
  readonly onProgress?: (done: number, total: number) => void;
}

export const TRIAL_OPTIONS = ['attacks', 'trials', 'attempts', 'seed', 'onProgress'] as const;

export interface AuditRow {
  readonly attack: string;
  /** `succeeded` if any trial did. `failed` is no evidence of security. */
  readonly status: 'succeeded' | NoForgery['status'];
  /** 0 if the attack could not run. */
  readonly trials: number;
  /** Trials in which the scheme's verifier accepted. For a sealed key, that is the tropical part. */
  readonly successes: number;
  /** Those that took only one attempt. */
  readonly firstAttempt: number;
  /** For a sealed key: the successes that also got past the seal. */
  readonly pastSeal?: number;
  /** Over all the trials, successful or not. */
  readonly medianMs?: number;
}

/** What one trial attacks. */
export interface Subject {
  readonly scheme: Scheme;
  readonly publicKey: PublicKey;
  /** Up to `count` honest signatures. */
  signed(count: number): readonly Signed[];
  /** For a sealed key: the key, and the first honest signature with its seal. */
  readonly sealed?: { readonly key: VerifyingKey; readonly honest?: Encoded };
}

interface Trial {
  readonly status: AuditRow['status'];
  readonly ms?: number;
  readonly firstAttempt?: boolean;
  readonly pastSeal?: boolean;
}

function runTrial(attack: Attack, subject: Subject, seed: string, attempts: number): Trial {
  const { scheme, publicKey, sealed } = subject;
  if (!appliesTo(attack, scheme, publicKey)) return { status: 'not-applicable' };
  const needed = attack.goal === 'new-signature' ? 1 : attack.needs === 'signature' ? attempts : 0;
  const signed = subject.signed(needed);
  const message = new TextEncoder().encode(`never signed: ${seed}`);

  const start = performance.now();
  const result = runAttack(attack, scheme, publicKey, message, { signed, attempts, seed });
  const ms = performance.now() - start;
  if (result.status !== 'succeeded') return { status: result.status, ms: result.status === 'failed' ? ms : undefined };
  const pastSeal = sealed && present(sealed.key, result, sealed.honest).verification.valid;
  return { status: result.status, ms, firstAttempt: result.attempts === 1, pastSeal };
}

function summarise(attack: Attack, trials: readonly Trial[], sealed: boolean): AuditRow {
  const count = (test: (trial: Trial) => unknown): number => trials.filter(test).length;
  const times = trials.flatMap(({ ms }) => ms ?? []).sort((a, b) => a - b);
  const successes = count(({ status }) => status === 'succeeded');
  return {
    attack: attack.id,
    status: successes > 0 ? 'succeeded' : trials[0].status,
    trials: times.length,
    successes,
    firstAttempt: count((trial) => trial.firstAttempt),
    pastSeal: sealed ? count((trial) => trial.pastSeal) : undefined,
    medianMs: times.length > 0 ? (times[(times.length - 1) >> 1] + times[times.length >> 1]) / 2 : undefined,
  };
}

export function runTrials(subjectFor: (seed: string) => Subject, options: TrialOptions): AuditRow[] {
  const { attacks = ATTACKS, trials = 20, attempts = DEFAULT_ATTEMPTS, seed = 'tropsig', onProgress } = options;
  checkCount('trials', trials, 1);
  checkCount('attempts', attempts, 1);
  const results = attacks.map((): Trial[] => []);
  let sealed = false;
  for (let trial = 0; trial < trials; trial++) {
    const trialSeed = `${seed}/${trial}`;
    const subject = subjectFor(trialSeed);
    sealed = subject.sealed !== undefined;
    attacks.forEach((attack, index) => {
      results[index].push(runTrial(attack, subject, trialSeed, attempts));
      onProgress?.(trial * attacks.length + index + 1, trials * attacks.length);
    });
  }
  return attacks.map((attack, index) => summarise(attack, results[index], sealed));
}
