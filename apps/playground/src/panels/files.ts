import { decode, encodeArmour, encodeJson, MAX_ENCODED_BYTES, type SignatureObject } from '@tropsig/codec';
import { SigningKey, VerifyingKey } from '@tropsig/signer';
import { byId, input, on, refusal, say } from '../dom.js';
import type { State, Store } from '../state.js';

function download(name: string, data: Uint8Array | string | Blob | undefined): void {
  if (data === undefined) return;
  const href = URL.createObjectURL(new Blob([data as BlobPart], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function messageName({ message }: State): string {
  return message instanceof File ? message.name : 'message.txt';
}

/** Armour, unless an edit has left a coefficient that only JSON can hold. */
function signatureText(signature: SignatureObject): string {
  try {
    return encodeArmour(signature);
  } catch {
    return encodeJson(signature);
  }
}

export function filesPanel(store: Store): void {
  let locked: Uint8Array | undefined;

  function setLocked(bytes: Uint8Array | undefined): void {
    locked = bytes;
    input('passphrase').value = '';
    byId('unlock-form').hidden = !bytes;
    if (bytes) byId('passphrase').focus();
  }

  function openSecretKey(signerFile: Uint8Array, passphrase?: string): void {
    const signer = SigningKey.decode(signerFile, { passphrase });
    store.update({ key: signer.verifyingKey, signer, signerFile });
    setLocked(undefined);
  }

  function openPublicKey(key: VerifyingKey): void {
    if (key.fingerprint !== store.state.key.fingerprint)
      store.update({ key, signer: undefined, signerFile: undefined });
  }

  async function open(file: File): Promise<string> {
    // One byte past the limit is enough for the codec to refuse the file.
    const bytes = new Uint8Array(await file.slice(0, MAX_ENCODED_BYTES + 1).arrayBuffer());
    const object = decode(bytes);
    if (object.type === 'signature') store.setSignature(object);
    else if (object.type === 'public-key') openPublicKey(VerifyingKey.decode(bytes));
    else if (object.type === 'secret-key') openSecretKey(bytes);
    else setLocked(bytes);
    return `Opened ${file.name} (${object.type.replaceAll('-', ' ')}).`;
  }

  on('open', 'change', 'files-error', async () => {
    const files = [...(input('open').files ?? [])];
    input('open').value = '';
    const opened: string[] = [];
    const problems: string[] = [];
    for (const file of files) {
      await open(file).then(
        (line) => opened.push(line),
        (error: Error) => problems.push(`${file.name}: ${error.message}.`),
      );
    }
    say(byId('files-status'), opened.join(' '));
    if (problems.length > 0) throw refusal(problems.join(' '));
  });
  on('unlock-form', 'submit', 'files-error', () => locked && openSecretKey(locked, input('passphrase').value));

  const save = (id: string, action: (state: State) => void): void =>
    on(id, 'click', 'files-error', () => action(store.state));
  save('save-secret', ({ signer, signerFile }) =>
    download('playground.key', signerFile ?? signer?.encode({ format: 'armour' })),
  );
  save('save-public', ({ key }) => download('playground.pub', key.encode({ format: 'armour' })));
  save('save-message', (state) => download(messageName(state), state.message));
  save('save-signature', (state) =>
    download(`${messageName(state)}.tsig`, state.signature && signatureText(state.signature)),
  );

  store.watch(['signer', 'signature'], ({ signer, signature }) => {
    input('save-secret').disabled = !signer;
    input('save-signature').disabled = !signature;
  });
}
