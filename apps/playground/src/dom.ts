// Text reaches the page only through textContent, so a user's text stays text.

import { printable } from '@tropsig/codec';
import { TropsigError } from '@tropsig/signer';

export type Tone = 'good' | 'bad' | 'warn' | 'none';

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element as Kind;
}

export function input(id: string): HTMLInputElement {
  return byId(id);
}

/** Controls are shown as escapes, so that a comment cannot rewrite a verdict. */
export function say(element: HTMLElement, text: string, tone: Tone = 'none'): HTMLElement {
  element.textContent = printable(text);
  element.dataset.tone = tone;
  return element;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  text: string = '',
): HTMLElementTagNameMap[Tag] {
  return Object.assign(document.createElement(tag), { textContent: printable(text) });
}

export function fillSelect(id: string, values: readonly (string | number)[], selected: string | number): void {
  byId(id).replaceChildren(...values.map((value) => new Option(String(value), undefined, false, value === selected)));
}

export function refusal(message: string): TropsigError {
  return new TropsigError('ERR_USAGE', message);
}

/** Runs an action, and shows its error, or none, in the element `errorId`. */
export async function attempt(errorId: string, action: () => void | Promise<void>): Promise<void> {
  say(byId(errorId), '');
  try {
    await action();
  } catch (error) {
    say(byId(errorId), error instanceof Error ? error.message : String(error));
  }
}

/** Handles an event in place of the browser's default, through `attempt`. */
export function on<Type extends keyof HTMLElementEventMap>(
  id: string,
  type: Type,
  errorId: string,
  action: (event: HTMLElementEventMap[Type]) => void | Promise<void>,
): void {
  byId(id).addEventListener(type, (event) => {
    event.preventDefault();
    void attempt(errorId, () => action(event));
  });
}

/** Takes files that are dropped anywhere, since one that missed its mark would make the browser leave the page. */
export function onDrop(markedId: string, take: (transfer: DataTransfer) => unknown): void {
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    document.addEventListener(type, (event) => {
      const transfer = event.dataTransfer?.types.includes('Files') ? event.dataTransfer : undefined;
      byId(markedId).classList.toggle('dropping', transfer !== undefined && type === 'dragover');
      if (!transfer) return;
      event.preventDefault();
      if (type === 'drop') take(transfer);
    });
  }
}
