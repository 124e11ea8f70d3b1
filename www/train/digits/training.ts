/** Trains a network for each method and seed, on as many workers as cores and memory allow. */

import { batch, computed, effect, signal } from "@preact/signals";
import { Background } from "../../core/background.ts";
import { isHandheld } from "../../core/device.ts";
import { supplyImages } from "../../core/images.ts";
import { notice } from "../../core/notice.ts";
import { memoryBudget, workersFor } from "../../core/pool.ts";
import type { Checkup } from "../../generated/types.ts";
import { seeds, view } from "../../state/screen.ts";
import { work } from "../../state/work.ts";
import { formatBytes } from "../../ui/format.ts";

/** What the networks that one worker trains side by side may take, in bytes. */
const room = () => (isHandheld() ? 6e7 : 3e8);

/** One method with one seed. Jobs go through all methods before the next seed. */
interface Job {
  method: number;
  repeat: number;
  checkups: Checkup[];
}

export const jobs = signal<Job[]>([]);
export const isPlaying = signal(false);
/** For each agent, how many images of each digit it has. */
export const shares = signal<number[][]>([]);

const isOver = ({ checkups }: Job) => Boolean(checkups.at(-1)?.outcome);
export const isFinished = computed(() => jobs.value.length > 0 && jobs.value.every(isOver));

interface Hand {
  worker: Background;
  /** The jobs that it holds, those that have ended too. */
  held: number[];
  isWorking: boolean;
}

const scenario = computed(() =>
  work.value.workload === "digits" ? JSON.stringify(work.value.scenario) : "",
);
let hands: Hand[] = [];
const workers: Background[] = [];

function clear(): void {
  hands = [];
  batch(() => ([jobs.value, isPlaying.value] = [[], false]));
}

/** Frees the workers' memory too. */
export function cancel(): void {
  clear();
  for (const worker of workers.splice(0)) worker.retire();
}

/** Plays, except on a phone, where the download and the memory are for the user to choose. */
export function autoplay(): void {
  if (!isHandheld()) play();
}

/** Plays, unless one network would not fit a phone. Then it asks first. */
export function playIfItFits(): void {
  const { cost, scenario } = work.value;
  const bytes = cost.bytes / scenario.methods.length;
  const text = `Each of these networks needs about ${formatBytes(bytes)}, and a phone may close the page. "Small" needs far less.`;
  if (jobs.value.length > 0 || !isHandheld() || bytes <= memoryBudget()) play();
  else notice.value = { text, fix: { title: "Train anyway", act: play } };
}

function play(): void {
  if (!scenario.value) return;
  if (isFinished.value) clear();
  const { methods } = work.value.scenario;
  if (jobs.value.length === 0) {
    const job = (_: unknown, index: number) => ({
      method: index % methods.length,
      repeat: Math.floor(index / methods.length),
      checkups: [],
    });
    jobs.value = Array.from({ length: methods.length * seeds.value }, job);
    // Every worker has its own copy of the images.
    const count = isHandheld() ? 1 : Math.min(jobs.value.length, workersFor(work.value.cost.bytes));
    while (workers.length < count) workers.push(new Background({ onLoss: cancel }));
    hands = workers.slice(0, count).map((worker) => ({ worker, held: [], isWorking: false }));
  }
  isPlaying.value = true;
  for (const hand of hands) if (!hand.isWorking) labour(hand);
}

async function labour(hand: Hand): Promise<void> {
  const { worker, held } = hand;
  const [json, atOnce] = [
    scenario.value,
    Math.max(1, Math.floor((room() * work.value.scenario.methods.length) / work.value.cost.bytes)),
  ];
  const isWanted = () => hands.includes(hand) && isPlaying.value;
  hand.isWorking = true;
  if (held.length === 0) {
    if (!(await supplyImages(worker)) && isWanted()) cancel();
    if (isWanted()) worker.ask((service) => service.dropTrainers());
    if (isWanted() && hand === hands[0])
      shares.value = (await worker.ask((service) => service.histograms(json))) ?? [];
  }
  while (isWanted()) {
    const live = held.filter((index) => jobs.value[index] && !isOver(jobs.value[index]));
    const next = hands.reduce((taken, other) => taken + other.held.length, 0);
    const [job, fairShare] = [jobs.value[next], Math.ceil(jobs.value.length / hands.length)];
    if (job && live.length < Math.min(atOnce, fairShare)) {
      held.push(next);
      await worker.ask((service) => service.addTrainer(next, json, job.method, job.repeat));
      continue;
    }
    if (live.length === 0) break;
    const found = await worker.ask((service) => service.train(live, 120));
    if (found?.length && hands.includes(hand)) {
      const news = (index: number) => found.filter(([own]) => own === index).map(([, checkup]) => checkup);
      jobs.value = jobs.value.map((old, index) => ({ ...old, checkups: [...old.checkups, ...news(index)] }));
    }
  }
  hand.isWorking = false;
  if (isFinished.value) isPlaying.value = false;
}

/** The probability of each digit under a method's network, with the first seed. */
export async function classify(method: number, image: Uint8Array): Promise<number[] | undefined> {
  const chances = await hands
    .find(({ held }) => held.includes(method))
    ?.worker.ask((service) => service.classify(method, image));
  return chances && [...chances];
}

/** The arithmetic below which an edit starts the training again by itself, once it has been started. */
const LIGHT = 2e10;

effect(() => {
  const [json, count] = [scenario.value, seeds.value];
  shares.value = [];
  if (json) clear();
  else cancel();
  if (workers.length === 0 || work.peek().cost.work * count > LIGHT) return;
  const timer = setTimeout(
    () => view.peek() === "train" && jobs.peek().length === 0 && workers.length > 0 && autoplay(),
    400,
  );
  return () => clearTimeout(timer);
});
