/** Lessons 1 to 4: averaging, steps, memory and stability. */

import { choice, fateOf, type Lesson, lateness, roundsOf, STAYING, slider } from "./lesson.ts";

const PLACES = [
  [-2, 1.5],
  [2, -1],
  [-1, -1.5],
  [1.5, 1.5],
  [-2, -0.5],
  [0.5, -1.5],
  [2, 0.5],
  [-0.5, 1.5],
];

export const CONSENSUS: Lesson = {
  title: "Consensus",
  text: [
    "Eight agents stand at eight places, and want to meet in the middle. None of them can see the whole group. Each hears only its two neighbours on a ring.",
    "So in every round, each agent moves to an **average** of its own place and those that it hears: $x_i \\gets \\sum_j w_{ij}\\, x_j$. If every link has the same weight both ways, what one agent gains the other loses. The mean never moves, and everyone closes in on it.",
    "How fast depends on the graph alone. Each round shrinks the disagreement by a factor $\\sigma$, the **mixing rate**, which is why the error falls along a straight line in the logarithmic chart.",
  ],
  scenario: {
    problem: { kind: "formulas", agents: PLACES.map(([x, y]) => `(x - (${x}))^2 + (y - (${y}))^2`) },
    start: { kind: "points", points: PLACES },
    network: { kind: "ring", weights: "metropolis" },
    methods: [{ kind: "no-memory", alpha: 0 }],
  },
  name: "Averaging",
  prediction: {
    question:
      "On a ring, news can be four links away. On a star it is never more than two. Will a star agree sooner?",
    options: ["Yes, sooner", "No, later"],
    change: { network: { kind: "star", weights: "metropolis" } },
    outcome: (after, before) => Number(roundsOf(after) > roundsOf(before)),
    why: "The centre has seven neighbours, and can give each only an eighth of its attention. With equal weights both ways, each of them then moves only an eighth of the way. Short paths do not help if they all go through one bottleneck.",
  },
  challenge: {
    task: "Get the agents to agree within 12 rounds, with at most 24 messages in a round.",
    controls: [
      [
        choice("kind", "Graph", ["ring", "path", "star", "grid", "directed-ring", "exponential", "complete"]),
        "ring",
      ],
      [choice("weights", "Weights", ["metropolis", "fastest"]), "metropolis"],
    ],
    change: (network) => ({ network }),
    shortfall(run) {
      // Each message has two numbers, and round 0 is an exchange too.
      const messages = run.sent / 2 / (run.rounds + 1);
      return messages > 24 ? `It takes ${messages} messages in a round.` : lateness(run, 12);
    },
    moral:
      "Links to the agents 1, 2 and 4 places on carry news around the ring in a few hops, with no bottleneck.",
  },
};

const valley = (condition: number) => ({ kind: "preset", name: "rotated-valley", condition });

export const CONDITIONING: Lesson = {
  title: "Why ill-conditioning hurts",
  text: [
    "Now each agent has a private objective, and all want the lowest point of the sum. Between averages, each takes a step downhill: $x_i \\gets x_i - \\alpha\\, \\nabla f_i(x_i)$.",
    "This valley is ten times steeper across than along. That ratio is its **condition number** $\\kappa$. Watch the trail: it drops to the valley's floor at once, and then creeps.",
    "The reason is that one step size has to serve both directions. A direction with the curvature $q$ shrinks by $|1 - \\alpha q|$ in each round. The steep direction forbids a large $\\alpha$, and the flat one needs it.",
  ],
  scenario: { problem: valley(10), methods: [{ kind: "no-memory", alpha: 1 }] },
  prediction: {
    question:
      "The floor becomes ten times flatter, so that κ = 100. How many rounds does the same step take now?",
    options: ["About as many", "About three times as many", "About ten times as many"],
    change: { problem: valley(100) },
    outcome: (after, before) => Math.round(2 * Math.log10(roundsOf(after) / roundsOf(before))),
    why: "Along the floor, a round now removes a hundredth of the error in place of a tenth. Plain descent needs rounds in proportion to κ.",
  },
  challenge: {
    task: "With κ = 100, find a step that converges within 360 rounds. The steep direction has the curvature 1.",
    controls: [[slider("alpha", "α", "Step size", [0.1, 2.5]), 1]],
    change: (values) => ({ problem: valley(100), methods: [{ kind: "no-memory", ...values }] }),
    shortfall: (run) => lateness(run, 360),
    moral:
      "Just below α = 2, the steep direction zigzags as slowly as the flat one creeps. That halves the rounds, and no step can do better.",
  },
};

export const THESIS = {
  problem: { kind: "preset", name: "ill-conditioned" },
  start: { kind: "points", points: [[-1.5, 1]] },
};
export const FRODO = { kind: "frodo", alpha: 0.8, beta: 0.4 };

export const MEMORY: Lesson = {
  title: "Fractional memory",
  text: [
    "On the valley's floor, the gradient is tiny but points the same way for a long time. Across the valley, it is large but keeps changing its sign. Add up the past gradients, and the first kind piles up while the second cancels.",
    "FrODO steps along such a sum too: $x_i \\gets x_i - \\alpha\\, g_i - \\beta \\sum_{n=1}^{T} n^{\\lambda - 1} g_i^{(k-n)}$. The weights fade as a **power** of their age, as in a derivative of fractional order. That is far more slowly than momentum's do.",
    "In this valley it first comes within the tolerance over four times sooner than plain descent with the same step. But it carries so much speed that it overshoots: the thin line in the chart is what happens after that.",
    "It is not the fastest kind of memory here. With 60 runs to tune each method, from the start (0.5, 0.86), **momentum** stays within the tolerance from round 36, FrODO from round 55 and plain descent from round 305. The study “Does FrODO beat momentum?” runs that race.",
  ],
  scenario: { ...THESIS, methods: [FRODO, { kind: "no-memory", alpha: 0.8 }] },
  prediction: {
    question:
      "Now the agents start at (1, 0), on the steep side and level with the optimum. Who arrives first?",
    options: ["FrODO", "Gradient descent"],
    change: { start: { kind: "points", points: [[1, 0]] } },
    outcome: (after) => Number(roundsOf(after, 1) < roundsOf(after, 0)),
    why: "There is no flat stretch to cross, so plain descent is there in a few steps. FrODO remembers its first, large gradients, and has to wait for them to fade.",
  },
  challenge: {
    task: "Tame the overshoot: make FrODO stay within the tolerance from round 130 on.",
    controls: [
      [slider("beta", "β", "Memory gain", [0, 1]), 0.4],
      [slider("lambda", "λ", "Order", [0, 0.9]), 0.15],
      [slider("memory", "T", "Memory length", [1, 150], "whole"), 90],
    ],
    change: (values) => ({ methods: [{ ...FRODO, ...values }], stop: STAYING }),
    shortfall: (run) => lateness(run, 130, STAYING.hold),
    moral:
      "A shorter memory with more gain pushes as hard, and lets go sooner. Rank methods by the round from which they stay within the tolerance, not the round in which they first reach it.",
  },
};

const oneStep = (alpha: number, beta: unknown) => ({ methods: [{ kind: "one-step-memory", alpha, beta }] });

export const STABILITY: Lesson = {
  title: "Stability",
  text: [
    "Here the step is too large: $\\alpha = 2.2$, on a slope with the curvature $q = 1$. Each round multiplies the error by $1 - \\alpha q = -1.2$, so the agents overshoot by more every time.",
    "With memory, a round depends on several earlier ones, and that factor becomes a root of a polynomial. For one step of memory it is $z^2 - (1 - \\alpha q)\\, z + \\beta q$. A run converges exactly if all roots lie **inside the unit circle**, and the largest root is its rate.",
    "So whether a run converges can be known before it starts. The Stability view draws those roots for any memory.",
  ],
  scenario: { ...THESIS, ...oneStep(2.2, 0) },
  prediction: {
    question:
      "The step is too large already, and now we add more: β = 0.4 times the last round's gradient. What happens?",
    options: ["It converges", "It diverges", "It stops short of the optimum"],
    change: oneStep(2.2, 0.4),
    outcome: fateOf,
    why: "While the run zigzags, the last gradient points against the present one. So the memory takes some of the step back, and acts as a brake.",
  },
  challenge: {
    task: "Now α = 2.7. Find a β that makes the run converge.",
    controls: [[slider("beta", "β", "Memory gain", [0, 1.5]), 0.4]],
    change: ({ beta }) => oneStep(2.7, beta),
    shortfall: (run) => lateness(run),
    moral: "The roots are inside the circle if αq < 2 + βq and βq < 1. That leaves β between 0.7 and 1.",
  },
};
