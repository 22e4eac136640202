import { SigningKey, TrustPolicy } from '@tropsig/signer';
import { expect, test } from 'vitest';
import * as portable from '../src/index.js';
import * as node from '../src/node/index.js';
import { runModel } from './model.mjs';

// A bare key, since the seal is slow and is not what is tested here.
const key = SigningKey.generate({ seed: 'model', seal: false });
const api = { ...portable, ...node, key, policy: new TrustPolicy({ keys: [key.verifyingKey] }) };

test.runIf(process.platform === 'linux')(
  'verdicts and reports on random folders are those of a plain model',
  async () => {
    const { failures, valid, invalid, excused } = await runModel(api, 300);
    expect(failures).toEqual([]);
    expect(Math.min(valid, invalid)).toBeGreaterThan(80);
    expect(excused).toBeGreaterThan(15);
  },
);
