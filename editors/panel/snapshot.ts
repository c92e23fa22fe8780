// The drawing as an SVG file, which needs neither the style sheet nor the theme.

import { svg } from './dom';

const MARGIN = 12;
const PAINT = [
  'fill',
  'fill-opacity',
  'stroke',
  'stroke-width',
  'stroke-opacity',
  'stroke-dasharray',
  'opacity',
];
const TYPE = [
  'font-family',
  'font-size',
  'font-weight',
  'font-style',
  'text-anchor',
  'text-decoration-line',
];

export function snapshot(drawing: SVGGElement, backdrop: Element): string {
  const box = drawing.getBBox();
  const [x, y] = [Math.floor(box.x) - MARGIN, Math.floor(box.y) - MARGIN];
  const [width, height] = [Math.ceil(box.width) + 2 * MARGIN, Math.ceil(box.height) + 2 * MARGIN];
  const background = svg('rect', {
    x,
    y,
    width,
    height,
    fill: getComputedStyle(backdrop).backgroundColor,
  });
  const root = svg(
    'svg',
    { width, height, viewBox: [x, y, width, height].join(' ') },
    background,
    ...copyChildren(drawing),
  );
  return `${new XMLSerializer().serializeToString(root)}\n`;
}

/** The halo, which marks the cursor's block, is left out. */
function copyChildren(parent: Element): Element[] {
  return Array.from(parent.querySelectorAll(':scope > :not(.halo)'), copy);
}

/** A box for an answer becomes a frame with the answer in it. */
function copyBox(box: SVGForeignObjectElement): Element {
  const { x, y, width, height } = box.getBBox();
  const input = box.querySelector('input');
  const { color, fontFamily, fontSize } = getComputedStyle(input ?? box);
  const type = { fill: color, 'font-family': fontFamily, 'font-size': fontSize };
  return svg(
    'g',
    {},
    svg('rect', { x, y, width, height, rx: 3, fill: 'none', stroke: color, 'stroke-opacity': 0.4 }),
    svg('text', { x: x + 5, y: y + height - 6, ...type }, printable(input?.value ?? '')),
  );
}

/** A string in a program may hold control characters, which XML may not. */
function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD');
}

function copy(original: Element): Element {
  if (original instanceof SVGForeignObjectElement) return copyBox(original);
  const element = original.cloneNode() as Element;
  for (const name of ['class', 'tabindex', 'role']) element.removeAttribute(name);
  if (original instanceof SVGGElement) {
    element.append(...copyChildren(original));
    return element;
  }
  element.textContent = printable(original.textContent);
  if (original instanceof SVGTitleElement) return element;
  const style = getComputedStyle(original);
  for (const name of original instanceof SVGTextElement ? [...PAINT, ...TYPE] : PAINT) {
    element.setAttribute(name.replace('-line', ''), style.getPropertyValue(name));
  }
  return element;
}
