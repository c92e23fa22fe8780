// The playground: puts the editor, the server, the results and the user's programs together.

import { setDiagnosticsEffect } from '@codemirror/lint';
import type { EditorState } from '@codemirror/state';
import { EditorView, type ViewUpdate } from '@codemirror/view';
import { Answers } from '../../panel/answers';
import { PAUSE } from '../../panel/content';
import { byId } from '../../panel/dom';
import type { Choices } from '../../panel/messages';
import { newSeed } from '../../panel/practice';
import type { Exercise } from '../../panel/protocol';
import { subjectOf } from '../../panel/subject';
import { onClick } from './button';
import { offerText, pick, showDialog } from './dialog';
import { format, showActions } from './editor/actions';
import { hasEffect } from './editor/decorations';
import { CLIENT, stateFor } from './editor/editor';
import { readFile, saveFile } from './files';
import { awaitFindings, listFindings } from './findings';
import { readLink, writeLink } from './link';
import { complain, messageOf, notify, withdraw } from './notices';
import { Programs } from './programs';
import { Results } from './results';
import { request, Server } from './server';
import { recall, remember, type Program } from './shelf';
import { showTab } from './tabs';
import { readView, writeView } from './view';

/** In characters. Some mail and chat programs cut off a longer link. */
const LONG_LINK = 2000;
/** In milliseconds. */
const PATIENCE = 4000;

const server = new Server(CLIENT, connected);
const programs = new Programs(opened, settled);
const listener = EditorView.updateListener.of(updated);
const editor = new EditorView({
  parent: byId('editor', HTMLElement),
  state: stateFor(programs.current.text, server.client, listener),
});
const results = new Results(editor, {
  chosen,
  stepping: (stepping) => server.configure({ stepping }),
  saveSvg: (svg) => saveFile(`${programs.current.name.replace(/\.[^.]*$/, '')}.svg`, svg),
});
/** How each program was left, so that its edits can still be undone on coming back. */
const edited = new Map<string, EditorState>();
const filePicker = byId('file', HTMLInputElement);
let hasConnected = false;
/** Counts the programs that were opened, so that one does not get the view of another. */
let openings = 0;
/** It can be shown once the server has listed the program's analyses. */
let wantedView: URLSearchParams | undefined = new URLSearchParams(recall('view'));

onClick('new', () => void openNew());
onClick('exercise', () => void offerExercises().catch(complain));
onClick('open', () => filePicker.click());
onClick('download', () => void save());
onClick('delete', () => void settled().then(() => programs.delete()));
onClick('run-program', () => results.run());
onClick('format', () => format(editor));
onClick('actions', () => showActions(editor));
onClick('share', () => void share().catch(complain));
onClick('help', () =>
  showDialog('Help', byId('help-text', HTMLTemplateElement).content.cloneNode(true)),
);

filePicker.addEventListener('change', () => {
  for (const file of Array.from(filePicker.files ?? [])) void openFile(file);
  // Else the same file could not be picked twice.
  filePicker.value = '';
});
// Left alone, the editor would paste a dropped file into the open program, and the page would leave for it.
addEventListener('dragover', (event) => {
  if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
});
addEventListener(
  'drop',
  (event) => {
    const files = Array.from(event.dataTransfer?.files ?? []);
    if (files.length > 0) event.preventDefault();
    for (const file of files) void openFile(file);
  },
  { capture: true },
);
addEventListener('keydown', (event) => {
  if (event.key !== 's' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  void save();
});
addEventListener('beforeunload', (event) => {
  if (!results.answers.areWritten) event.preventDefault();
});

addEventListener('hashchange', () => void openLink());

// The linked program shows even if the server never comes.
openLink()
  .then(() => server.start())
  .catch((error: unknown) => notify('server', messageOf(error)));

/** What is typed on the graph takes a moment to reach the program. */
function settled(): Promise<void> {
  // An analyser that hangs must not keep the user from saving.
  const timeout = new Promise<void>((resolve) => setTimeout(resolve, PATIENCE));
  return Promise.race([results.answers.written(), timeout]);
}

function connected(): void {
  hasConnected = true;
  // Those that wait for a server that has crashed would hold up all later ones.
  results.answers = new Answers();
  if (wantedView) void pickView();
  results.refreshAfter(0);
}

/** Opens the program in the page's address, if there is one. */
async function openLink(): Promise<void> {
  const fragment = location.hash.slice(1);
  if (fragment === '') return;
  try {
    const { text, view } = await readLink(fragment);
    await settled();
    programs.addText(text, 'from a link.while');
    if (view.has('solver')) showTab('graph');
    wantedView = view;
  } catch (error) {
    notify('link', `This link cannot be opened, as ${(error as Error).message}.`);
  }
}

/** Shows the wanted view, or else the analysis that the open program is about. */
async function pickView(): Promise<void> {
  if (!hasConnected) return;
  const opening = ++openings;
  if (wantedView?.has('solver')) results.setStepping(true);
  // Without a server there is nothing to show. The next one picks the view.
  const analyses = await results.analyses().catch(() => undefined);
  if (!analyses || opening !== openings) return;
  if (!wantedView) {
    const analysis = subjectOf(programs.current.text, analyses) ?? results.view()?.choices.analysis;
    // Without the last program's solver, which would hide this one's sets.
    results.show({ choices: { analysis }, steps: 0 });
    return;
  }
  const { ignored, ...view } = readView(wantedView, analyses, programs.current.text);
  wantedView = undefined;
  results.show(view);
  if (ignored.length > 0) {
    notify('link', `The link's ${ignored.join(' and ')} means nothing here, and is left out.`);
  }
}

function opened({ name, text }: Program): void {
  withdraw('link');
  withdraw('action');
  // The program is now on the shelf, and a reload must not go back to the link.
  history.replaceState(null, '', location.pathname + location.search);
  editor.setState(stateFor(text, server.client, listener, edited.get(name)));
  server.edited();
  awaitFindings();
  void pickView();
  results.refreshAfter(0);
}

function updated(update: ViewUpdate): void {
  if (update.docChanged) {
    server.edited();
    // The client sends the edit in a microtask, which need not wait for this.
    queueMicrotask(() => {
      programs.edited(update.state.doc.toString());
      edited.set(programs.current.name, update.state);
    });
    results.refreshAfter(PAUSE);
  }
  if (hasEffect(update, setDiagnosticsEffect)) listFindings(editor, results.isStepping);
  if (update.selectionSet) results.followCursor();
}

function chosen(choices: Choices): void {
  server.configure({ inlayHints: { analyses: choices.analysis ? [choices.analysis] : [] } });
  remember('view', writeView({ choices, steps: 0 }).toString());
}

async function offerExercises(): Promise<void> {
  const builtIn = (await results.analyses()).filter(({ written }) => !written);
  const items = builtIn.map(({ key, title }) => ({ key, label: title }));
  pick('A new exercise on…', items, ({ key }) => void openExercise(key).catch(complain));
}

async function openExercise(analysis: string): Promise<void> {
  const params = { analysis, seed: newSeed() } satisfies Exercise['params'];
  const sheet = await request<Exercise['result']>(server.client, 'while/exercise', params);
  await settled();
  programs.addText(sheet.text, sheet.name);
  showTab('graph');
}

async function openNew(): Promise<void> {
  await settled();
  programs.addText('', 'program.while');
  editor.focus();
}

async function openFile(file: File): Promise<void> {
  await settled();
  try {
    programs.addFile({ name: file.name, text: await readFile(file) });
  } catch (error) {
    notify('action', `${file.name} cannot be opened, as ${(error as Error).message}.`);
  }
}

async function save(): Promise<void> {
  await settled();
  saveFile(programs.current.name, programs.current.text);
}

async function share(): Promise<void> {
  await settled();
  const url = new URL(location.href);
  const shown = results.view();
  const view = shown ? writeView(shown) : new URLSearchParams();
  url.hash = await writeLink({ text: editor.state.doc.toString(), view });
  const remarks = ['The program is in the link itself, and nothing was uploaded.'];
  if (url.href.length > LONG_LINK) remarks.push('It is long, so see that it arrives whole.');
  if (['127.0.0.1', 'localhost'].includes(url.hostname)) {
    remarks.push('It works only on this computer. For others, put the playground on a web space.');
  }
  await offerText('Link to this program', url.href, remarks.join(' '));
}
