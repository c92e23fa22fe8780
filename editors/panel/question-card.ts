// A block's card in a quiz: where the sets would be, there are boxes to type them in.

import { Card, measure, PADDING } from './card';
import { html, svg } from './dom';
import type { Block, Question } from './protocol';

const ROW_HEIGHT = 28;
const MARK_WIDTH = 22;
/** In characters. A box grows with what has been typed, and never with the right answer. */
const [NARROWEST, WIDEST] = [16, 40];

const MARKS = { unanswered: '', right: '✓', wrong: '✗', unreadable: '?' };

export class QuestionCard extends Card {
  private readonly above: Question[];
  private readonly below: Question[];

  constructor(
    block: Block,
    private readonly sizes: Sizes,
  ) {
    const own = sizes.questions.filter(({ label }) => label === block.label);
    const above = own.filter(({ column }) => column === 'entry');
    const below = own.filter(({ column }) => column !== 'entry');
    super(block, {
      width: own.length > 0 ? sizes.left + sizes.box + MARK_WIDTH : 0,
      entry: above.length * ROW_HEIGHT,
      exit: below.length * ROW_HEIGHT,
    });
    [this.above, this.below] = [above, below];
  }

  override draw(): SVGGElement {
    const card = super.draw({});
    if (this.above.length + this.below.length === 0) return card;
    // Tab then goes from box to box.
    card.removeAttribute('tabindex');
    card.setAttribute('role', 'group');
    const bottom = this.height - this.below.length * ROW_HEIGHT;
    card.append(
      ...this.above.map((question, row) => this.drawRow(question, row * ROW_HEIGHT)),
      ...this.below.map((question, row) => this.drawRow(question, bottom + row * ROW_HEIGHT)),
    );
    return card;
  }

  private drawRow(question: Question, top: number): SVGGElement {
    const { index, name, answer, verdict } = question;
    const box = Object.assign(html('input', ''), {
      defaultValue: answer,
      name,
      ariaLabel: name,
      ariaInvalid: String(verdict === 'wrong' || verdict === 'unreadable'),
      placeholder: '?',
      autocomplete: 'off',
      autocapitalize: 'off',
      spellcheck: false,
    });
    box.dataset.question = String(index);
    const [x, y, right] = [this.sizes.left, top + 19, this.width - MARK_WIDTH];
    return svg(
      'g',
      { class: `question ${verdict ?? ''}` },
      svg('text', { class: 'side', x: PADDING, y }, this.sizes.caption(question)),
      svg('foreignObject', { x, y: top + 3, width: right - x, height: ROW_HEIGHT - 6 }, box),
      svg('text', { class: 'mark', x: right + 5, y }, verdict ? MARKS[verdict] : ''),
    );
  }
}

/** What the cards of one quiz share, so that their boxes are alike. */
export class Sizes {
  /** Where a box starts, and its width. */
  readonly left: number;
  readonly box: number;
  private readonly isOnOneAnalysis: boolean;

  constructor(readonly questions: Question[]) {
    const symbols = questions.map(({ name }) => symbolIn(name));
    this.isOnOneAnalysis = new Set(symbols).size === 1;
    const captions = questions.map((question) => measure(this.caption(question)));
    const longest = Math.max(NARROWEST, ...questions.map(({ answer }) => answer.length + 2));
    this.left = Math.ceil(PADDING + Math.max(measure('entry'), ...captions) + 3);
    this.box = Math.ceil(measure('0') * Math.min(WIDEST, Math.ceil(longest / 8) * 8));
  }

  /** The card has the label, so `LV_exit(3)[9]` is just `exit[9]`. */
  caption({ name }: Question): string {
    const short = name.replace(/\(\d+\)/, '');
    return this.isOnOneAnalysis ? short.slice(short.lastIndexOf('_') + 1) : short;
  }
}

/** `LV` for `LV_exit(3)`. */
export function symbolIn(name: string): string {
  return name.slice(0, name.lastIndexOf('_'));
}
