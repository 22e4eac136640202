// Files arrive by either chooser or by a drop, and are treated alike.

import { SigningKey, VerifyingKey } from '@tropsig/signer';
import { attempt, byId, input, on, onDrop, refusal, say } from '../dom.js';
import { kindOf, sortFiles } from '../intake.js';
import type { State, Store } from '../state.js';

function withSecretKey(signerFile: Uint8Array, passphrase?: string): Partial<State> {
  const signer = SigningKey.decode(signerFile, { passphrase });
  return { key: signer.verifyingKey, signer, signerFile };
}

export function openPanel(store: Store): void {
  let locked: Uint8Array | undefined;

  function setLocked(bytes: Uint8Array | undefined): void {
    locked = bytes;
    input('passphrase').value = '';
    byId('unlock-form').hidden = !bytes;
    if (bytes) byId('passphrase').focus();
  }

  /** All of the files are taken, or none. */
  async function take(files: readonly File[]): Promise<void> {
    say(byId('files-status'), '');
    store.update({ doubt: 'the files were not opened' });
    const sorted = await sortFiles(files);
    const [published, secret, signature] = ['public key', 'secret key', 'signature'].map(
      (kind) => sorted[kind]?.stored,
    );
    const key = published && VerifyingKey.decode(published.bytes);
    if (key && secret && VerifyingKey.fromSecretKey(secret.bytes).fingerprint !== key.fingerprint) {
      throw refusal('The public key and the secret key are not a pair. Choose one.');
    }
    const isLocked = secret?.object.type === 'encrypted-secret-key';
    const change: Partial<State> = {
      ...(key && key.fingerprint !== store.state.key.fingerprint && { key, signer: undefined, signerFile: undefined }),
      ...(secret && !isLocked && withSecretKey(secret.bytes)),
      ...(signature?.object.type === 'signature' && { original: signature.object, signature: signature.object }),
      ...(sorted.message && { message: sorted.message.file }),
    };
    for (const id of ['message-error', 'key-error']) say(byId(id), '');
    if (key || secret) setLocked(isLocked ? secret.bytes : undefined);
    store.update({ ...change, doubt: isLocked ? 'the key needs its passphrase' : undefined });
    say(
      byId('files-status'),
      Object.values(sorted)
        .map((opened) => opened && `Opened ${opened.file.name} (${kindOf(opened)}).`)
        .join(' '),
    );
  }

  async function receive(files: FileList | null | undefined): Promise<void> {
    const list = [...(files ?? [])];
    if (list.length > 0) await attempt('files-error', () => take(list));
    if (byId('files-error').textContent) byId('files-error').scrollIntoView({ block: 'nearest' });
  }

  for (const id of ['open', 'message-file']) {
    byId(id).addEventListener('change', () => {
      void receive(input(id).files);
      input(id).value = '';
    });
  }
  onDrop('files-panel', (transfer) => receive(transfer.files));
  on('unlock-form', 'submit', 'files-error', () => {
    if (locked) store.update(withSecretKey(locked, input('passphrase').value));
    setLocked(undefined);
  });
}
