import { decode } from '@tropsig/codec';
import { type Description, inspect, type SigningKey } from '@tropsig/signer';
import type { Command } from 'commander';
import { checkStdin, inputName, readAs } from '../io/files.js';
import { describeParams, unlock } from '../io/keys.js';
import { type ReportOptions, reportEach } from '../io/report.js';
import { table } from '../io/terminal.js';
import { addCommand, passphraseOption } from '../options.js';

interface Flags extends ReportOptions {
  readonly showSecret?: boolean;
  readonly passphraseFile?: string;
}

type Secret = Record<string, string | number[] | undefined>;

function secretOf(key: SigningKey): Secret {
  const { polynomials, seal } = decode(key.encode(), 'secret-key');
  return { x: polynomials.x.toArray(), y: polynomials.y.toArray(), seal: seal && Buffer.from(seal).toString('hex') };
}

function rowsOf(description: Description, fileBytes: number, secret: Secret): string[][] {
  const { type, format, version, scheme, params, sealed, fingerprint, comment, scrypt, binaryBytes, degrees } =
    description;
  const rows: [string, unknown][] = [
    ['type', type.replaceAll('-', ' ')],
    ['format', `${format}, version ${version}`],
    ['scheme', `${scheme} (${describeParams(params)})`],
    ['seal', sealed ? 'ML-DSA-65' : 'none: bare signatures can be forged by anyone'],
    ['fingerprint', fingerprint],
    ['comment', comment && `(not verified) ${comment}`],
    ['passphrase', scrypt && `scrypt, N = 2^${scrypt.logN}, r = ${scrypt.r}, p = ${scrypt.p}`],
    [
      'degrees',
      Object.entries(degrees)
        .map((entry) => entry.join(' '))
        .join(', '),
    ],
    ['size', `${fileBytes} bytes, ${binaryBytes ? `${binaryBytes} in binary` : "outside its scheme's layout"}`],
    ...Object.entries(secret).map(([name, value]): [string, unknown] => [`secret ${name}`, value]),
  ];
  return rows.filter(([, value]) => value).map(([label, value]) => ['', label, String(value)]);
}

async function inspectFiles(files: string[], flags: Flags): Promise<void> {
  checkStdin(...files, flags.passphraseFile);
  await reportEach(files, flags, async (file) => {
    const { bytes, description } = readAs(file, (bytes) => ({ bytes, description: inspect(bytes) }));
    const reveal = flags.showSecret && description.type.endsWith('secret-key');
    const secret = reveal ? secretOf(await unlock(file, bytes, flags.passphraseFile)) : undefined;
    return {
      data: { ...description, fileBytes: bytes.length, secret },
      lines: [`${inputName(file)}:`, ...table(rowsOf(description, bytes.length, secret ?? {}))],
    };
  });
}

export function addInspect(program: Command): void {
  addCommand(program, 'inspect <files...>', 'describe keys and signatures, without verifying anything', [
    'tropsig inspect alice.pub report.pdf.tsig',
    'tropsig inspect study.key --show-secret',
  ])
    .option('--show-secret', "also print a secret key's polynomials and seal seed")
    .addOption(passphraseOption())
    .action(inspectFiles);
}
