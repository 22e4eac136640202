import { request } from 'node:http';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { SCHEME_IDS } from '@tropsig/codec';
import { VerifyingKey } from '@tropsig/signer';
import { JSON_TYPE, sealedInputs, verificationsPerSecond } from '../load.js';
import { MIB, median, must, over, timeTasks } from '../measure.js';
import { duration, figure, figureTable, type Result, type Row, type Target, table } from '../report.js';
import { type Server, withServer } from '../server-process.js';

/** Posts, and returns the answer with its time in milliseconds. */
function post(
  { url, token }: Server,
  path: string,
  chunks: Iterable<string | Uint8Array>,
  headers: object = JSON_TYPE,
): Promise<[string, number]> {
  const start = performance.now();
  return new Promise((resolve, reject) => {
    const options = {
      method: 'POST',
      headers: { ...headers, authorization: `Bearer ${token}` },
      signal: AbortSignal.timeout(120_000),
    };
    const outgoing = request(url + path, options, async (response) =>
      resolve([await text(response), performance.now() - start]),
    );
    Readable.from(chunks).pipe(outgoing.on('error', reject));
  });
}

async function load(server: Server): Promise<Target[]> {
  const inputs = sealedInputs();
  const alone = over(inputs, ({ key, signature, message }) =>
    must(VerifyingKey.decode(key).verify(signature, Buffer.from(message)).valid),
  );

  const [rates, resident, libraryTimes]: number[][] = [[], [], []];
  for (let round = 0; round < 5; round++) {
    libraryTimes.push(timeTasks({ alone }, 3).alone);
    rates.push(await verificationsPerSecond(server, inputs, 6000));
    resident.push((await server.memory()).residentMiB);
  }
  const [rate, library] = [median(rates), median(libraryTimes)];
  return [
    {
      what: `Sealed JSON verifications (${figure(rate)}/s) against the library alone (${figure(1000 / library)}/s)`,
      value: rate * library * 0.1,
      goal: ['≥', 60],
      unit: '%',
    },
    {
      what: `Resident memory after 30,000 of them (${figure(resident[4])} MiB) against after the first 6,000`,
      value: resident[4] / resident[0],
      goal: ['≤', 1.1],
      unit: '×',
    },
  ];
}

async function largeMessage(server: Server): Promise<Target> {
  const gibibyte: Uint8Array[] = Array(1024).fill(new Uint8Array(MIB));
  const { publicKey } = JSON.parse((await post(server, '/v1/keys', ['{"name":"k"}']))[0]);
  const [signature] = await post(server, '/v1/keys/k/signatures', gibibyte);
  const head = (name: string): string => `\r\n--X\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n`;
  const form = [head('message'), ...gibibyte, head('key'), publicKey, head('signature'), signature, '\r\n--X--'];
  const [verdict] = await post(server, '/v1/verify', form, { 'content-type': 'multipart/form-data; boundary=X' });
  must(JSON.parse(verdict).valid);
  return {
    what: 'Peak memory to sign, then verify, a 1 GiB message',
    value: (await server.memory()).peakMiB,
    goal: ['≤', 200],
    unit: ' MiB',
  };
}

/** A valid signature runs every step, and at this range a product costs the same whatever its coefficients. */
async function costliest(server: Server): Promise<Row[]> {
  const rows: Row[] = [];
  for (const scheme of SCHEME_IDS) {
    const [created, keygen] = await post(server, '/v1/keys', [
      JSON.stringify({ name: scheme, scheme, d: 4096, r: 65535 }),
    ]);
    const [signature, sign] = await post(server, `/v1/keys/${scheme}/signatures`, ['m']);
    const verifications = [0, 1.9 * MIB].map((spaces) => {
      const key = JSON.parse(created).publicKey + ' x'.repeat(spaces);
      return JSON.stringify({ key, signature, message: 'm' });
    });
    const times = [keygen, sign];
    for (const body of verifications) {
      const [verdict, ms] = await post(server, '/v1/verify', [body]);
      must(JSON.parse(verdict).valid);
      times.push(ms);
    }
    rows.push([scheme, ...times.map(duration)]);
  }
  return rows;
}

/** JSON that is slow to parse for its size. */
async function hostileJson(server: Server): Promise<string> {
  const fillers = { 'empty objects': `[${'{},'.repeat(1_390_000)}{}]`, escapes: `"${'\\n'.repeat(2_090_000)}"` };
  const times: string[] = [];
  for (const [name, filler] of Object.entries(fillers)) {
    const [problem, ms] = await post(server, '/v1/verify', [
      `{"signature":"","message":"","key":{"tropsig":${filler}}}`,
    ]);
    must(JSON.parse(problem).status >= 400 && JSON.parse(problem).status < 500);
    times.push(`${duration(ms)} if it is all ${name}`);
  }
  return `Refusing 4 MiB of JSON takes ${times.join(', and ')}.`;
}

export async function server(): Promise<Result> {
  const targets = [...(await withServer(load)), await withServer(largeMessage)];
  const header = [
    'One request at d = 4096, r = 65535',
    'Make a key',
    'Sign',
    'Verify',
    'Verify, padded to the JSON limit',
  ];
  return {
    targets,
    markdown: `${figureTable(targets)}\n\n${table(header, await withServer(costliest))}\n\n${await withServer(hostileJson)}`,
  };
}
