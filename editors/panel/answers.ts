// Gets what was typed on the graph into the file. This runs wherever the language client does.

import type { TextEdit } from 'vscode-languageserver-types';
import type { Source } from './content';
import type { Answer } from './protocol';

/** Writes answers into the text one after another, as each changes where the next belongs. */
export class Answers {
  private turn = Promise.resolve();

  /** `apply` makes an edit, unless the text is no longer of that version. */
  write(
    source: Source,
    answer: Answer,
    apply: (edit: TextEdit, version: number) => boolean | PromiseLike<boolean>,
  ): Promise<void> {
    const written = this.turn.then(async () => {
      const { edit, version } = await source.request('while/answer', answer);
      if (!(await apply(edit, version))) {
        throw new Error(`The answer to ${answer.name} could not be written. Type it again.`);
      }
    });
    this.turn = written.catch(() => undefined);
    return written;
  }
}
