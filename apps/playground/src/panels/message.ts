import { decode } from '@tropsig/codec';
import { digestOf } from '../digest.js';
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
  if (store.state.signer === signer) store.setSignature(decode(signer.sign(digest, { comment }), 'signature'));
}

export function messagePanel(store: Store): void {
  const useFile = (file: File | undefined): void => file && store.update({ message: file });

  on('message', 'input', 'message-error', () => store.update({ message: typedMessage() }));
  on('message-file', 'change', 'message-error', () => useFile(input('message-file').files?.[0]));
  on('use-text', 'click', 'message-error', () => {
    input('message-file').value = '';
    store.update({ message: typedMessage() });
    byId('message').focus();
  });
  // Anywhere on the page: a file dropped beside the panel would make the browser leave, and lose the key.
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    document.addEventListener(type, (event) => {
      const ours = event.dataTransfer?.types.includes('Files') === true && event.target !== byId('open');
      byId('message-panel').classList.toggle('dropping', ours && type === 'dragover');
      if (!ours) return;
      event.preventDefault();
      if (type === 'drop') useFile(event.dataTransfer?.files[0]);
    });
  }
  on('sign-form', 'submit', 'message-error', () => sign(store));

  store.watch(['key', 'message'], ({ key, message }) => {
    input('comment').disabled = !key.sealed;
    byId('text-field').hidden = message instanceof File;
    byId('file-field').hidden = !(message instanceof File);
    if (message instanceof File) say(byId('file-name'), `The message is ${message.name} (${message.size} bytes).`);
  });
}
