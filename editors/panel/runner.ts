// Has the server run the program. It asks for more steps each time, so that the output of a long
// run shows as it grows.

import { causeOf } from './errors';
import type { Run, RunParams } from './protocol';

export type RequestRun = (params: RunParams, signal: AbortSignal) => Promise<Run>;

export type Given = Pick<RunParams, 'analysis' | 'inputs' | 'read'>;

const FIRST_STEPS = 1_000;
/** A run that an edit has started stops here, so that an endless loop costs nothing while typing. */
const UNASKED_STEPS = 64_000;

export class Runner {
  /** The newest answer. A text says why there is no run. */
  run: Run | string | undefined;
  private seed = 0;
  private going: AbortController | undefined;

  /** Calls `changed` whenever `run` or `isGoing` has. */
  constructor(
    private readonly request: RequestRun,
    private readonly changed: () => void,
  ) {}

  get isGoing(): boolean {
    return this.going !== undefined;
  }

  /** For a run that the user has asked for. It takes other unknown values than the one before. */
  start(given: Given): Promise<void> {
    if (typeof this.run === 'object' && this.run.status !== 'waiting') this.seed++;
    return this.runUpTo(Infinity, given);
  }

  /** The same run, on a changed program or with another analysis. */
  repeat(given: Given): Promise<void> {
    const taken = typeof this.run === 'object' && this.run.status === 'ended' ? this.run.steps : 0;
    return this.runUpTo(Math.max(UNASKED_STEPS, taken), given);
  }

  stop(): void {
    this.going?.abort();
    this.going = undefined;
  }

  private async runUpTo(most: number, given: Given): Promise<void> {
    this.stop();
    const { signal } = (this.going = new AbortController());
    for (let maxSteps = FIRST_STEPS; this.isGoing; maxSteps *= 4) {
      const run = await this.request({ ...given, seed: this.seed, maxSteps }, signal).catch(
        causeOf,
      );
      if (signal.aborted) return;
      this.run = run;
      const goesOn = typeof run === 'object' && run.status === 'paused' && maxSteps < most;
      if (!goesOn) this.going = undefined;
      this.changed();
    }
  }
}
