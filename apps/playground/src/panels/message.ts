import { decode } from '@tropsig/codec';
import { cancelReading, digestOf } from '../digest.js';
import { byId, input, on, refusal, say } from '../dom.js';
import type { Store } from '../state.js';

export function typedMessage(): Blob {
  return new Blob([input('message').value]);
}

export async function sign(store: Store): Promise<void> {
  const { key, signer, message } = store.state;
  if (!signer) throw refusal('Only a public key is open. Make a key, or open its secret key.');
  const digest = await digestOf(message, key.params.hash);
  const comment = key.sealed ? input('comment').value : undefined;
  if (digest && store.state.signer === signer && store.state.message === message)
    store.setSignature(decode(signer.sign(digest, { comment }), 'signature'));
}

export function messagePanel(store: Store): void {
  on('message', 'input', 'message-error', () => store.update({ message: typedMessage() }));
  on('use-text', 'click', 'message-error', () => {
    store.update({ message: typedMessage() });
    byId('message').focus();
  });
  on('reading-cancel', 'click', 'message-error', cancelReading);
  on('sign-form', 'submit', 'message-error', () => sign(store));

  store.watch(['message'], cancelReading);
  store.watch(['key', 'message'], ({ key, message }) => {
    input('comment').disabled = !key.sealed;
    byId('text-field').hidden = message instanceof File;
    byId('file-field').hidden = !(message instanceof File);
    if (message instanceof File) say(byId('file-name'), `The message is ${message.name} (${message.size} bytes).`);
  });
}
