// Decorations that the server supplies for the lines in view.

import {
  StateEffect,
  StateField,
  type Extension,
  type Range,
  type StateEffectType,
} from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet, type ViewUpdate } from '@codemirror/view';

/** The server has analysed the text as it is now: after an edit, a changed setting or a restart. */
export const analysed = StateEffect.define();

export function hasEffect<Value>(update: ViewUpdate, type: StateEffectType<Value>): boolean {
  return update.transactions.some(({ effects }) => effects.some((effect) => effect.is(type)));
}

/** Until `fetch` has new ones, the old ones move along with the text, so nothing flickers. */
export function fromServer(
  fetch: (view: EditorView) => Promise<Range<Decoration>[] | undefined>,
): Extension {
  const replace = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (old, { effects, changes }) =>
      effects.find((effect) => effect.is(replace))?.value ?? old.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });
  const refresher = EditorView.updateListener.of((update) => {
    const { view, viewportMoved } = update;
    if (!viewportMoved && !hasEffect(update, analysed)) return;
    fetch(view).then(
      (found) => found && view.dispatch({ effects: replace.of(Decoration.set(found, true)) }),
      // There is no server just now. The next one will bring news.
      () => undefined,
    );
  });
  return [field, refresher];
}
