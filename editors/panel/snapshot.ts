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

function copy(original: Element): Element {
  const element = original.cloneNode() as Element;
  for (const name of ['class', 'tabindex', 'role']) element.removeAttribute(name);
  if (original instanceof SVGGElement) {
    element.append(...copyChildren(original));
    return element;
  }
  // A string in a program may hold control characters, which XML may not.
  element.textContent = original.textContent.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD');
  if (original instanceof SVGTitleElement) return element;
  const style = getComputedStyle(original);
  for (const name of original instanceof SVGTextElement ? [...PAINT, ...TYPE] : PAINT) {
    element.setAttribute(name.replace('-line', ''), style.getPropertyValue(name));
  }
  return element;
}
