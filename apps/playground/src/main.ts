import { SigningKey } from '@tropsig/signer';
import { kernelInUse } from '@tropsig/tropical-algebra';
import { attempt, byId, say } from './dom.js';
import { attackPanel } from './panels/attack.js';
import { calculatorPanel } from './panels/calculator.js';
import { editorPanel } from './panels/editor.js';
import { gridPanel } from './panels/grid.js';
import { keyPanel } from './panels/key.js';
import { messagePanel, sign, typedMessage } from './panels/message.js';
import { openPanel } from './panels/open.js';
import { savePanel } from './panels/save.js';
import { toyPanel } from './panels/toy.js';
import { verdictPanel } from './panels/verdict.js';
import { Store } from './state.js';

say(byId('kernel'), kernelInUse() === 'simd' ? 'WebAssembly SIMD' : 'plain JavaScript');

// The page opens on a fresh key and a signed message, so that there is something to look at.
const signer = SigningKey.generate();
const store = new Store({ key: signer.verifyingKey, signer, message: typedMessage() });
for (const panel of [keyPanel, messagePanel, verdictPanel, editorPanel, attackPanel, openPanel, savePanel])
  panel(store);
calculatorPanel();
gridPanel();
toyPanel();
void attempt('message-error', () => sign(store));
