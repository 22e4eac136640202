import { encodeArmour, encodeJson, type SignatureObject } from '@tropsig/codec';
import { input, on } from '../dom.js';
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

export function savePanel(store: Store): void {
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
