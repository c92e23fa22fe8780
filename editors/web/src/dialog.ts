// The page's one dialog: a list to pick from, a text to copy, or the help.

import { byId, html } from '../../panel/dom';
import { button, onClick } from './button';
import { words } from '../../panel/words';

const dialog = byId('dialog', HTMLDialogElement);

onClick('dialog-close', () => dialog.close());

export function showDialog(heading: string, ...children: Node[]): void {
  byId('dialog-heading', HTMLElement).textContent = heading;
  byId('dialog-body', HTMLElement).replaceChildren(...children);
  if (!dialog.open) dialog.showModal();
}

export function pick<Item extends { label: string }>(
  heading: string,
  items: Item[],
  picked: (item: Item) => void,
): void {
  const buttons = items.map((item) =>
    button(item.label, () => {
      dialog.close();
      picked(item);
    }),
  );
  const list = html('div', 'choices', ...buttons);
  list.addEventListener('keydown', (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const place = buttons.findIndex((button) => button === event.target);
    buttons.at((place + step) % buttons.length)?.focus();
  });
  showDialog(heading, list);
  buttons[0]?.focus();
}

/** Stays open until `accept` takes the answer. What that throws is shown as the reason why not. */
export function askFor(
  heading: string,
  value: string,
  accept: (answer: string) => Promise<void>,
): void {
  const box = Object.assign(html('input', ''), {
    value,
    ariaLabel: heading,
    autocapitalize: 'off',
  });
  const reason = Object.assign(html('p', ''), { role: 'alert' });
  const form = html('form', '', box, ' ', html('button', 'primary', 'OK'), reason);
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    accept(box.value).then(
      () => dialog.close(),
      (error: unknown) => reason.replaceChildren(words((error as Error).message)),
    );
  });
  showDialog(heading, form);
  box.focus();
  box.select();
}

/** Copies a text, and shows it too: only a page that came by HTTPS may use the clipboard. */
export async function offerText(heading: string, text: string, remark = ''): Promise<void> {
  let outcome = 'It is on your clipboard.';
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    outcome = 'Copy it from here.';
  }
  const box = Object.assign(html('textarea', ''), { value: text, readOnly: true });
  box.ariaLabel = heading;
  box.wrap = text.includes('\n') ? 'off' : 'soft';
  box.rows = text.includes('\n') ? 12 : 4;
  showDialog(heading, html('p', '', `${outcome} ${remark}`.trim()), box);
  box.focus();
  box.select();
}
