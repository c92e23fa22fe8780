// Gets what was typed on the graph into the file. This runs wherever the language client does.

import type { TextEdit } from 'vscode-languageserver-types';
import type { Source } from './content';
import type { Answer } from './protocol';

/** An edit is refused if the text has changed while the server was asked for it. */
const ATTEMPTS = 3;

/** Writes answers into the text one after another, as each changes where the next belongs. */
export class Answers {
  private turn = Promise.resolve();
  /** For each question, the newest answer that is not in the text yet. */
  private readonly unwritten = new Map<number, Answer>();

  get areWritten(): boolean {
    return this.unwritten.size === 0;
  }

  /** Waits until all that has been typed so far is in the text, or has failed. */
  written(): Promise<void> {
    return this.turn;
  }

  /** `apply` makes an edit, unless the text is no longer of that version. */
  write(
    source: Source,
    answer: Answer,
    apply: (edit: TextEdit, version: number) => boolean | PromiseLike<boolean>,
  ): Promise<void> {
    this.unwritten.set(answer.question, answer);
    const isNewest = () => this.unwritten.get(answer.question) === answer;
    const written = this.turn
      .then(async () => {
        for (let attempt = 0; isNewest(); attempt++) {
          if (attempt === ATTEMPTS) {
            throw new Error(`The answer to ${answer.name} could not be written. Type it again.`);
          }
          const { edit, version } = await source.request('while/answer', answer);
          if (await apply(edit, version)) return;
        }
      })
      .finally(() => isNewest() && this.unwritten.delete(answer.question));
    this.turn = written.catch(() => undefined);
    return written;
  }
}
