/**
 * When to start a server again. After a crash it is at once, unless the same text has already
 * crashed one: that could go on for ever, so then it is after the next edit.
 */
export class Restarts {
  private crashes = 0;

  /** True if it is time to restart. */
  crashed(): boolean {
    return ++this.crashes === 1;
  }

  /** True if it is time to restart. */
  edited(): boolean {
    const wasWaiting = this.crashes > 1;
    this.crashes = 0;
    return wasWaiting;
  }
}
