import {
  addMethod,
  button,
  centre,
  expect,
  field,
  json,
  open,
  seek,
  share,
  test,
  type,
  unfold,
  verdicts,
} from "./helpers.js";

const VALLEYS = { problem: { kind: "preset", name: "crossed-valleys", agents: 7, condition: 4 } };
const STRICT = { tolerance: 1e-8, hold: 50 };

test("under packet loss self-healing converges and SVL stalls, and the graph shows the losses", async ({
  page,
}) => {
  await open(page, { ...VALLEYS, network: { kind: "lattice" }, methods: [{ kind: "svl" }], stop: STRICT });
  await addMethod(page, "Self-healing");
  await expect(verdicts(page)).toContainText(["converged", "converged"]);
  await unfold(page, "Faults");
  await type(page, "Packet loss, as a number", 0.3);
  await expect(verdicts(page)).toContainText(["Self-healing converged", /SVL biased.*nothing restores it/]);
  await seek(page, 9);
  await expect(page.locator(".traffic-note")).toContainText(/[1-9]\d* of 21 messages lost/);
  await expect(page.locator(".lost")).toBeVisible();
  await expect(page.locator(".message")).toHaveCount(21);
});

test("each kind of event is placed by a click, and travels in the link", async ({ page, openAfresh }) => {
  await open(page, {
    ...VALLEYS,
    network: { kind: "ring" },
    methods: [{ kind: "self-healing" }],
    stop: STRICT,
  });
  const at = async (round, name) => {
    await seek(page, round);
    await button(page, name).click();
  };
  await button(page, "Agent 3").click();
  await at(10, "Leave");
  await at(20, "Join");
  await at(30, "Corrupt");
  await at(40, "New objective");
  await page.keyboard.type("(x-1)^2+y^2");
  await page.mouse.click(...(await centre(button(page, "Link between 1 and 2"))));
  await at(50, "Cut");
  await expect(page.locator(".link.cut")).toHaveCount(1);
  await at(60, "Restore");
  await unfold(page, "Faults");
  await type(page, "Packet loss, as a number", 0.1);
  const { scenario, report } = await json(page);
  expect(scenario.events.map(({ round, kind }) => `${round} ${kind}`)).toEqual([
    "11 leave",
    "21 join",
    "31 corrupt",
    "41 objective",
    "51 cut",
    "61 restore",
    "61 faults",
  ]);
  expect(report.runs[0].status).toBe("converged");
  expect((await json(await openAfresh(await share(page)))).report).toEqual(report);
});

test("a broken need is named, and a method that cannot run leaves the others to it", async ({ page }) => {
  const problem = { kind: "preset", name: "random-quadratics", agents: 3, dimension: 400, condition: 2 };
  const methods = [{ kind: "esom" }, { kind: "extra" }, { kind: "push-pull" }];
  await open(page, { problem, network: { kind: "directed-ring" }, methods, stop: { rounds: 2000 } });
  await expect(verdicts(page)).toContainText([
    /EXTRA.*It needs an undirected graph/,
    "Push-pull converged",
    /ESOM cannot run.*400 dimensions/,
  ]);
});

test("a hub is drawn, with ECADO's flows and a time step that grows", async ({ page }) => {
  await open(page, VALLEYS);
  await addMethod(page, "ECADO");
  await expect(page.locator(".hub")).toBeVisible();
  await expect(page.locator(".spoke")).toHaveCount(7);
  await seek(page, 1);
  await expect(page.locator(".traffic-note")).toContainText("time step 1;");
  await seek(page, 6);
  await expect(page.locator(".traffic-note")).toContainText(/time step (8|16|32);/);
});

test("a constraint is drawn, moves the optimum, and holds the methods that heed it", async ({ page }) => {
  const problem = { kind: "formulas", agents: ["(x-3)^2 + y^2", "(x-3)^2 + (y-8)^2"] };
  await open(page, { problem, methods: [{ kind: "next" }, { kind: "c-admm" }] });
  await unfold(page, "Constraints");
  await button(page, "Add ball").click();
  await type(page, "Ball 1 centre x", 0);
  await type(page, "Ball 1 centre y", 0);
  await expect(page.locator(".outlines .edge")).toBeVisible();
  await expect(verdicts(page)).toContainText(["converged", "converged"]);
  const { optimum } = (await json(page)).report;
  expect(optimum.map((value) => value.toFixed(8))).toEqual(["0.60000000", "0.80000000"]);
  await field(page, "Who knows Ball 1").selectOption("2");
  await expect(verdicts(page)).toContainText(["C-ADMM converged", /NEXT.*one is private/]);
});

test("a plane is drawn as a line, and constraints that exclude each other are named", async ({ page }) => {
  const problem = { kind: "formulas", agents: ["(x-3)^2 + y^2", "(x-3)^2 + (y-8)^2"] };
  await open(page, { problem, methods: [{ kind: "c-admm" }] });
  await unfold(page, "Constraints");
  await button(page, "Add plane").click();
  await type(page, "Plane 1 offset, as a number", 1);
  await expect(page.locator(".outlines path")).toHaveClass(["edge"]);
  await expect(verdicts(page)).toContainText("converged");
  // The point of x − y = 1 that is nearest to (3, 4).
  expect((await json(page)).report.optimum).toEqual([expect.closeTo(4, 8), expect.closeTo(3, 8)]);
  await button(page, "Add plane").click();
  await expect(verdicts(page)).toContainText("the constraints exclude each other");
  await expect(page.getByRole("main")).toContainText("numbers 1 and 2 exclude each other");
});

test("the chart counts numbers sent or gradients, and any two coordinates can be the plane", async ({
  page,
}) => {
  await open(page, {
    problem: { kind: "preset", name: "formation" },
    network: { kind: "ring" },
    methods: [{ kind: "nids" }],
  });
  const { report } = await json(page);
  const { width } = await page.locator(".race canvas").boundingBox();
  for (const count of ["sent", "gradients"]) {
    await field(page, "Horizontal axis").selectOption(count);
    await page.locator(".race canvas").hover({ position: { x: width - 4, y: 50 } });
    await expect(page.getByRole("tooltip").locator("b")).toContainText(`: ${report.runs[0][count]}`);
  }
  await type(page, "Coordinate across", 5);
  await type(page, "Coordinate up", 6);
  await button(page, "Start of all agents").press("ArrowUp");
  const [moved] = (await json(page)).scenario.start.points;
  expect([moved[1], moved[5] > -1.6]).toEqual([-1.6, true]);
  await type(page, "Number of agents", 4);
  expect((await json(page)).report.optimum).toHaveLength(8);
});
