// The user's programs, in the browser's storage. docs/playground.md has the format, which must
// stay readable. Each has a key of its own, so that two tabs never write over each other's.

export interface Program {
  /** A file's name, by which it is also found. */
  name: string;
  text: string;
}

const PREFIX = 'while-lsp/program/';

export class Shelf {
  /** Those that the browser would not store. They last as long as the page. */
  readonly unstored = new Map<string, string>();

  names(): string[] {
    const keys = attempt(() => Object.keys(localStorage)) ?? [];
    const stored = keys.filter((key) => key.startsWith(PREFIX));
    const names = new Set([
      ...stored.map((key) => key.slice(PREFIX.length)),
      ...this.unstored.keys(),
    ]);
    return [...names].sort(new Intl.Collator('en', { numeric: true }).compare);
  }

  read(name: string): string | undefined {
    return (
      this.unstored.get(name) ?? attempt(() => localStorage.getItem(PREFIX + name)) ?? undefined
    );
  }

  write({ name, text }: Program): void {
    try {
      localStorage.setItem(PREFIX + name, text);
      this.unstored.delete(name);
    } catch {
      this.unstored.set(name, text);
    }
  }

  /** Under its own name, or with a number if that is taken. */
  add({ name, text }: Program): Program {
    const taken = new Set(this.names());
    const [, stem = name, ending = ''] = /^(.+?)(?: \d+)?(\.[^.]*)?$/s.exec(name) ?? [];
    for (let number = 2; taken.has(name); number++) name = `${stem} ${number}${ending}`;
    this.write({ name, text });
    return { name, text };
  }

  remove(name: string): void {
    this.unstored.delete(name);
    attempt(() => localStorage.removeItem(PREFIX + name));
  }
}

/** A tab comes back to its own value, and a new tab starts with the latest of any. */
export function remember(key: string, value: string): void {
  attempt(() => sessionStorage.setItem(`while-lsp/${key}`, value));
  attempt(() => localStorage.setItem(`while-lsp/${key}`, value));
}

export function recall(key: string): string | undefined {
  const own = attempt(() => sessionStorage.getItem(`while-lsp/${key}`));
  return own ?? attempt(() => localStorage.getItem(`while-lsp/${key}`)) ?? undefined;
}

/** A browser may be set to refuse all storage, and then even looking at it throws. */
function attempt<Result>(use: () => Result): Result | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}
