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
