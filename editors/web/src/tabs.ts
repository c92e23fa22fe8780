// On a narrow screen one pane shows at a time. The style sheet decides when that is.

export type Tab = 'program' | 'graph' | 'table';

const buttons = Array.from(document.querySelectorAll<HTMLButtonElement>('#tabs button'));

for (const button of buttons) {
  button.addEventListener('click', () => showTab(button.dataset.tab as Tab));
}

export function showTab(tab: Tab): void {
  document.body.dataset.tab = tab;
  for (const button of buttons) button.ariaPressed = String(button.dataset.tab === tab);
}
