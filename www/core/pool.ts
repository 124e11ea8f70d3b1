import { Background } from "./background.ts";
import { isHandheld } from "./device.ts";

/** One worker for each core, but capped, since each needs its own memory. */
export const CORES = Math.min(16, navigator.hardwareConcurrency || 2);

/** The bytes that all runs together may take. A phone's browser closes a tab that takes much more. */
export const memoryBudget = () => (isHandheld() ? 2e8 : 3e9);

/** As many workers as there are cores, unless runs of this many bytes would crowd the machine. */
export function workersFor(bytes: number): number {
  return Math.max(1, Math.min(CORES, Math.floor(memoryBudget() / bytes)));
}

/** Workers that share one job, and last as long as it does. */
export class Pool {
  #workers: Background[];
  #isOver = false;

  constructor(size: number) {
    this.#workers = Array.from({ length: size }, () => new Background());
  }

  /** Each worker takes turns until a turn returns false, or the job is cancelled. */
  async work(turn: (worker: Background, index: number) => Promise<boolean>): Promise<void> {
    const labour = async (worker: Background, index: number) => {
      while (!this.#isOver && (await turn(worker, index)));
    };
    await Promise.all(this.#workers.map(labour));
    this.cancel();
  }

  cancel(): void {
    this.#isOver = true;
    for (const worker of this.#workers) worker.retire();
  }
}
