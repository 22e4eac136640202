import { expect, test } from 'vitest';
import { timeChart } from '../src/chart.js';
import { median, must, over, timeTasks } from '../src/measure.js';
import { duration, targetTable, withSection } from '../src/report.js';

test('a target is missed on the wrong side of its goal, or when it could not be measured', () => {
  const result = (value, goal) =>
    targetTable([{ what: 'w', value, goal, unit: '×' }])
      .split(' | ')
      .at(-1);
  expect([result(5, ['≥', 5]), result(2, ['≤', 2])]).toEqual(['met |', 'met |']);
  for (const [value, goal] of [
    [4.999, ['≥', 5]],
    [2.001, ['≤', 2]],
    [Number.NaN, ['≤', 2]],
  ])
    expect(result(value, goal)).toContain('missed');
});

test('only the named section of a page is rewritten', () => {
  const page = (text) => `a\n<!-- bench:one -->\n${text}\n<!-- /bench -->\n<!-- bench:two -->\nold\n<!-- /bench -->`;
  expect(withSection(page('old'), 'one', '$& new')).toBe(page('$& new'));
});

test('inputs take turns, and a wrong result stops the measurement', () => {
  const next = over([1, 2], (input) => input);
  expect([next(), next(), next(), median([9, 1, 2, 4])]).toEqual([1, 2, 1, 3]);
  expect(() => timeTasks({ wrong: () => must(false) })).toThrow('wrong result');
});

test('durations and charts', () => {
  expect([0.01234, 12.34, 1234].map(duration)).toEqual(['12.3 µs', '12.3 ms', '1.23 s']);
  expect(
    timeChart(
      [100, 200].map((d) => ({ series: 'mine', d, ms: d })),
      'time',
    ),
  ).toMatch(/^<svg.*mine/s);
});
