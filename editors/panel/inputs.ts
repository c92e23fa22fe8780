// The fields in which a run's inputs are typed.

import { byId, html } from './dom';
import type { Run, RunParams } from './protocol';

/** No variable is called so. */
const READ = 'numbers to read';

const fields = byId('inputs', HTMLElement);

export class Inputs {
  /** It outlasts an edit that takes a variable away for a while. */
  private typed = new Map<string, string>();
  private readonly byProgram = new Map<string, Map<string, string>>();
  private listed = '';

  constructor() {
    fields.addEventListener('input', ({ target }) => {
      if (target instanceof HTMLInputElement) this.typed.set(target.name, target.value);
    });
  }

  get given(): Pick<RunParams, 'inputs' | 'read'> {
    const { [READ]: read = '', ...inputs } = Object.fromEntries(this.typed);
    return { inputs, read };
  }

  /** Each program has its own. */
  moveTo(uri: string): void {
    this.typed = this.byProgram.get(uri) ?? new Map<string, string>();
    this.byProgram.set(uri, this.typed);
    this.listed = '';
    fields.replaceChildren();
  }

  /** Leaves the fields alone unless they differ, as one may be typed in. */
  list({ inputs, readsInput }: Run): void {
    const listed = JSON.stringify([inputs, readsInput]);
    if (listed === this.listed) return;
    this.listed = listed;
    fields.replaceChildren(
      ...inputs.map(({ name, isArray }) => this.field(name, `${name} =`, isArray)),
      ...(readsInput ? [this.field(READ, 'Numbers to read:', true)] : []),
    );
  }

  /** Puts the cursor where a run waits for something. */
  ask({ lacks }: Run): void {
    const boxes = Array.from(fields.querySelectorAll('input'));
    boxes.find(({ name }) => name === (lacks ?? READ))?.focus();
  }

  private field(name: string, caption: string, takesSeveral: boolean): HTMLElement {
    const box = Object.assign(html('input', takesSeveral ? 'several' : ''), {
      name,
      value: this.typed.get(name) ?? '',
      placeholder: takesSeveral ? 'e.g. 3, 1, 2' : '',
      autocomplete: 'off',
    });
    return html('label', '', `${caption} `, box);
  }
}
