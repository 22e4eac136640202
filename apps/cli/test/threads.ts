/** A preload that prints, at exit, how many threads started and how many jobs they finished. */
export const COUNT_THREADS = `
const threads = require('node:worker_threads');
const counts = { threads: 0, jobs: 0 };
threads.Worker = class extends threads.Worker {
  constructor(...args) {
    super(...args);
    counts.threads++;
    this.on('message', (batch) => { counts.jobs += batch.filter(([, outcome]) => outcome).length; });
  }
};
if (threads.isMainThread) process.on('exit', () => console.error(JSON.stringify(counts)));
`;

/** A preload under which the main thread waits until another has opened a file called large*, and has made `taken`. */
export const THREAD_FIRST = `
const [fs, threads] = [require('node:fs'), require('node:worker_threads')];
const { openSync } = fs;
if (threads.isMainThread) {
  threads.Worker = class extends threads.Worker {
    constructor(...args) {
      super(...args);
      const pause = new Int32Array(new SharedArrayBuffer(4));
      for (let i = 0; i < 3000 && !fs.existsSync('taken'); i++) Atomics.wait(pause, 0, 0, 10);
    }
  };
} else {
  fs.openSync = (path, ...rest) => {
    if (String(path).startsWith('large')) fs.writeFileSync('taken', '');
    return openSync(path, ...rest);
  };
}
`;
