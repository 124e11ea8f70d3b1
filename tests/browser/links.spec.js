import {
  button,
  centre,
  drag,
  expect,
  field,
  json,
  linkTo,
  open,
  pixels,
  runInBrowser,
  seek,
  share,
  THESIS,
  test,
  type,
  verdicts,
} from "./helpers.js";

test("a link gives the same bits in a fresh context, mid-run edits included", async ({
  page,
  openAfresh,
}) => {
  await open(page, {
    problem: { kind: "preset", name: "crossed-valleys" },
    methods: [{ kind: "frodo" }, { kind: "nesterov" }],
  });
  const [x, y] = await centre(button(page, "Start of all agents"));
  await drag(page, [x, y], [x + 70, y - 130]);
  await drag(page, await centre(button(page, "Agent 1")), await centre(button(page, "Agent 3")));
  await expect(field(page, "Graph")).toHaveValue("edges");
  await seek(page, 20);
  await field(page, "When edits apply").selectOption("live");
  await type(page, "Memory gain β, as a number", 0.05);
  await expect(field(page, "Round")).toHaveValue("20");
  await seek(page, 35);
  await field(page, "Formula of agent 2").fill("cosh(x - 1) + y^2");
  await button(page, "Agent 5").press("Delete");
  await seek(page, 50);
  const original = await json(page);
  expect(original.scenario.events.map(({ round, kind }) => `${round} ${kind}`)).toEqual([
    "21 parameters",
    "36 objective",
    "36 leave",
  ]);
  expect(original.scenario.methods[0]).toEqual({ kind: "frodo" });

  const copy = await openAfresh(await share(page));
  await expect(field(copy, "Round")).toHaveValue("50");
  await expect(field(copy, "Memory gain β, as a number")).toHaveValue("0.05");
  const opened = await json(copy);
  expect(opened.report).toEqual(original.report);
  expect(opened.scenario.methods[0]).toMatchObject(original.report.runs[0].parameters);
  expect(await runInBrowser(copy, opened.scenario)).toEqual(original.report);
});

test("a link reproduces the controller", async ({ page, openAfresh }) => {
  await open(page);
  await button(page, "Controller").click();
  await page.getByRole("radio", { name: "Brown" }).check();
  await page.getByRole("radio", { name: "Closed" }).check();
  await type(page, "Seed", 42);
  await seek(page, 777);
  const copy = await openAfresh(await share(page));
  await expect(field(copy, "Round")).toHaveValue("777");
  const plots = (page) =>
    Promise.all([0, 1, 2, 3].map((index) => pixels(page.locator(".figures canvas").nth(index))));
  await expect(async () => expect(await plots(copy)).toEqual(await plots(page))).toPass();
  await expect(copy.getByRole("list", { name: "Controllers" })).toContainText("variance");
});

test("reloading straight after an edit keeps it, the round and the undo history", async ({ page }) => {
  await open(page);
  await seek(page, 12);
  await type(page, "Step size α, as a number", 0.3);
  await page.reload();
  await expect(field(page, "Step size α, as a number")).toHaveValue("0.3");
  await expect(field(page, "Round")).toHaveValue("12");
  await button(page, "Undo").click();
  await expect(field(page, "Step size α, as a number")).toHaveValue("0.8");
});

test("a slow reload keeps the last edit, though it began at the address before it", async ({ page }) => {
  await open(page, THESIS);
  await seek(page, 12);
  await expect(page).toHaveURL(/#v2=/);
  await page.route(process.env.SITE, (route) => setTimeout(() => route.continue(), 1500));
  const reloaded = page.waitForEvent("load");
  await field(page, "Step size α, as a number").evaluate((input) => {
    input.value = "0.3";
    input.dispatchEvent(new Event("change"));
    location.reload();
  });
  await reloaded;
  await expect(field(page, "Step size α, as a number")).toHaveValue("0.3");
});

test("a link pasted into an open tab opens, and a bad one changes nothing", async ({ page }) => {
  await open(page);
  await page.goto(linkTo({ problem: { kind: "formulas", agents: ["(x - 7)^2"] } }));
  await expect(field(page, "Formula of agent 1")).toHaveValue("(x - 7)^2");
  const good = await share(page);
  const bad = [
    [good.slice(0, -9), "damaged"],
    [
      linkTo({ ...THESIS, methods: [{ kind: "frodo", memory: 1e9 }] }),
      "memory length (memory): expected a whole number",
    ],
    [linkTo({ ...THESIS, "<img src=x>": 1 }), 'unknown field "<img src=x>"'],
  ];
  for (const [address, cause] of bad) {
    await page.goto(address);
    await expect(page.getByRole("alert")).toContainText(cause);
    await expect(field(page, "Formula of agent 1")).toHaveValue("(x - 7)^2");
  }
  await page.reload();
  await expect(field(page, "Formula of agent 1")).toHaveValue("(x - 7)^2");
});

test("heavy work waits for a click, shows its progress, and can be cancelled", async ({ page }) => {
  const problem = { kind: "preset", name: "ill-conditioned", agents: 400 };
  const link = linkTo({ problem, network: { kind: "grid" }, stop: { rounds: 10_000_000, tolerance: 0 } });
  // Opening it a second time is no click either.
  for (const _ of [1, 2]) {
    await page.goto(link);
    await expect(page).toHaveURL(/#v2=/);
  }
  await expect(page.getByText("This is a large run")).toBeVisible();
  await expect(verdicts(page)).toHaveCount(0);
  await button(page, "Run it").click();
  await expect(verdicts(page)).toContainText("running");
  await expect(page.getByRole("progressbar")).toBeVisible();
  await button(page, "Cancel").click();
  await expect(page.getByText("The computation was stopped")).toBeVisible();
  await button(page, "Rosenbrock").click();
  await expect(page.locator(".caption")).toContainText("2 agents");
});

test("after a crash the scenario is kept, and a new worker runs it", async ({ page }) => {
  await open(page, THESIS);
  await seek(page, 5);
  for (const worker of page.workers()) {
    await worker.evaluate(() => {
      TextEncoder.prototype.encodeInto = () => {
        throw new WebAssembly.RuntimeError("unreachable");
      };
      TextDecoder.prototype.decode = TextEncoder.prototype.encodeInto;
    });
  }
  await type(page, "Memory length T, as a number", 1);
  await expect(page.getByRole("alert")).toContainText("your work is safe");
  await button(page, "Run it").click();
  await expect(verdicts(page)).toContainText("converged in 515 rounds");
});
