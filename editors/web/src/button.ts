import { byId, html } from '../../panel/dom';

export function button(text: string, action: () => void, className = ''): HTMLButtonElement {
  const element = html('button', className, text);
  element.addEventListener('click', action);
  return element;
}

/** For a button of index.html. */
export function onClick(id: string, action: () => void): void {
  byId(id, HTMLButtonElement).addEventListener('click', action);
}
