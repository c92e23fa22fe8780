// A run in the panel: its form, its requests, and the moment of it that is shown.

import { byId } from './dom';
import type { RunPosition } from './drawing';
import { Inputs } from './inputs';
import type { Content } from './messages';
import type { Listed, Run } from './protocol';
import { showRun } from './run-pane';
import { Runner, type Given, type RequestRun } from './runner';

export class Running {
  isOpen = false;
  private readonly inputs = new Inputs();
  private readonly runner: Runner;
  private content: Content | undefined;
  /** The place among the run's moments. Infinity follows the last one. */
  private wanted = Infinity;

  /** Calls `changed` whenever it is to be drawn again. */
  constructor(
    request: RequestRun,
    private readonly changed: () => void,
  ) {
    this.runner = new Runner(request, () => {
      if (this.run) this.inputs.list(this.run);
      changed();
    });
    byId('inputs', HTMLElement).addEventListener('keydown', ({ key, target }) => {
      if (key === 'Enter' && target instanceof HTMLInputElement) void this.start();
    });
  }

  get index(): number {
    return Math.min(this.wanted, this.last);
  }

  get position(): RunPosition {
    const [before, now] = [this.index - 1, this.index].map((index) => this.run?.moments[index]);
    const point = now && this.run?.points[now.point];
    if (point?.side !== 'entry') return { before: point?.label ?? undefined };
    const earlier =
      before?.step === this.index - 1 && now?.step === this.index ? before : undefined;
    const label = earlier && this.run?.points[earlier.point]?.label;
    return { next: point.label ?? undefined, before: label ?? undefined };
  }

  /** Runs it from the start, and shows its end. */
  async start(): Promise<void> {
    this.isOpen = true;
    this.wanted = Infinity;
    await this.runner.start(this.given());
    if (this.run?.status === 'waiting') this.inputs.ask(this.run);
  }

  stop(): void {
    this.runner.stop();
    this.changed();
  }

  close(): void {
    this.isOpen = false;
    this.runner.run = undefined;
    this.stop();
  }

  /** An open run keeps up with edits and with the analysis. Another program is not run unasked. */
  follow(content: Content): void {
    const before = this.content;
    this.content = content;
    if (content.uri !== before?.uri) {
      this.inputs.moveTo(content.uri);
      if (before) this.close();
    }
    if (!this.isOpen) return;
    const isSame = content.graph && JSON.stringify(content) === JSON.stringify(before);
    if (!isSame) void this.runner.repeat(this.given());
  }

  stepTo(wanted: number): void {
    this.wanted = wanted < this.last ? Math.max(0, wanted) : Infinity;
  }

  show(): void {
    const symbol = this.analysis()?.symbol ?? '';
    showRun(this.runner.run ?? '', this.index, this.runner.isGoing, symbol);
  }

  private get run(): Run | undefined {
    return typeof this.runner.run === 'object' ? this.runner.run : undefined;
  }

  private get last(): number {
    return (this.run?.moments.length ?? 1) - 1;
  }

  private analysis(): Listed | undefined {
    const { analyses, choices, isWithheld } = this.content ?? {};
    return isWithheld ? undefined : analyses?.find(({ key }) => key === choices?.analysis);
  }

  private given(): Given {
    return { ...this.inputs.given, analysis: this.analysis()?.key };
  }
}
