// Which program is open, and the menu of all the others. Opening one never writes over another.

import { byId } from '../../panel/dom';
import { placeOf } from '../../panel/practice';
import { button } from './button';
import { notify, withdraw } from './notices';
import { recall, remember, Shelf, type Program } from './shelf';

/** `example/` and a path in examples/, or `own/` and a name on the shelf. */
type Id = string;

const FIRST: Id = 'example/live.while';
const [EXAMPLE, OWN] = ['example/', 'own/'];

const menu = byId('programs', HTMLSelectElement);

export class Programs {
  private readonly shelf = new Shelf();
  private readonly deleted: Program[] = [];
  private id = FIRST;
  /** The open program, as this tab last read or wrote it. */
  current: Program = { name: '', text: '' };

  /**
   * Calls `opened` whenever another program is to be shown, but not for the first. The menu waits
   * until the open one has `settled`.
   */
  constructor(
    private readonly opened: (program: Program) => void,
    settled: () => Promise<void>,
  ) {
    if (!this.select(recall('open') ?? FIRST)) this.select(FIRST);
    menu.addEventListener('change', () => {
      const id = menu.value;
      void settled().then(() => this.open(id));
    });
    addEventListener('storage', ({ newValue, oldValue }) => {
      if (newValue === null || oldValue === null) this.list();
    });
    addEventListener('beforeunload', (event) => {
      if (this.shelf.unstored.size > 0) event.preventDefault();
    });
  }

  /** Opens a text that has no name. If it is here already, under any, it is not added again. */
  addText(text: string, name: string): void {
    const ids = [this.id, ...this.shelf.names().map((name) => OWN + name), ...exampleIds()];
    const known = ids.find((id) => this.find(id)?.text === text);
    this.open(known ?? OWN + this.shelf.add({ name, text }).name);
  }

  addFile(file: Program): void {
    const isKnown = this.shelf.read(file.name) === file.text;
    this.open(OWN + (isKnown ? file : this.shelf.add(file)).name);
  }

  /** Keeps what the user has typed. An example stays as it is, and they get a copy. */
  edited(typed: string): void {
    const { name, text: before } = this.current;
    const text = before.includes('\r\n') ? typed.replaceAll('\n', '\r\n') : typed;
    const isOwn = this.id.startsWith(OWN);
    if (isOwn && (this.shelf.read(name) ?? before) === before) {
      this.shelf.write((this.current = { name, text }));
      this.checkStorage();
      return;
    }
    this.select(OWN + this.shelf.add({ name: isOwn ? name : `my ${name}`, text }).name);
    if (isOwn) {
      notify(
        'programs',
        `Another tab has changed ${name}, so your text is now ${this.current.name}.`,
      );
    }
  }

  delete(): void {
    // Another tab may have changed it, and undoing must bring that back too.
    const deleted = this.find(this.id) ?? this.current;
    this.shelf.remove(deleted.name);
    const [next] = this.shelf.names();
    this.open(next === undefined ? FIRST : OWN + next);
    this.deleted.push(deleted);
    this.offerUndo();
  }

  private offerUndo(): void {
    const last = this.deleted.at(-1);
    if (!last) {
      withdraw('deleted');
      return;
    }
    const undo = button('Undo', () => {
      this.deleted.pop();
      this.addFile(last);
      this.offerUndo();
    });
    notify('deleted', `${last.name} is deleted.`, undo);
  }

  private open(id: Id): void {
    withdraw('programs');
    if (this.select(id)) this.opened(this.current);
    else this.list();
  }

  private select(id: Id): boolean {
    const program = this.find(id);
    if (!program) return false;
    [this.id, this.current] = [id, program];
    remember('open', id);
    this.list();
    this.checkStorage();
    return true;
  }

  private find(id: Id): Program | undefined {
    const isOwn = id.startsWith(OWN);
    const name = isOwn ? id.slice(OWN.length) : id.slice(id.lastIndexOf('/') + 1);
    const text = isOwn ? this.shelf.read(name) : BUILT.examples[id.slice(EXAMPLE.length)];
    return text === undefined ? undefined : { name, text };
  }

  private list(): void {
    const groups = new Map<string, HTMLOptGroupElement>();
    const add = (label: string, title: string, id: Id) => {
      const group =
        groups.get(label) ?? Object.assign(document.createElement('optgroup'), { label });
      groups.set(label, group);
      group.append(new Option(title, id));
    };
    // Another tab may have deleted the open one. The next edit brings it back.
    const open = this.id.startsWith(OWN) ? [this.current.name] : [];
    for (const name of new Set([...this.shelf.names(), ...open]))
      add('Your programs', name, OWN + name);
    for (const id of exampleIds()) {
      const { group, file } = placeOf(id.slice(EXAMPLE.length));
      add(group, file, id);
    }
    menu.replaceChildren(...groups.values());
    menu.value = this.id;
    byId('delete', HTMLButtonElement).disabled = open.length === 0;
  }

  private checkStorage(): void {
    const [name] = this.shelf.unstored.keys();
    if (name === undefined) withdraw('storage');
    else
      notify(
        'storage',
        `This browser has no room for ${name}, or stores nothing for this page. Save it as a file before you leave.`,
      );
  }
}

function exampleIds(): Id[] {
  return Object.keys(BUILT.examples).map((path) => EXAMPLE + path);
}
