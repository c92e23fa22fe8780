// Keeps the flow graph and the table in step with the editor.

import type { EditorView } from '@codemirror/view';
import { Answers } from '../../panel/answers';
import { blockAt, EXPORTS, fetchContent, isUpToDate, type Source } from '../../panel/content';
import { pickedContext } from '../../panel/contexts';
import { byId } from '../../panel/dom';
import type { Choices, Content, FromPanel } from '../../panel/messages';
import { offered, Picked } from '../../panel/offered';
import { Panel } from '../../panel/panel';
import type { Answer, Listed, Listing, Table } from '../../panel/protocol';
import { Busy } from './busy';
import { offerText, pick } from './dialog';
import { documentOf, pluginOf, positionOf, spanOf } from './editor/lsp';
import { showNotation } from './findings';
import { complain, messageOf } from './notices';
import { request } from './server';
import { markRow, onLabelClick, showNoTable, showTable } from './table';
import { showTab } from './tabs';
import { fetchGraphviz } from './unpack';
import type { View } from './view';

interface Host {
  chosen(choices: Choices): void;
  stepping(isStepping: boolean): void;
  saveSvg(svg: string): void;
}

export class Results {
  /** A solver has steps left. */
  isStepping = false;
  answers = new Answers();
  private readonly panel: Panel;
  private readonly busy = { table: new Busy('table-pane'), graph: new Busy('graph-pane') };
  /** Nothing is shown until it has choices. */
  private readonly picked = new Picked();
  /** Those in force, which have another analysis while the picked one is gone. */
  private choices: Choices | undefined;
  private content: Content | undefined;
  /** Or why there is none. */
  private table: Table | string = '';
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** Counts the refreshes, so that an overtaken one is dropped. */
  private refreshes = 0;

  constructor(
    private readonly editor: EditorView,
    private readonly host: Host,
  ) {
    this.panel = new Panel({
      graphviz: fetchGraphviz,
      keys: byId('panel', HTMLElement),
      receive: (message) => this.receive(message),
      run: (params, signal) => this.source().request('while/run', params, signal),
    });
    onLabelClick((label) => this.goTo(label));
    // Here it picks for the hints, the hovers and the table too.
    byId('analysis-menu', HTMLElement).append(byId('analysis', HTMLSelectElement));
  }

  view(): View | undefined {
    return this.choices && { choices: this.choices, steps: this.panel.steps };
  }

  show({ choices, steps }: View): void {
    this.panel.preset(choices, steps);
    this.choose(choices);
  }

  run(): void {
    showTab('graph');
    this.panel.run();
  }

  async analyses(): Promise<Listed[]> {
    return offered(await this.source().analyses());
  }

  /** The panel tells whether it is so, but only once the graph is laid out. */
  setStepping(isStepping: boolean): void {
    if (isStepping === this.isStepping) return;
    this.isStepping = isStepping;
    this.host.stepping(isStepping);
    this.showTable();
  }

  refreshAfter(delay: number): void {
    const refresh = ++this.refreshes;
    clearTimeout(this.timer);
    this.busy.table.begin();
    this.busy.graph.begin();
    if (this.choices) this.timer = setTimeout(() => void this.refresh(refresh), delay);
  }

  followCursor(): void {
    if (!this.content || !this.isCurrent(this.content)) return;
    const { doc, selection } = this.editor.state;
    const label = blockAt(this.content, positionOf(doc, selection.main.from))?.label;
    this.panel.moveCursor(label);
    markRow(label);
  }

  private choose(choices: Choices): void {
    if (choices.solver && !this.choices?.solver) this.setStepping(true);
    this.picked.choices = choices;
    this.putInForce(choices);
    this.refreshAfter(0);
  }

  private putInForce(choices: Choices): void {
    this.choices = choices;
    this.host.chosen(choices);
  }

  private async refresh(refresh: number): Promise<void> {
    const source = this.source();
    const content = await fetchContent(source, this.picked);
    const table = await tableFor(source, content);
    // An edit has asked for another refresh.
    if (refresh !== this.refreshes || !this.isCurrent(content)) return;
    this.content = content;
    if (content.notation) showNotation(content.notation);
    if (content.analyses && content.choices.analysis !== this.choices?.analysis) {
      this.putInForce(content.choices);
    }
    const drawn = this.panel.show({
      ...content,
      refusal: content.refusal && messageOf(content.refusal),
    });
    this.table = table;
    this.showTable();
    this.busy.table.end();
    await drawn;
    if (refresh === this.refreshes) this.busy.graph.end();
  }

  private showTable(): void {
    if (!this.content) return;
    if (typeof this.table === 'string') showNoTable(this.table, this.content.isWithheld);
    else if (this.isStepping) showNoTable("The table is hidden until the iteration's last step.");
    else showTable(this.table, pickedContext(this.content));
    this.followCursor();
  }

  private isCurrent(content: Content): boolean {
    const { uri, version } = documentOf(this.editor);
    return content.uri === uri && version !== undefined && isUpToDate(content, version);
  }

  private source(): Source {
    const { client, uri } = pluginOf(this.editor);
    return {
      uri,
      analyses: () => request<Listing>(client, 'while/analyses', { textDocument: { uri } }),
      request: (method, params, signal) =>
        request(client, method, { textDocument: { uri }, ...params }, signal),
    };
  }

  private receive(message: FromPanel): void {
    if (message.type === 'choose') this.choose(message.choices);
    else if (message.type === 'stepping') this.setStepping(message.isStepping);
    else if (message.type === 'goTo') this.goTo(message.label);
    else if (message.type === 'save') this.host.saveSvg(message.svg);
    else if (message.type === 'answer') this.write(message.answer).catch(complain);
    else this.copy();
  }

  private write(answer: Answer): Promise<void> {
    const source = this.source();
    return this.answers.write(source, answer, ({ range, newText }, version) => {
      const now = documentOf(this.editor);
      if (now.uri !== source.uri || now.version !== version) return false;
      this.editor.dispatch({
        changes: { ...spanOf(this.editor.state.doc, range), insert: newText },
      });
      return true;
    });
  }

  private goTo(label: number): void {
    const block = this.content?.graph?.blocks.find((block) => block.label === label);
    if (!block) return;
    const { from, to } = spanOf(this.editor.state.doc, block.range);
    showTab('program');
    this.editor.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.editor.focus();
  }

  private copy(): void {
    const analysis = this.choices?.analysis;
    if (!analysis) return;
    pick('What to copy', EXPORTS, ({ label, what, format }) => {
      this.source()
        .request('while/export', { ...this.choices, analysis, what, format })
        .then(({ text }) => offerText(label, text), complain);
    });
  }
}

/** The table, or why there is none. */
async function tableFor(source: Source, content: Content): Promise<Table | string> {
  const { graph, choices, refusal = '' } = content;
  if (!graph || content.isWithheld) return messageOf(refusal);
  if (graph.blocks.length === 0) return 'Write a statement, and its sets appear here.';
  if (graph.quiz) return 'This is a quiz, so the sets are hidden.';
  if (!choices.analysis) return 'Pick an analysis to see its table.';
  const caution = graph.hasErrors ? '. A cautious guess, as the program has errors' : '';
  return source
    .request('while/table', { analysis: choices.analysis })
    .then((table) => ({ ...table, heading: table.heading + caution }), messageOf);
}
