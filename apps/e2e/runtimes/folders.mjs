// Holds the built package to the model of folders, on whichever runtime runs this, and prints the outcome.
import * as portable from '../../../packages/checksums/dist/index.js';
import * as node from '../../../packages/checksums/dist/node/index.js';
import { runModel } from '../../../packages/checksums/test/model.mjs';
import { SigningKey, TrustPolicy } from '../../../packages/signer/dist/index.js';

const key = SigningKey.generate({ seed: 'model', seal: false });
const api = { ...portable, ...node, key, policy: new TrustPolicy({ keys: [key.verifyingKey] }) };
console.log(JSON.stringify(await runModel(api, Number(process.env.MODEL_RUNS ?? 300), process.env.MODEL_SEED)));
