/** It ends only when `advance` throws, and then takes back its count. */
async function endless(advance, started) {
  try {
    for (;;) await new Promise((resolve) => setTimeout(resolve, 1)).then(() => advance(1));
  } finally {
    if (started) Atomics.sub(started, 0, 1);
  }
}

/** Does what the job's name says. Only another thread is given `started`, in which it counts its jobs. */
export function makeTask(started) {
  const where = started ? 'there' : 'here';
  return (job, advance) => {
    if (started) Atomics.add(started, 0, 1);
    if (job === 'endless') return endless(advance, started);
    advance(10);
    if (job === 'die' && started) process.exit();
    if (job === 'throw') throw new Error(`thrown ${where}`);
    if (job === 'reject') return Promise.reject(new Error(`rejected ${where}`));
    return job === 'later' ? Promise.resolve(`${job} ${where}`) : `${job} ${where}`;
  };
}
