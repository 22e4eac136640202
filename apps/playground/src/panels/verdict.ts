import { encodeJson } from '@tropsig/codec';
import type { StepResult, Verification } from '@tropsig/signer';
import { digestOf } from '../digest.js';
import { attempt, byId, on, say, type Tone } from '../dom.js';
import type { Store } from '../state.js';

function stepItem({ step, rule, passed }: StepResult): HTMLElement {
  const item = document.createElement('li');
  const badge = say(document.createElement('span'), passed ? 'passed' : 'failed', passed ? 'good' : 'bad');
  badge.className = 'badge';
  item.append(badge, say(document.createElement('strong'), step), say(document.createElement('span'), rule));
  return item;
}

function show(word: string, detail: string, tone: Tone, steps: readonly StepResult[] = []): void {
  say(byId('verdict'), word + detail, tone);
  say(byId('edit-verdict'), word, tone);
  byId('steps').replaceChildren(...steps.map(stepItem));
}

function showVerdict(verdict: Verification, steps: readonly StepResult[]): void {
  if (!verdict.valid) show('Invalid', `: ${verdict.reason}.`, 'bad', steps);
  else if (!verdict.sealed) show('Valid', ', but the key is bare: anyone could have made this.', 'warn', steps);
  else show('Valid', ` and sealed.${verdict.comment ? ` Comment: ${verdict.comment}` : ''}`, 'good', steps);
}

async function verify(store: Store): Promise<void> {
  const { state } = store;
  const { key, message, signature } = state;
  if (!signature) return show('', 'Nothing is signed yet.', 'none');
  // An old verdict must not stand while a file is read.
  if (message instanceof File) show('', 'Reading the file…', 'none');
  const digest = await digestOf(message, key.params.hash);
  if (store.state !== state) return; // a later change has its own turn
  if (!digest) return show('', 'Not checked: reading was cancelled. Press Verify to read the file again.', 'none');
  // JSON, because it can hold an edited coefficient that is out of range.
  const encoded = encodeJson(signature);
  showVerdict(key.verify(encoded, digest), key.explain(encoded, digest));
}

export function verdictPanel(store: Store): void {
  on('verify', 'click', 'verify-error', () => verify(store));
  store.watch(['key', 'message', 'signature'], () => void attempt('verify-error', () => verify(store)));
}
