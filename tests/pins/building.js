/** Parts from which each release's cases are built. */

export const VALLEYS = { kind: "preset", name: "crossed-valleys" };
export const CURVED = {
  kind: "formulas",
  agents: ["cosh(x - 1) + y^2", "(x + y)^2 + exp(y)", "x^2 + (y - 2)^2"],
};
export const base = {
  version: 1,
  seed: 3,
  problem: VALLEYS,
  network: { kind: "ring" },
  start: { kind: "circle" },
};
export const forRounds = (rounds, fields) => ({ ...base, stop: { rounds, tolerance: 0 }, ...fields });

/** Each field of a part of the schema that has a list of choices, once with each choice. */
export const options = ({ properties }) =>
  Object.entries(properties).flatMap(([name, { enum: choices = [] }]) =>
    choices.map((choice) => [name, choice]),
  );

export const FAULTS = [
  { loss: 0.3 },
  { loss: 0.3, on_loss: "skip" },
  { loss: 0.3, burst: 4 },
  { delay: 2 },
  { delay: 1, jitter: 2 },
  { link_failure: 0.3 },
  { link_failure: 0.3, delay: 1 },
  { sleep: 0.3 },
  { quantization: 0.01 },
  { noise: 0.01 },
  { gradient_noise: 0.1 },
  { speed: 0.05, range: 0.6 },
];

const [leave, cut] = [
  { kind: "leave", agent: 2 },
  { kind: "cut", from: 1, to: 2 },
];
export const CHANGES = [
  [leave],
  [leave, { ...leave, kind: "join" }],
  [cut],
  [cut, { ...cut, kind: "restore" }],
  [{ kind: "corrupt", agent: 3, size: 2 }],
  [{ kind: "move", agent: 1, point: [2, -1] }],
  [{ kind: "objective", agent: 4, formula: "(x - 3)^2 + y^2" }],
  [{ kind: "network", network: { kind: "random" } }],
  [{ kind: "faults", set: { loss: 0.4 } }],
];
export const timed = (changes) => changes.map((change, index) => ({ round: 5 + 6 * index, ...change }));
