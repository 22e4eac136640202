/** What a section measured. */
export interface Result {
  /** The figures, for the docs. */
  readonly markdown: string;
  /** Printed after them, and kept out of the docs. */
  readonly targets?: readonly Target[];
  /** SVG files for docs/, by name. */
  readonly charts?: Readonly<Record<string, string>>;
}

export type Row = readonly (string | number)[];

export function table(header: Row, rows: readonly Row[]): string {
  return [header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

/** Three significant digits. */
export function figure(value: number): string {
  return value.toLocaleString('en', { maximumSignificantDigits: 3 });
}

export function duration(ms: number): string {
  if (ms < 1) return `${figure(ms * 1000)} µs`;
  return ms < 1000 ? `${figure(ms)} ms` : `${figure(ms / 1000)} s`;
}

export interface Target {
  readonly what: string;
  readonly value: number;
  readonly goal: readonly ['≥' | '≤', number];
  readonly unit: string;
}

/** Measurements without their goals. */
export function figureTable(measured: readonly Omit<Target, 'goal'>[]): string {
  return table(
    ['Work', 'Measured'],
    measured.map(({ what, value, unit }) => [what, `${figure(value)}${unit}`]),
  );
}

export function targetTable(targets: readonly Target[]): string {
  const rows = targets.map(({ what, value, goal: [relation, bound], unit }) => {
    const met = relation === '≥' ? value >= bound : value <= bound;
    return [what, `${figure(value)}${unit}`, `${relation} ${bound}${unit}`, met ? 'met' : '**missed**'];
  });
  return table(['Target', 'Measured', 'Goal', 'Result'], rows);
}

/** Replaces what stands between a section's markers. A page without them comes back as it is. */
export function withSection(page: string, name: string, markdown: string): string {
  const section = new RegExp(`(<!-- bench:${name} -->\\n).*?(<!-- /bench -->)`, 's');
  return page.replace(section, (_, open: string, close: string) => `${open}${markdown}\n${close}`);
}
