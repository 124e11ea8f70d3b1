import {
  ASKEW,
  button,
  centre,
  drag,
  expect,
  field,
  open,
  pixels,
  STILL,
  share,
  THESIS,
  test,
  type,
  verdicts,
} from "./helpers.js";

test.use(STILL);

const prediction = (page) => page.getByRole("region", { name: "Prediction" }).getByRole("status");
const rateOf = async (page) => Number((await prediction(page).textContent()).match(/rate (\d\.\d+)/)[1]);

async function stability(page, scenario) {
  await open(page, scenario);
  await button(page, "Stability").click();
}

test("dragging the point redraws the roots, Jury's conditions and the run, and the fastest point applies", async ({
  page,
}) => {
  await stability(page, ASKEW);
  await expect(prediction(page)).toContainText("Stable, with the rate 0.978609");
  await expect(button(page, "Apply the fastest point")).toBeEnabled();
  const jury = page.getByRole("table", { name: "Jury's conditions" });
  await expect(jury).not.toContainText("✗");
  const run = page.getByRole("img", { name: /A run's distance/ });
  const [before, from] = [await pixels(run), await centre(page.locator(".present"))];
  await drag(page, from, [from[0] + 400, from[1]], async () => {
    await expect(prediction(page)).toContainText("Unstable");
    await expect(jury).toContainText("✗");
    await expect(page.locator(".roots .outside")).toHaveAttribute("d", /^M/);
    await expect.poll(() => pixels(run)).not.toBe(before);
  });
  await button(page, "Explore").click();
  await expect(verdicts(page).first()).toContainText(/diverge/);

  await button(page, "Stability").click();
  await button(page, "Apply the fastest point").click();
  await expect.poll(() => rateOf(page)).toBeLessThan(0.97);
});

test("any two parameters can be the axes, and the link keeps them", async ({ page, openAfresh }) => {
  await stability(page, ASKEW);
  await field(page, "Across").selectOption("memory");
  await field(page, "Up").selectOption("lambda");
  const picture = { name: "The rate of convergence by Memory length and Order" };
  await expect(page.getByRole("img", picture)).toBeVisible();
  await page.locator(".present").press("ArrowLeft");
  await expect(field(page, "Memory length T, as a number")).not.toHaveValue("90");
  const other = await openAfresh(await share(page));
  await expect(other.getByRole("img", picture)).toBeVisible();
});

test("the ring's bias is predicted, and what cannot be predicted says why", async ({ page }) => {
  await stability(page, { ...THESIS, network: { kind: "ring" } });
  await expect(prediction(page)).toContainText("It rests 9.68 from the optimum");
  await stability(page, { problem: { kind: "preset", name: "median" }, methods: [{ kind: "dgd" }] });
  await expect(prediction(page)).toContainText("measured rate");
  await stability(page, { ...THESIS, methods: [{ kind: "lead" }] });
  await expect(page.getByText("draws random numbers")).toBeVisible();
});

test("a method with one number gets a line, and the band and the rate of its closed form", async ({
  page,
}) => {
  // The mean's curvatures are 1 and 0.01. So the rate is max(|1 − α|, 1 − α/100), below 1 up to α = 2.
  const text = "parameter alpha = 0.5\nround:\n  x = mix(x - alpha*grad(x))";
  await open(page, { ...ASKEW, methods: [{ kind: "rule", text }] });
  await expect(field(page, "Step size α")).toHaveAttribute("title", /^Stable from 0 to (2|1\.99\d*) /);
  await button(page, "Stability").click();
  await expect(prediction(page)).toContainText("Stable, with the rate 0.995.");
  const line = page.getByRole("img", { name: "The rate of convergence by Step size" });
  const { x, y, width, height } = await line.boundingBox();
  await drag(page, [x + 0.5 * width, y + height / 2], [x + 0.9 * width, y + height / 2]);
  await expect(prediction(page)).toContainText("Unstable");
  await button(page, "Undo").click();
  await expect(prediction(page)).toContainText("Stable, with the rate 0.995.");
});

test("a listed rule has a map on a ring, where its fastest point beats its defaults", async ({ page }) => {
  await stability(page, {
    ...ASKEW,
    network: { kind: "ring" },
    methods: [{ kind: "frodo" }, { kind: "pi" }],
  });
  await field(page, "Method").selectOption({ index: 1 });
  await expect(prediction(page)).toContainText("It rests at the optimum");
  const before = await rateOf(page);
  await button(page, "Apply the fastest point").click();
  await expect.poll(() => rateOf(page)).toBeLessThan(before);
});

test("Explore marks the stable range on the sliders", async ({ page }) => {
  await open(page, { ...THESIS, methods: [{ kind: "one-step-memory", alpha: 2.2, beta: 0.4 }] });
  await expect(field(page, "Step size α")).toHaveAttribute("title", /^Stable from 0 to 2.4 /);
  await expect(field(page, "Memory gain β")).toHaveAttribute("title", /^Stable from 0.2 to 1 /);
});

test("self-healing's certified rates are those of the reference table", async ({ page }) => {
  await stability(page, ASKEW);
  await field(page, "SVL's figure").click();
  const [paper, svl] = ["Self-healing, the paper's gains", "SVL"].map((name) =>
    page.getByRole("article", { name, exact: true }),
  );
  await expect(paper).toContainText("ρ = 0.928");
  await expect(svl).toContainText("ρ = 0.8346");
  await type(page, "Mixing rate σ, as a number", 0.7);
  await expect(paper).toContainText(/No proof.*a rate of 1\.06[34]/);
  await expect(svl).toContainText("ρ = 0.9101");
  await button(page, "Take κ and σ from Explore").click();
  await expect(field(page, "Condition κ, as a number")).toHaveValue("100");
});

test("a graph that mixes too slowly for the certificates' range says so", async ({ page }) => {
  // On a ring with weights of a third, σ = (1 + 2·cos(2π/200))/3 = 0.99967.
  const problem = { kind: "preset", name: "crossed-valleys", agents: 200 };
  await open(page, { problem, network: { kind: "ring" }, methods: [{ kind: "nids" }], stop: { rounds: 5 } });
  await button(page, "Stability").click();
  await page.getByRole("radio", { name: "Certify the race" }).check();
  await button(page, "Take κ and σ from Explore").click();
  await expect(page.getByText("σ is above 0.999")).toBeVisible();
});

test("a certificate lists its assumptions, and says when the scenario breaks one", async ({ page }) => {
  const problem = { kind: "preset", name: "crossed-valleys", condition: 4 };
  const certify = async (fields) => {
    await stability(page, { problem, network: { kind: "ring" }, methods: [{ kind: "nids" }], ...fields });
    await page.getByRole("radio", { name: "Certify the race" }).check();
    await button(page, "Take κ and σ from Explore").click();
  };
  const finding = page.getByRole("article", { name: "NIDS", exact: true });
  await certify({});
  await expect(finding).toContainText("The proof covers this method's run");
  await finding.getByText("What the proof assumes").click();
  await expect(finding.getByText("Gradients are exact")).toBeVisible();

  await page.goto("about:blank");
  await certify({ faults: { loss: 0.1 }, events: [{ round: 9, kind: "cut", from: 1, to: 2 }] });
  await expect(finding).toContainText("The proof does not cover this method's run");
  await expect(finding).toContainText("The run has faults: packet loss.");
  await expect(finding).toContainText("The scenario has events");
});
