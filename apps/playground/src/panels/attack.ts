import { decode, encodeJson } from '@tropsig/codec';
import { ATTACKS, attackById } from '@tropsig/cryptanalysis';
import type { Verification } from '@tropsig/signer';
import type { AttackReply, AttackRequest } from '../attack-worker.js';
import { digestOf } from '../digest.js';
import { byId, fillSelect, input, on, say } from '../dom.js';
import type { Store } from '../state.js';

const NO_FORGERY = {
  failed: 'failed on this key and message',
  'not-applicable': 'does not apply to this scheme',
  'needs-signature': 'needs honest signatures: open the secret key',
} as const;

function showVerdict(kind: 'bare' | 'sealed', verdict: Verification): void {
  const text = `A ${kind} key with this M ${verdict.valid ? 'accepts the forgery' : `rejects it: ${verdict.reason}`}.`;
  say(byId(`attack-${kind}`), text, verdict.valid ? 'bad' : 'good');
}

export function attackPanel(store: Store): void {
  let worker: Worker | undefined;
  fillSelect(
    'attack',
    ATTACKS.map(({ id }) => id),
    'key-recovery',
  );

  /** Ends any attack that is running, and clears its result. */
  function reset(status: string): void {
    worker?.terminate();
    worker = undefined;
    input('attack-stop').disabled = true;
    say(byId('attack-status'), status);
    for (const kind of ['bare', 'sealed']) say(byId(`attack-${kind}`), '');
  }

  function finish(attack: string, reply: AttackReply): void {
    if (reply.status !== 'succeeded') {
      reset(`${attack} ${NO_FORGERY[reply.status]}.`);
      return;
    }
    reset(`${attack} passed all of the paper's steps, in ${reply.ms.toFixed(0)} ms.`);
    showVerdict('bare', reply.bare);
    showVerdict('sealed', reply.sealed);
    store.setSignature(decode(reply.signature, 'signature'));
  }

  on('attack-form', 'submit', 'attack-error', async () => {
    const { key, signer, message, signature } = store.state;
    const attack = input('attack').value;
    reset(`Running ${attack}…`);
    const running = new Worker(new URL('../attack-worker.ts', import.meta.url), { type: 'module' });
    worker = running;
    input('attack-stop').disabled = false;
    running.onmessage = ({ data }: MessageEvent<AttackReply>) => finish(attack, data);
    running.onerror = (event) => reset(`${attack} could not run: ${event.message ?? 'its script did not load'}.`);
    running.postMessage({
      attack,
      publicKey: key.encode(),
      message: await digestOf(message, key.params.hash),
      signature: signature && encodeJson(signature),
      secretKey: attackById(attack).needs === 'signature' ? signer?.encode() : undefined,
    } satisfies AttackRequest);
  });
  on('attack-stop', 'click', 'attack-error', () => reset('Stopped.'));
  store.watch(['key', 'message'], () => reset(''));
}
