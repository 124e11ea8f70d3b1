import { batch, computed, effect, type ReadonlySignal, signal } from "@preact/signals";
import { gesture } from "./work.ts";

/** In rounds a second. Up to this, a round lasts long enough to be shown in its parts. */
const SLOW = 8;

/** A position among rounds that are already computed. Playing only moves it. */
export class Timeline {
  /** `Infinity` stays at the end when the run's length changes. */
  readonly position = signal(0);
  readonly playing = signal(false);
  /** In rounds a second. At 0 it starts slowly and speeds up, which suits runs of any length. */
  readonly speed = signal(0);
  /** While it is slow, the share of the next round that has been played. */
  readonly phase = signal(0);
  readonly isSlow = computed(() => this.playing.value && this.#pace() <= SLOW);
  readonly round: ReadonlySignal<number>;
  readonly last: ReadonlySignal<number>;
  #isGrowing: () => boolean;

  /** `isGrowing` says whether `last` may still rise. */
  constructor(last: ReadonlySignal<number>, isGrowing: () => boolean = () => false) {
    this.last = last;
    this.#isGrowing = isGrowing;
    this.round = computed(() => Math.min(this.position.value, last.value));
    // Time stands still during a drag, so that a mid-run edit lands on one round.
    effect(() => (this.playing.value && !gesture.value ? this.#animate() : undefined));
  }

  seek(round: number): void {
    this.playing.value = false;
    this.position.value = Math.max(0, Math.round(round));
  }

  step(): void {
    this.seek(Math.min(this.round.value + 1, this.last.value));
  }

  toggle(): void {
    const isAtEnd = this.round.value >= this.last.value && !this.#isGrowing();
    if (!this.playing.value && isAtEnd) this.position.value = 0;
    this.playing.value = !this.playing.value;
  }

  /** Plays from the start, or shows the end to those who ask for less motion. */
  autoplay(): void {
    const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.position.value = isCalm ? Infinity : 0;
    this.playing.value = !isCalm;
  }

  #pace(): number {
    return this.speed.value || 3 + this.round.value / 1.2;
  }

  #animate(): () => void {
    let before: number | undefined;
    let owed = 0;
    const tick = (now: number) => {
      request = requestAnimationFrame(tick);
      const round = this.round.value;
      owed += this.#pace() * Math.min((now - (before ?? now)) / 1000, 0.1);
      before = now;
      const next = round + Math.floor(owed);
      owed %= 1;
      batch(() => {
        if (next < this.last.value || this.#isGrowing())
          this.position.value = Math.min(next, this.last.value);
        else this.seek(Infinity);
        this.phase.value = this.isSlow.value ? owed : 0;
      });
    };
    let request = requestAnimationFrame(tick);
    return () => cancelAnimationFrame(request);
  }
}
