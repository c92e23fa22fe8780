// A block's card: its label and text, between the set at its entry and the set at its exit.

import type { Block, Side } from './protocol';
import { svg } from './dom';
import type { Box } from './layout';

export type Values = Partial<Record<Side, string>>;

/** Of all text in the drawing, as in style.css. The viewport scales it to the editor's. */
export const FONT_SIZE = 14;
export const LINE_HEIGHT = 18;
const TEXT_HEIGHT = 26;
export const PADDING = 9;
/** Where texts and sets start, after the label or the word "entry". */
const INDENT = 54;
/** Widths go in steps, so that most keystrokes move nothing. */
const WIDTH_STEP = 32;
const MAX_COLUMNS = 36;
const MAX_LINES = 6;

/** What a card needs above and below its text, and the width of that. */
interface Room extends Record<Side, number> {
  width: number;
}

/** Room for all the values that a card will show, so that stepping changes no size. */
export function roomFor(values: Record<Side, string[]>): Room {
  const [entry, exit] = [values.entry.map(wrap), values.exit.map(wrap)];
  const lines = new Set([...entry, ...exit].flat());
  const heightOf = (sets: string[][]) =>
    sets.length === 0 ? 0 : Math.max(...sets.map((set) => set.length)) * LINE_HEIGHT + 4;
  return { entry: heightOf(entry), exit: heightOf(exit), width: widthOf([...lines]) };
}

function widthOf(lines: string[]): number {
  return INDENT + Math.max(0, ...lines.map(measure)) + PADDING;
}

export class Card implements Box {
  readonly id: string;
  readonly width: number;
  readonly height: number;

  constructor(
    readonly block: Block,
    private readonly room: Room,
  ) {
    const width = Math.max(room.width, widthOf([shorten(block.text)]));
    this.id = String(block.label);
    this.height = room.entry + TEXT_HEIGHT + room.exit;
    this.width = Math.max(4, Math.ceil(width / WIDTH_STEP)) * WIDTH_STEP;
  }

  /** Drawn with its top left corner at the origin. */
  draw(values: Values): SVGGElement {
    const { block, width, height, room } = this;
    const remark = block.dead
      ? ' (dead assignment)'
      : block.kind === 'broken'
        ? ' (has an error)'
        : '';
    const rx = block.kind === 'test' ? 14 : 3;
    const middle = room.entry + TEXT_HEIGHT / 2;
    return svg(
      'g',
      {
        class: `block ${block.kind}${block.dead ? ' dead' : ''}`,
        'data-label': block.label,
        tabindex: 0,
        role: 'button',
      },
      svg('title', {}, `${block.label}: ${block.text}${remark}`),
      svg('rect', {
        class: 'halo',
        x: -4,
        y: -4,
        width: width + 8,
        height: height + 8,
        rx: rx + 4,
      }),
      svg('rect', { class: 'paper', width, height, rx }),
      svg('path', { class: 'band', d: this.band(rx) }),
      ...this.drawSet('entry', values.entry, 0),
      svg('text', { class: 'label', x: PADDING, y: middle + 5 }, this.id),
      svg('text', { class: 'code', x: INDENT, y: middle + 5 }, shorten(block.text)),
      ...this.drawSet('exit', values.exit, room.entry + TEXT_HEIGHT),
      svg('rect', { class: 'frame', width, height, rx }),
    );
  }

  /** The outline of the strip behind the text. With no set beside it, it has the card's corners. */
  private band(radius: number): string {
    const { width, room } = this;
    const [top, bottom] = [room.entry, room.entry + TEXT_HEIGHT];
    const [above, below] = [room.entry ? 0 : radius, room.exit ? 0 : radius];
    const corner = (r: number, x: number, y: number) => `A${r},${r} 0 0 1 ${x},${y}`;
    return [
      `M0,${top + above} ${corner(above, above, top)}`,
      `H${width - above} ${corner(above, width, top + above)}`,
      `V${bottom - below} ${corner(below, width - below, bottom)}`,
      `H${below} ${corner(below, 0, bottom - below)} Z`,
    ].join(' ');
  }

  private drawSet(side: Side, value: string | undefined, top: number): SVGElement[] {
    if (value === undefined) return [];
    const baseline = (line: number) => top + 16 + line * LINE_HEIGHT;
    const lines = wrap(value).map((text, line) =>
      svg('text', { class: 'value', x: INDENT, y: baseline(line) }, text),
    );
    const name = svg('text', { class: 'side', x: PADDING, y: baseline(0) }, side);
    return [svg('g', { class: side }, svg('title', {}, `${side}: ${value}`), name, ...lines)];
  }
}

/** Breaks a set between its elements. What does not fit is in the tooltip. */
export function wrap(set: string): string[] {
  // While a solver is at work, a block has a line for each of its contexts.
  if (set.includes('\n')) {
    const each = set.split('\n').map(shorten);
    return each.length > MAX_LINES ? [...each.slice(0, MAX_LINES - 1), '…'] : each;
  }
  const lines: string[] = [];
  for (const element of set.split(/(?<=,) /)) {
    const joined = `${lines.at(-1) ?? ''} ${element}`;
    if (lines.length > 0 && joined.length <= MAX_COLUMNS) lines[lines.length - 1] = joined;
    else lines.push(element);
    if (lines.length > MAX_LINES) return [...lines.slice(0, MAX_LINES - 1).map(shorten), '…'];
  }
  return lines.map(shorten);
}

export function shorten(text: string): string {
  const characters = Array.from(text);
  return characters.length > MAX_COLUMNS
    ? `${characters.slice(0, MAX_COLUMNS - 1).join('')}…`
    : text;
}

const ruler = document.createElement('canvas').getContext('2d');

export function measure(text: string): number {
  if (!ruler) return text.length * FONT_SIZE;
  const font = getComputedStyle(document.documentElement).getPropertyValue('--code-font');
  ruler.font = `${FONT_SIZE}px ${font}`;
  return ruler.measureText(text).width;
}
