// Loaded into a program under measurement. It answers a parent's message with its memory, or else prints it at exit.

import { existsSync, readFileSync, writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

export interface Memory {
  readonly residentMiB: number;
  readonly peakMiB: number;
}

function memory(): Memory {
  // On Linux, maxRSS starts from the parent's size, and VmHWM does not.
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  const peakKiB = Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
  return { residentMiB: process.memoryUsage.rss() / 2 ** 20, peakMiB: peakKiB / 1024 };
}

if (isMainThread && process.send) process.on('message', () => process.send?.(memory()));
else if (isMainThread) process.on('exit', () => writeSync(1, JSON.stringify(memory())));
