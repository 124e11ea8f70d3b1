/** The sizes of ECADO's paper: wide rows, many outages, two cores, and growth towards those. */

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { FRODO, faster, forRounds, frodo, mustAgree, python, race, turns, within } from "./measure.js";

const RELEASE = "9b8f737";
const WIDE = { kind: "preset", name: "logistic", features: 5000 };
const endless = (problem, kind) => forRounds({ problem, methods: [{ kind }] }, 1e6);
const largeGrid = (agents, outages) => ({ kind: "preset", name: "power-grid-118", agents, outages });

export async function dense() {
  const [ours, numpy] = await race(
    [
      () => turns([endless(WIDE, "cgd")], { rounds: 1, turns: 41 })[0],
      () => python("dense_gradient.py", { agents: 20, rows: 300, width: 5000 }),
    ],
    3,
  );
  const work = "A gradient round on 20 agents × 300 rows × 5,000 features";
  return [faster(work, [ours.time, "ms"], [numpy.time, "NumPy with OpenBLAS"], 1)];
}

export function cores() {
  return [
    ["That round", endless(WIDE, "cgd"), 41],
    ["An ECADO round on those data", endless(WIDE, "ecado"), 9],
    ["An ECADO round on 118 buses with 100 outages", endless(largeGrid(20, 5), "ecado"), 9],
  ].map(([work, scenario, count]) => {
    const [one, two] = turns([scenario, scenario], { rounds: 1, turns: count, threads: [1, 2] });
    mustAgree(`${work}, on two cores`, two.run.states, one.run.states, 0);
    return faster(`${work}, on two cores`, [two.time, "ms"], [one.time, "one core"], 1.6);
  });
}

/** The command of `RELEASE`, built from this repository's history. */
function released() {
  const folder = `target/peers/${RELEASE}`;
  if (!existsSync(`${folder}/${FRODO}`)) {
    mkdirSync(folder, { recursive: true });
    execFileSync("tar", ["-x", "-C", folder], {
      input: execFileSync("git", ["archive", RELEASE], { maxBuffer: 1e9 }),
    });
    execFileSync("cargo", ["build", "--quiet", "--release", "--bin", "frodo"], { cwd: folder });
  }
  return `${folder}/${FRODO}`;
}

export async function outages() {
  // Without the branches' limits, which the release applied otherwise, both solve one problem.
  const given = readFileSync("crate/core/data/power-grid-118.m", "utf8");
  const unlimited = given.replace(/(?: \S+){3}((?: \S+){3}) -30 30;/g, " 0 0 0$1 0 0;");
  const problem = { kind: "power-grid", case: unlimited, outages: [1, 2, 3, 4, 5, 6, 10, 11, 12] };
  const round = (program, words) => () => {
    const [short, long] = [1, 21].map((rounds) =>
      frodo(
        ["run", "-", "--json", ...words],
        forRounds({ problem, methods: [{ kind: "ecado" }] }, rounds),
        program,
      ),
    );
    return { time: (long.time - short.time) / 20, result: JSON.parse(long.output).runs[0].states[0] };
  };
  const [one, two, before] = await race(
    [round(FRODO, ["--threads", "1"]), round(FRODO, ["--threads", "2"]), round(released(), [])],
    2,
  );
  mustAgree("ECADO on 118 buses", one.result, before.result, 1e-3);
  const beside = [before.time, `the release ${RELEASE}, which has one thread`];
  return [
    faster("An ECADO round on 118 buses with 9 outages, on one thread", [one.time, "ms"], beside, 5),
    faster("The same on two", [two.time, "ms"], beside, 5),
  ];
}

/** LIBSVM with 2,000 features, and so many non-zeros in each row. */
function sparse(rows, each) {
  let seed = 1;
  const below = (limit) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % limit;
  };
  const stretch = 2000 / each;
  const entry = (_, place) => `${1 + place * stretch + below(stretch)}:${(1 + below(99)) / 100}`;
  const line = () => `${below(2)} ${Array.from({ length: each }, entry).join(" ")}`;
  return { kind: "data", table: Array.from({ length: rows }, line).join("\n"), label: "label", agents: 4 };
}

export function tenfold() {
  const bytes = (scenario) =>
    python("peak.py", { command: [FRODO, "run", "-", "--threads", "1"], input: forRounds(scenario, 3) });
  const floor = bytes(endless({ kind: "preset", name: "ill-conditioned" }, "nids"));
  return [
    ["rows, from 20,000", [sparse(20_000, 20), sparse(200_000, 20)], "nids", 41],
    ["non-zeros in a row, from 20", [sparse(20_000, 20), sparse(20_000, 200)], "nids", 41],
    ["outages, from 100", [largeGrid(4, 25), largeGrid(40, 25)], "ecado", 9],
  ].flatMap(([what, problems, kind, count]) => {
    const scenarios = problems.map((problem) => endless(problem, kind));
    const [small, large] = turns(scenarios, { rounds: 1, turns: count });
    const [less, more] = scenarios.map((scenario) => (bytes(scenario) - floor) / 1e6);
    return [
      within(`Ten times the ${what}: a round`, [large.time, "ms"], [10 * small.time, "linear growth"], 1.5),
      within("Its peak memory", [more, "MB"], [10 * less, "linear growth"], 1.5),
    ];
  });
}
