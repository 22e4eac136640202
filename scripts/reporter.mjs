// Says nothing of a test that passes, and ends with one line of totals.
import { DefaultReporter } from 'vitest/node';

export default class QuietReporter extends DefaultReporter {
  /**
   * Without the banner.
   * @override
   * @type {DefaultReporter['onInit']}
   */
  onInit(vitest) {
    this.ctx = vitest;
  }

  /** @override */
  onTestRunStart() {}

  /** @override */
  printTestModule() {}

  /**
   * @override
   * @type {DefaultReporter['onTestRunEnd']}
   */
  onTestRunEnd(modules, errors, reason) {
    const states = modules.flatMap((module) => [...module.children.allTests()].map((test) => test.result().state));
    /** @type {(state: string) => number} */
    const count = (state) => states.filter((it) => it === state).length;
    // A file that does not load, or an error outside any test, is a failure too.
    const failed = count('failed') + errors.length + modules.filter((module) => module.errors().length > 0).length;
    if (reason !== 'passed' || failed > 0) super.onTestRunEnd(modules, errors, reason);
    console.log(
      `${count('passed')} passed, ${failed} failed${count('skipped') > 0 ? `, ${count('skipped')} skipped` : ''}`,
    );
  }
}
