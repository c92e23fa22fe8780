import { byId } from '../../panel/dom';

/** In milliseconds. Most results come sooner, and fading a large graph would itself slow typing. */
const GRACE = 700;

/** Has a pane fade while it shows an old result, so that nobody takes that for the new one. */
export class Busy {
  private readonly pane: HTMLElement;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(id: string) {
    this.pane = byId(id, HTMLElement);
  }

  begin(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => (this.pane.ariaBusy = 'true'), GRACE);
  }

  end(): void {
    clearTimeout(this.timer);
    this.pane.ariaBusy = null;
  }
}
