/** Timing, checking, and the rows of the table. */

import { execFileSync } from "node:child_process";

export const REPEATS = 5;

export const brief = (value) => Number(value.toPrecision(3)).toLocaleString("en");
export const quantile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

/** Runs the contestants in turn, several times, and keeps each one's quickest. Each returns `{ time, result }`. */
export async function race(contestants, repeats = REPEATS) {
  const best = [];
  for (let repeat = 0; repeat < repeats; repeat++) {
    for (const [index, contestant] of contestants.entries()) {
      const outcome = await contestant();
      if (!(best[index]?.time < outcome.time)) best[index] = outcome;
    }
  }
  return best;
}

export function mustAgree(what, ours, theirs, tolerance) {
  const [a, b] = [ours, theirs].map((values) => [values].flat(Infinity));
  if (a.length !== b.length || a.some((value, index) => !(Math.abs(value - b[index]) <= tolerance))) {
    throw new Error(`${what}: the results differ: ${a.slice(0, 8)} against ${b.slice(0, 8)}`);
  }
}

const verdict = (isMet) => (isMet ? "met" : "**missed**");

/** Each of `ours` and `theirs` is a figure with its unit, and `theirs` has a name too. */
export function faster(work, [ours, unit], [theirs, name], target) {
  return [
    work,
    `${brief(ours)} ${unit}`,
    `${name}: ${brief(theirs)} ${unit}`,
    `${brief(theirs / ours)}× faster`,
    `${target}× faster`,
    verdict(theirs / ours >= target),
  ];
}

export function within(work, [ours, unit], [theirs, name], target) {
  return [
    work,
    `${brief(ours)} ${unit}`,
    `${name}: ${brief(theirs)} ${unit}`,
    `${brief(ours / theirs)}×`,
    `at most ${target}×`,
    verdict(ours / theirs <= target),
  ];
}

export function atMost(work, [ours, unit], target) {
  return [work, `${brief(ours)} ${unit}`, "", "", `at most ${target} ${unit}`, verdict(ours <= target)];
}

export function python(script, input) {
  const env = { ...process.env, OPENBLAS_NUM_THREADS: "1" };
  return JSON.parse(
    execFileSync(process.env.PYTHON, [`bench/peers/${script}`], {
      input: JSON.stringify(input),
      env,
      maxBuffer: 1e9,
    }),
  );
}

export const FRODO = "target/release/frodo";

export function frodo(words, input, program = FRODO) {
  const began = performance.now();
  const output = execFileSync(program, words, {
    input: JSON.stringify(input),
    maxBuffer: 1e9,
    stdio: "pipe",
  });
  return { time: performance.now() - began, output: String(output) };
}

/** Runs some scenarios in alternating turns. For each: its run, and its median milliseconds a round. */
export function turns(scenarios, options) {
  const input = JSON.stringify({ scenarios, ...options });
  const all = JSON.parse(execFileSync("target/release/examples/turns", { input, maxBuffer: 1e9 }));
  return all.map((own) => ({ ...own, time: quantile(own.times, 0.5) / 1e6 }));
}

export const forRounds = (scenario, rounds) => ({ version: 1, ...scenario, stop: { rounds, tolerance: 0 } });

/** Milliseconds a round in the native build, on one thread: the difference of a long run and a short one. */
export function nativeRound(scenario, rounds) {
  const [short, long] = [rounds / 10, rounds].map(
    (count) => frodo(["run", "-", "--threads", "1"], forRounds(scenario, count)).time,
  );
  return { time: (long - short) / (0.9 * rounds) };
}
