/**
 * What is pinned of the release 25d9053: whatever that release added. For each file, it lists cases by name.
 * A case is a scenario, a study, or the `words` of a command with its `input`. `schema` is the release's own.
 */

import { readFileSync } from "node:fs";
import { base, CHANGES, CURVED, FAULTS, forRounds, options, timed, VALLEYS } from "../building.js";

const FOLDER = "tests/pins/25d9053/files";
const text = (path) => readFileSync(path, "utf8");

const NEW_KINDS =
  `apapc aug-dgm bridge choco ef21 fedadam fedavg fedprox frodo-diffusion gt-svrg lead led mudag
pg-extra prox-nids proxskip relaxed-admm scaffold`.split(/\s/);
const WITH_SERVER = ["ef21", "fedadam", "fedavg", "fedprox", "proxskip", "scaffold"];
const race = (kinds) => kinds.map((kind) => ({ kind }));

const listed = (schema) =>
  schema.properties.methods.items.oneOf
    .map((described) => [described.properties.kind.const, described])
    .filter(([kind]) => kind !== "rule");

function* methods(schema) {
  const regularizer = { kind: "l1", weight: 2 };
  const constraints = [{ kind: "box", low: [0.5, -1], high: [2, 1] }];
  for (const [kind, described] of listed(schema)) {
    const methods = [{ kind }];
    // For the older methods, these add the newer fields of the report.
    yield [`${kind} to its end`, { ...base, methods }];
    yield [`${kind} with an l1 term`, forRounds(12, { regularizer, methods })];
    if (!NEW_KINDS.includes(kind)) continue;
    yield [`${kind} on curved objectives`, forRounds(12, { problem: CURVED, methods })];
    yield [`${kind} on one-way links`, forRounds(12, { network: { kind: "lattice" }, methods })];
    yield [`${kind} in a box`, forRounds(12, { constraints, methods })];
    for (const [name, choice] of options(described))
      yield [`${kind} with ${name} ${choice}`, forRounds(12, { methods: [{ kind, [name]: choice }] })];
  }
  const stop = { tolerance: 1e-4, relative: true };
  yield ["a relative tolerance", { ...base, stop, methods: race(["nids", "diging"]) }];
}

function* faults() {
  const groups = {
    "new methods on the graph": race(NEW_KINDS.filter((kind) => !WITH_SERVER.includes(kind))),
    "new methods with a server": race(WITH_SERVER),
  };
  const lie = [{ kind: "lie", agent: 2, point: [5, -5] }];
  for (const [name, methods] of Object.entries(groups)) {
    for (const faults of FAULTS)
      yield [`${name} with ${Object.entries(faults).join(" ")}`, forRounds(16, { faults, methods })];
    for (const changes of [...CHANGES, lie])
      yield [
        `${name} with ${changes.map(({ kind }) => kind)}`,
        forRounds(16, { events: timed(changes), methods }),
      ];
  }
  const methods = race([
    "frodo",
    "diging",
    "push-diging",
    "subgradient-push",
    "c-admm",
    "self-healing",
    "ecado",
  ]);
  for (const delay of [0, 2]) {
    const faults = { loss: 0.3, on_loss: "catch-up", delay };
    yield [`catch-up with a delay of ${delay}`, forRounds(20, { faults, methods })];
  }
  yield ["older methods with a lie", forRounds(16, { events: timed(lie), methods })];
}

/** Between them, these use every line, call, constant and operator of the language. */
const RULES = {
  tracking: `parameter alpha = (1 - sigma)^2 / (4*L) from 0 to 2  # Step: how far it goes
start:
    g = grad(x)
    y = g
round:
    x = mix(x) - α*y
    h = full_grad(x)
    y = mix(y) + h - g
    g = h`,
  constants: "round:\n    x = mix(x) - (m + least_share + n + d) / (20*L*sqrt(k)) * grad(x)",
  blocks: `parameter K = 3
round:
    repeat K:
        x += -0.1/L * grad(x)
    if mod(k, 2) == 0 and not k > 8 or k >= 11:
        x = mix(x)
    else:
        if k != 3 and k < 9 and k <= 7:
            x = mix(mix(x))`,
  chance: "round:\n    x = x - grad(x)/(2*L)\n    if chance(0.5):\n        x = mix(x)",
  "local solves": "round:\n    x = prox(solve(mix(x), 0.1), 0.1)",
  memory: "round:\n    g = grad(x)\n    x = mix(x - 0.02*g - 0.01*memory(g, 0.3, 5))",
  "push-sum":
    "start:\n    w = 1\n    u = x\nround:\n    u = push(u - 0.02*grad(x))\n    w = push(w)\n    x = u / w",
  "a server": "round:\n    x = mean(x - grad(x)/L)",
  trimming: "round:\n    x = trimmed(x, 1) - 0.02*grad(x)",
  compression: "round:\n    g = grad(x)\n    x = mix(x) - 0.01*mix(top(g, 1)) - 0.01*mix(quantize(g, 4))",
  functions: `round:
    g = grad(x)
    s = g / max(1, norm(g)) + 0.01*dot(g, x)*tanh(g) + 0.01*sign(g)*min(abs(g), exp(-1))
    x = mix(x) - 0.1*s + 0.001*(ceil(x) - floor(x)) * log(1 + x^2) * cos(x)`,
};

function* rules() {
  const methods = Object.entries(RULES).map(([title, text]) => ({ kind: "rule", title, text }));
  for (const method of methods) yield [`the rule "${method.title}"`, forRounds(12, { methods: [method] })];
  const tracking = { kind: "rule", text: RULES.tracking.split("\n"), alpha: 0.02 };
  yield ["a rule as a list of lines, to its end", { ...base, methods: [tracking] }];
  yield ["rules with a loss and a delay", forRounds(12, { methods, faults: { loss: 0.3, delay: 1 } })];
  yield ["rules with an agent away", forRounds(16, { methods, events: timed(CHANGES[1]) })];
  yield ["rules with an l1 term", forRounds(12, { methods, regularizer: { kind: "l1", weight: 2 } })];
}

function* problems() {
  const plain = { version: 1, seed: 3, methods: [{ kind: "dgd" }], stop: { rounds: 3, tolerance: 0 } };
  for (const [at, scenario] of JSON.parse(text("tests/formats/scenarios-v1-options.json")).entries())
    yield [`the stored scenario ${at + 1}`, scenario];
  for (const kind of ["torus", "barbell", "small-world", "scale-free"])
    for (const weights of ["auto", "uniform", "metropolis", "fastest"])
      for (const seed of [3, 2 ** 53 - 1]) {
        const fields = { seed, problem: { ...VALLEYS, agents: 9 }, network: { kind, weights } };
        yield [`${kind} with ${weights} weights from the seed ${seed}`, { ...plain, ...fields }];
      }
  for (const formula of [
    "sum(k = 1..d-1, 100(x_{k+1} - x_k^2)^2 + (1 - x_k)^2) / n",
    String.raw`\sum_{k=1}^{d} \frac{(x_k - i)^2}{k} + \sqrt{1 + x_1^2}`,
    "lambda x: np.sum((x - i)**2) + math.log1p(x[0]**2)",
    "sum((x(2:end) - i).^2) + x(1)^2 + norm(x - 9) + mean(x) + |x_3|",
  ])
    yield [formula, { ...plain, problem: { kind: "formula", formula, agents: 3, dimension: 3 } }];
  const table = text(`${FOLDER}/plain.csv`);
  for (const fields of [
    { shares: "dirichlet", concentration: 2 },
    { held_out: 0.25 },
    { held_out: 0.25, loss: "least-squares" },
    { batch: 2 },
    { positive: "0" },
    { missing: "mean", table: table.replace("2,5,", ",5,") },
  ]) {
    const problem = { kind: "data", table, label: "y", agents: 2, ...fields };
    const methods = race(["dgd", "gt-svrg", "fedavg"]);
    yield [`a table with ${Object.keys(fields)}`, { ...plain, problem, methods }];
  }
}

function* certificates(schema) {
  // The search for a rate ends once it is known to four decimals.
  const certify = (input, ...words) => ({
    words: ["certify", "-", "--json", ...words],
    input,
    tolerance: 2e-4,
  });
  for (const [kind] of listed(schema))
    yield [kind, certify({ ...base, methods: [{ kind }] }, "--condition", "10", "--sigma", "0.3")];
  const methods = [...race(["nids", "svl", "extra"]), { kind: "rule", text: RULES.tracking }];
  yield ["the scenario's own class", certify({ ...base, methods })];
  yield ["FrODO with tracking", certify({ ...base, methods: [{ kind: "frodo-tracking", memory: 3 }] })];
  const best = certify({ ...base, methods: race(["nids"]) }, "--condition", "10", "--best-step");
  yield ["the best step", { ...best, tolerance: 1e-2 }];
}

function* files() {
  const stop = { rounds: 3, tolerance: 0 };
  const fit = { kind: "data", label: "y", loss: "least-squares", agents: 2 };
  const read = (flag, name, problem, ...words) => ({
    words: ["run", "-", "--json", flag, `${FOLDER}/${name}`, ...words],
    input: { version: 1, problem, methods: race(["dgd", "push-pull"]), stop },
  });
  for (const name of `plain.csv plain.csv.gz semicolons.csv tabs-utf16.txt spaces.txt titled.csv pandas.csv r.txt
words.csv workbook.xlsx`.split(/\s/))
    yield [name, read("--data", name, fit)];
  yield ["sparse.libsvm", read("--data", "sparse.libsvm", { kind: "data", label: "label", agents: 2 })];
  for (const [name, ...words] of [
    ["plain.csv", "--features", "b"],
    ["semicolons.csv", "--decimal", "comma", "--delimiter", ";", "--header", "yes"],
    ["workbook.xlsx", "--sheet", "2"],
    ["cyrillic.csv", "--encoding", "windows-1251", "--features", "доза"],
  ])
    yield [`${name} ${words.join(" ")}`, read("--data", name, fit, ...words)];
  yield ["a MATPOWER case", read("--data", "../../../triangle.m", { kind: "power-grid" })];

  for (const [name, ...words] of [
    ["numbered.edges"],
    ["numbered.edges", "--directed"],
    ["named.csv"],
    ["named.csv", "--unweighted"],
    ["named.csv", "--graph-format", "edges", "--graph-header", "yes"],
    ["networkx.edges"],
    ["adjacency.txt"],
    ["laplacian.txt"],
    ["weights.csv"],
    ["symmetric.mtx"],
    ["placed.graphml"],
    ["node-link.json"],
  ])
    yield [[name, ...words].join(" "), read("--graph", name, VALLEYS, ...words)];
}

/** What is printed as text, or read from a stored file. */
function* formats() {
  const short = { ...base, methods: race(["nids", "c-admm"]), stop: { rounds: 4 } };
  for (const format of ["edges", "matrix", "graphml", "json"])
    yield [`a graph as ${format}`, { words: ["graph", "-", "--format", format], input: short }];
  yield ["a run as CSV", { words: ["run", "-", "--csv"], input: short }];
  const sweeps = [{ kind: "values", set: "faults.loss", values: [0, 0.25] }];
  const study = { version: 1, scenario: short, samples: 2, sweeps };
  yield ["a study as CSV", { words: ["study", "-", "--csv"], input: study }];
  yield ["a shard", { words: ["study", "-", "--shard", "2/2"], input: study }];
  for (const score of ["rounds", "settled", "error", "objective", "sent", "gradients"]) {
    const input = { ...study, scenario: { ...short, stop: { rounds: 400 } } };
    yield [`the statistics of ${score}`, { words: ["study", "-", "--json", "--score", score], input }];
  }
  const merged = ["merge", "tests/formats/results-v1-file.json", "--json"];
  yield ["stored results", { words: merged }];
  const links = text("tests/formats/saved-v2-links.txt").trim().split("\n");
  for (const [at, link] of links.entries())
    yield [`the stored link ${at + 1}`, { words: ["run", `#${link.replace(/^#/, "")}`, "--json"] }];
}

/** What tuning finds is not pinned, since a later release may search better. */
function* studies() {
  const untuned = (field, value) => (field === "tune" ? 0 : value);
  for (const name of ["alignment", "baselines", "kernels", "packet-loss-ring", "ecado"]) {
    const study = JSON.parse(text(`crate/core/studies/${name}.json`), untuned);
    const scenario = { ...study.scenario, stop: { ...study.scenario.stop, rounds: 60 } };
    yield [name, { ...study, scenario, samples: 1 }];
  }
}

export const FILES = { methods, faults, rules, problems, certificates, files, formats, studies };
