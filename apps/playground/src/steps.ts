import type { StepResult } from '@tropsig/signer';
import { byId, element, say } from './dom.js';

function stepItem({ step, rule, passed }: StepResult): HTMLElement {
  const item = element('li');
  const badge = say(element('span'), passed ? 'passed' : 'failed', passed ? 'good' : 'bad');
  badge.className = 'badge';
  item.append(badge, element('strong', step), element('span', rule));
  return item;
}

/** Lists a verifier's checks, each passed or failed. */
export function showSteps(id: string, steps: readonly StepResult[]): void {
  byId(id).replaceChildren(...steps.map(stepItem));
}
