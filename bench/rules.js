/** A round of a rule, beside the same method in Rust. */

import { readdirSync, readFileSync } from "node:fs";
import { brief, forRounds, mustAgree, quantile, turns } from "./measure.js";

const TWINS = "crate/core/rules/twins";
const TARGET = 1.25;

const SIZES = [
  ["20 agents × 100 coordinates", { name: "random-quadratics", agents: 20, dimension: 100 }, 40],
  ["4 agents × 2 coordinates", { name: "ill-conditioned" }, 2000],
];

/** The median, over turns that alternate, of the rule's time over Rust's. */
function ratioOf(file, preset, rounds) {
  const [kind, text] = [file.replace(".rule", ""), readFileSync(`${TWINS}/${file}`, "utf8")];
  const setting = {
    problem: { kind: "preset", ...preset },
    network: { kind: "ring", weights: "metropolis" },
    start: { kind: "box" },
  };
  // With so short a step, no run comes to rest, where its numbers would be too small for full speed.
  const scenarios = [{ kind }, { kind: "rule", text }].map((method) =>
    forRounds({ ...setting, methods: [{ ...method, alpha: 1e-6 }] }, 1e7),
  );
  const [rust, rule] = turns(scenarios, { rounds });
  mustAgree(kind, rule.run.states, rust.run.states, 1e-6);
  return [
    kind,
    quantile(
      rule.times.map((time, turn) => time / rust.times[turn]),
      0.5,
    ),
  ];
}

export function rules() {
  return SIZES.map(([size, preset, rounds]) => {
    const ratios = readdirSync(TWINS).map((file) => ratioOf(file, preset, rounds));
    const missed = ratios.filter(([, ratio]) => ratio > TARGET).map(([kind]) => kind);
    const each = ratios.map(([kind, ratio]) => `${kind} ${brief(ratio)}×`).join(", ");
    const verdict = missed.length ? `**missed** by ${missed.join(", ")}` : "met";
    return [
      `A rule's round on a ring, ${size}`,
      "",
      "the method in Rust",
      each,
      `at most ${TARGET}×`,
      verdict,
    ];
  });
}
