// The list of findings under the editor.

import { forEachDiagnostic, type Diagnostic } from '@codemirror/lint';
import type { EditorView } from '@codemirror/view';
import { byId, html } from '../../panel/dom';
import { NOTATION_HELP } from '../../panel/notation';
import { button } from './button';
import { words } from '../../panel/words';

/** More would slow typing down. All of them are marked in the text. */
const MOST = 20;

const SEVERITIES = { error: 'Error', warning: 'Warning', info: 'Note', hint: 'Note' };

export function awaitFindings(): void {
  byId('findings-heading', HTMLElement).textContent = 'Analysing…';
  byId('findings', HTMLElement).replaceChildren();
}

export function showNotation(label: string): void {
  Object.assign(byId('notation', HTMLElement), { textContent: label, title: NOTATION_HELP });
}

/** While stepping, the server holds back the findings that would give the solution away. */
export function listFindings(view: EditorView, isStepping: boolean): void {
  const found: Diagnostic[] = [];
  forEachDiagnostic(view.state, (finding, from, to) => {
    // A hint only fades the text that another finding is about.
    if (finding.severity !== 'hint') found.push({ ...finding, from, to });
  });
  found.sort((a, b) => a.from - b.from);
  const count = `${found.length || 'No'} finding${found.length === 1 ? '' : 's'}`;
  const heading = found.length > MOST ? `The first ${MOST} of ${count}` : count;
  byId('findings-heading', HTMLElement).textContent =
    isStepping && found.length === 0
      ? "Sets and findings wait for the iteration's last step"
      : heading;
  byId('tip', HTMLElement).hidden = isStepping;
  const items = found.slice(0, MOST).map((finding) => item(view, finding));
  byId('findings', HTMLElement).replaceChildren(...items);
}

function item(view: EditorView, finding: Diagnostic): HTMLElement {
  const { from, to, severity, message, actions = [] } = finding;
  const { doc } = view.state;
  // A line's number would be taken for a label, as the messages name those.
  const excerpt = doc.sliceString(from, Math.min(to, doc.lineAt(from).to));
  const goThere = () => {
    const { length } = view.state.doc;
    const selection = { anchor: Math.min(from, length), head: Math.min(to, length) };
    view.dispatch({ selection, scrollIntoView: true });
    view.focus();
  };
  const fixes = actions.map(({ name, markClass, apply }) =>
    button(name, () => apply(view, from, to), markClass),
  );
  return html(
    'li',
    severity,
    button(SEVERITIES[severity], goThere, 'place'),
    html(
      'div',
      '',
      html('code', 'excerpt', message.startsWith(`\`${excerpt}\``) ? '' : excerpt),
      words(message),
      html('span', 'fixes', ...fixes),
    ),
  );
}
