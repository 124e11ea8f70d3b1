/** Lessons 5 to 8: sparse graphs, lost packets, local solves, and data. */

import { FRODO, THESIS } from "./basics.ts";
import { choice, fateOf, type Lesson, lateness, roundsOf, STAYING, slider } from "./lesson.ts";

export const TOPOLOGY: Lesson = {
  title: "Topology, bias and tracking",
  text: [
    "At the optimum, the agents' gradients add up to zero. But none of them is zero by itself: each agent is still pulled towards its own minimum, marked ◇.",
    "On this complete graph that does no harm. Everyone averages with everyone, so the pulls cancel in every round, and the four agents move as one.",
    "On any other graph, there is a second way to cancel them. With **tracking**, the agents also pass around an estimate of their mean step, and follow that in place of their own. It doubles the messages.",
  ],
  scenario: { ...THESIS, methods: [FRODO] },
  prediction: {
    question:
      "Two links are cut, which leaves a ring. Everyone can still reach everyone, and there is no tracking. What does FrODO do?",
    options: ["It converges, more slowly", "It diverges", "It comes to rest in the wrong place"],
    change: { network: { kind: "ring" } },
    outcome: fateOf,
    why: "One average no longer undoes each agent's pull, and memory multiplies that pull. The agents rest where the two balance. FrODO's paper promises the optimum on any connected graph, but with a fixed step that holds only on a complete one.",
  },
  challenge: {
    task: "Reach the optimum and stay there, on a ring whose links go only one way. β is half of α.",
    controls: [
      [choice("kind", "Method", ["frodo", "frodo-tracking"]), "frodo"],
      [slider("alpha", "α", "Step size", [0.05, 1]), 0.8],
    ],
    change: (values) => ({
      network: { kind: "directed-ring" },
      methods: [{ ...values, beta: Number(values.alpha) / 2 }],
      stop: STAYING,
    }),
    shortfall: (run) => lateness(run),
    moral:
      "A smaller step only shrinks the bias, and tracking removes it. But the estimate takes rounds to travel, so a slower graph needs a gentler step.",
  },
};

export const HEALING: Lesson = {
  title: "Lost packets and self-healing",
  text: [
    "Many exact methods rely on an invariant that spans all agents. In SVL, each agent keeps a correction, and the corrections of all agents must **add up to zero**. Every exchange keeps that sum as it is.",
    "The self-healing method takes the very same steps here, so its line lies hidden under SVL's. But it needs no such invariant: the optimum is the only place at which it can rest, whatever its state once was.",
    "Its messages grow steadily, by about the same amount in each round. If one fails to arrive, the receiver adds that amount to the last one that did.",
  ],
  scenario: {
    problem: { kind: "preset", name: "crossed-valleys", agents: 7, condition: 4 },
    network: { kind: "lattice" },
    methods: [{ kind: "self-healing" }, { kind: "svl" }],
    stop: { rounds: 1500, tolerance: 1e-8 },
  },
  prediction: {
    question:
      "Three packets in ten get lost. SVL then uses the last value that it heard. Who still reaches the optimum?",
    options: ["Neither", "Only self-healing", "Only SVL", "Both"],
    change: { faults: { loss: 0.3 } },
    outcome: ([healing, svl]) =>
      Number(healing?.status === "converged") + 2 * Number(svl?.status === "converged"),
    why: "With an old value, the two ends of a link change their corrections by different amounts. SVL's sum is then off for good, and its agents agree calmly on a wrong answer.",
  },
  challenge: {
    task: "Half of all packets get lost. A neighbour that is silent for q rounds in a row is taken to have left. Find a q with which the agents stay at the optimum.",
    controls: [[slider("forgetting", "q", "Forgetting", [1, 40], "whole"), 3]],
    change: (values) => ({
      faults: { loss: 0.5 },
      methods: [{ kind: "self-healing", ...values }],
      stop: { ...STAYING, rounds: 1500, tolerance: 1e-8 },
    }),
    shortfall: (run) => lateness(run),
    moral:
      "Each false alarm is a spike in the error, and one comes about every 2^q packets. A large q makes them rare, but is slow to notice an agent that has really left.",
  },
};

export const CIRCUITS: Lesson = {
  title: "ADMM and circuits",
  text: [
    "An agent that can minimise its own objective need not creep along gradients. In ADMM, each one **solves** its problem outright, with a spring of stiffness $\\rho$ that ties it to a hub. The hub averages the answers. Each agent's Lagrange multiplier, a price for disagreeing, then grows until it agrees.",
    "The same equations describe an electrical circuit. Each agent's $x$ is a voltage, its price is the current that the hub feeds it, and the optimum is the steady state, in which all voltages are equal and the currents add up to zero.",
    "ECADO simulates that circuit. The agents also tell the hub their curvatures, so it can solve for all currents at once, and lengthen its time step as things calm down. It needs far fewer rounds, with larger messages.",
  ],
  scenario: {
    problem: { kind: "preset", name: "crossed-valleys", condition: 30 },
    methods: [{ kind: "admm", rho: 0.1 }, { kind: "ecado" }],
    stop: { rounds: 5000, tolerance: 1e-6 },
  },
  prediction: {
    question:
      "A step that is a hundred times too large is a disaster. What does a spring that is a hundred times stiffer do to ADMM?",
    options: ["It converges sooner", "It converges later", "It does not converge"],
    change: { methods: [{ kind: "admm", rho: 10 }, { kind: "ecado" }] },
    outcome: (after, before) => (fateOf(after) ? 2 : Number(roundsOf(after) > roundsOf(before))),
    why: "On convex problems, ADMM converges for every ρ. Stiff springs make the agents agree at once, but then the group can hardly move.",
  },
  challenge: {
    task: "Find a ρ with which ADMM converges within 40 rounds.",
    controls: [[slider("rho", "ρ", "Penalty", [0.003, 30], "logarithmic"), 10]],
    change: (values) => ({ methods: [{ kind: "admm", ...values }, { kind: "ecado" }] }),
    shortfall: (run) => lateness(run, 40),
    moral:
      "The best spring is about as stiff as the objectives themselves. ECADO measures that stiffness, and so has nothing to tune.",
  },
};

const parts = (skew: number) => ({ kind: "preset", name: "two-score-ring", degree: 2, skew });

export const FEDERATED_LEARNING: Lesson = {
  title: "Federated learning",
  text: [
    "Seven factories have each tested seventeen parts, and want one rule that tells good parts from bad. They will not share their records. In the picture, each colour is a factory, and the line is where its rule changes its answer.",
    "This is the same problem as before. Now $x$ holds a model's weights, and $f_i$ measures the model's mistakes on factory $i$'s own records. Each takes a step on its own data, and only the **weights** travel.",
    "With one step between averages, the result is exactly the model that all records together would give. The Train view does the same for a neural network that reads handwriting.",
  ],
  scenario: { problem: parts(0), methods: [{ kind: "no-memory" }], stop: { rounds: 2000, tolerance: 0.001 } },
  prediction: {
    question:
      "The same records are shared out anew, so that most factories have only good parts or only bad ones. How accurate is the final rule?",
    options: ["Less accurate", "Just as accurate", "More accurate"],
    change: { problem: parts(1) },
    outcome: ([after], [before]) => 1 + Math.sign((after?.accuracy ?? 0) - (before?.accuracy ?? 0)),
    why: "The sum of the objectives does not depend on who holds which record, and a complete graph averages the gradients exactly. Skewed data hurts once averaging is rare or partial.",
  },
  challenge: {
    task: "With the skewed records, reach the common model after sending at most 8,000 numbers.",
    controls: [
      [choice("method", "Method", ["no-memory", "frodo", "frodo-tracking", "nids", "c-admm"]), "no-memory"],
      [choice("graph", "Graph", ["complete", "ring", "star"]), "complete"],
    ],
    change: ({ method, graph }) => ({
      problem: parts(1),
      network: { kind: graph },
      methods: [{ kind: method }],
    }),
    shortfall: (run) =>
      lateness(run) ?? (run.sent > 8000 ? `It sends ${run.sent.toLocaleString("en")} numbers.` : undefined),
    moral:
      "A sparse graph saves messages, an exact method removes the bias that it brings, and local solves save rounds. That pays where computing costs less than communicating.",
  },
};
