import { setTimeout as sleep } from 'node:timers/promises';

/** In milliseconds. Generous, since only a failing test waits that long. */
export const PATIENCE = 90_000;

/** Repeats `attempt` until it does not throw, and returns its result. */
export async function eventually(attempt) {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await sleep(100);
  }
}
