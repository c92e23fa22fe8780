// Messages under the page's header. They stay until they are closed or no longer hold.

import { byId, html } from '../../panel/dom';
import { causeOf, sentence } from '../../panel/errors';
import { button } from './button';

/** A notice replaces the last one on its topic. */
export type Topic = 'link' | 'programs' | 'deleted' | 'storage' | 'server' | 'action';

const list = byId('notices', HTMLElement);

export function notify(topic: Topic, text: string, ...buttons: HTMLButtonElement[]): void {
  const close = button('Close', () => withdraw(topic));
  const notice = html('div', 'notice', html('p', '', text), ...buttons, close);
  notice.dataset.topic = topic;
  if (find(topic)?.textContent === notice.textContent && buttons.length === 0) return;
  withdraw(topic);
  list.append(notice);
}

export function withdraw(topic: Topic): void {
  find(topic)?.remove();
}

/** For the `catch` of something that the user asked for. */
export function complain(error: unknown): void {
  notify('action', messageOf(error));
}

/** The server's messages start in lower case and have no full stop. */
export function messageOf(error: unknown): string {
  return sentence(causeOf(error));
}

function find(topic: Topic): Element | null {
  return list.querySelector(`[data-topic="${topic}"]`);
}
