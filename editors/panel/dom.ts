// Text enters the page only as text nodes, through these functions, so it is never read as markup.

import morphdom from 'morphdom';

type Child = Node | string;

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/** A set or a state, to be wrapped only between its members. A browser would break `i=[0,9]` too. */
export function members(value: string): Child[] {
  const parts = value.split(/((?<!\S)[^\s=]*=\[\S*)/);
  return parts.map((part, i) => (i % 2 ? html('span', 'member', part) : part));
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number>,
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * As `replaceChildren`, but it changes only what differs, which keeps the focus and spares the
 * browser most of its work. The children's own listeners are lost.
 */
export function updateChildren(parent: Element, children: Element[]): void {
  const wanted = parent.cloneNode() as Element;
  wanted.append(...children);
  morphdom(parent, wanted, {
    childrenOnly: true,
    onBeforeElUpdated: (old, young) => {
      if (old.isEqualNode(young)) return false;
      if (isBeingTypedIn(old) && young instanceof HTMLInputElement) young.value = old.value;
      return true;
    },
  });
}

function isBeingTypedIn(element: Element): element is HTMLInputElement {
  const isFocused = element === document.activeElement && document.hasFocus();
  if (!isFocused || !(element instanceof HTMLInputElement)) return false;
  // What is typed into a quiz comes back as the default, a few keystrokes late.
  return element.value !== element.defaultValue || element.matches('.typing *');
}

/** An element of the page's own markup. */
export function byId<Type extends Element>(id: string, type: new () => Type): Type {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return element;
}
