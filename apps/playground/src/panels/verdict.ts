import { encodeJson } from '@tropsig/codec';
import type { StepResult, Verification } from '@tropsig/signer';
import { digestOf } from '../digest.js';
import { attempt, byId, on, say, type Tone } from '../dom.js';
import type { Store } from '../state.js';
import { showSteps } from '../steps.js';

function show(word: string, detail: string, tone: Tone, steps: readonly StepResult[] = []): void {
  say(byId('verdict'), word + detail, tone);
  say(byId('edit-verdict'), word, tone);
  say(byId('verdict-subject'), '');
  showSteps('steps', steps);
}

function showVerdict(verdict: Verification, steps: readonly StepResult[]): void {
  if (!verdict.valid) show('Invalid', `: ${verdict.reason}.`, 'bad', steps);
  else if (!verdict.sealed) show('Valid', ', but the key is bare: anyone could have made this.', 'warn', steps);
  else show('Valid', ` and sealed.${verdict.comment ? ` Comment: ${verdict.comment}` : ''}`, 'good', steps);
}

async function verify(store: Store): Promise<void> {
  const { state } = store;
  const { key, message, signature, doubt } = state;
  if (doubt) return show('', `Not checked: ${doubt}.`, 'none');
  if (!signature) return show('', 'Nothing is signed yet.', 'none');
  // An old verdict must not stand while the message is read, nor if that fails.
  show('', 'Reading the message…', 'none');
  const digest = await digestOf(message, key.params.hash);
  if (store.state !== state) return; // a later change has its own turn
  if (!digest) return show('', 'Not checked: reading was cancelled. Press Verify to read the file again.', 'none');
  // JSON, because it can hold an edited coefficient that is out of range.
  const encoded = encodeJson(signature);
  showVerdict(key.verify(encoded, digest), key.explain(encoded, digest));
  const subject =
    message instanceof File ? `the file ${message.name} alone, and no file that it may list` : 'the typed message';
  say(byId('verdict-subject'), `This is about ${subject}, under the key ${key.fingerprint.slice(0, 16)}.`);
}

export function verdictPanel(store: Store): void {
  on('verify', 'click', 'verify-error', () => store.update({ doubt: undefined }));
  store.watch(['key', 'message', 'signature', 'doubt'], () => void attempt('verify-error', () => verify(store)));
}
