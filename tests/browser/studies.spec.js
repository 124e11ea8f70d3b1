import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import {
  ASKEW,
  button,
  centre,
  drop,
  expect,
  field,
  fixture,
  frodo,
  json,
  linkTo,
  open,
  STILL,
  share,
  THESIS,
  test,
  type,
  verdictOf,
} from "./helpers.js";

test.use(STILL);

const progress = (page) => page.getByRole("region", { name: "Progress" }).getByRole("status");
const rows = (page) => page.getByRole("region", { name: "Statistics" }).getByRole("row");
const findings = (page) => page.getByRole("table", { name: "Printed and computed" }).getByRole("row");

async function choose(page, question) {
  await open(page);
  await button(page, "Studies").click();
  await button(page, question).click();
}

async function saved(page) {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, "Save results").click()]);
  return JSON.parse(readFileSync(await file.path(), "utf8"));
}

test("one click sets a paper's figures beside ours, which are the command line's on any number of workers", async ({
  page,
}) => {
  await choose(page, "Starts on the unit circle");
  await expect(findings(page).nth(1)).toHaveText(/FrODO, with α\/4427 ± 145\d+ ± \d+Agrees/);
  await expect(findings(page).nth(4)).toHaveText(/printed α427 ± 145\d+ ± \d+Differs/);
  await expect(page.getByText("Why it differs.")).toBeVisible();
  const { trials, groups } = frodo(["study", "frodo-circle"]);
  expect((await saved(page)).trials).toEqual(trials);
  // The capped runs are counted, and the test is against FrODO.
  const { converged, unfinished, spread } = groups[2];
  expect(unfinished).toBeGreaterThan(10);
  await expect(rows(page).nth(3)).toContainText(`${spread.mean.toFixed(1)} ± `);
  await expect(rows(page).nth(3).getByRole("cell").nth(4)).toHaveText(String(unfinished));
  await expect(rows(page).nth(3).getByRole("cell").nth(2)).toHaveText(String(converged));
  await expect(rows(page).nth(3).getByRole("cell").nth(6)).toHaveText(/e−\d\d/);

  await field(page, "Workers").selectOption("1");
  await type(page, "Samples", 99);
  await expect(progress(page)).toHaveText("594 of 594 runs");
  expect((await saved(page)).trials).toEqual(trials.slice(0, 198));
});

test("a point opens its run in Explore, by keyboard and by mouse", async ({ page }) => {
  await choose(page, "Does the start matter?");
  await expect(progress(page)).toHaveText("1,200 of 1,200 runs");
  await button(page, "Runs: choose one with the arrow keys").focus();
  for (const key of ["ArrowDown", "ArrowDown", "ArrowRight"]) await page.keyboard.press(key);
  const [, rounds] = (await page.getByRole("tooltip").textContent()).match(/Heavy Ball.*: (\d+), converged/);
  await page.keyboard.press("Enter");
  await expect(verdictOf(page, "One-step memory")).toContainText(`converged in ${rounds} rounds`);

  await button(page, "Undo").click();
  await button(page, "Studies").click();
  await expect(rows(page)).toHaveCount(13);
  await button(page, "Runs: choose one with the arrow keys").press("ArrowDown");
  await page.mouse.move(...(await centre(page.locator(".spot"))));
  const [, least] = (await page.getByRole("tooltip").textContent()).match(/FrODO.*: (\d+), converged/);
  await page.mouse.click(...(await centre(page.locator(".spot"))));
  await expect(verdictOf(page, "FrODO")).toContainText(`converged in ${least} rounds`);
});

test("a scenario becomes a study, whose sweeps give curves and maps, and which travels in a link", async ({
  page,
  openAfresh,
}) => {
  await open(page, { ...ASKEW, stop: { rounds: 1000 } });
  await button(page, "Study").click();
  await expect(progress(page)).toHaveText("30 of 30 runs");
  await type(page, "Samples", 2);
  await field(page, "Sweep…").selectOption("beta");
  await type(page, "Memory gain β, to", 3);
  await expect(page.getByRole("img", { name: /against Memory gain β/ })).toBeVisible();
  await expect(rows(page).last().getByRole("cell").nth(3)).toHaveText("2");
  await field(page, "Sweep…").selectOption("memory");
  await type(page, "Memory length T, values", "1 10 100");
  await expect(progress(page)).toHaveText("48 of 48 runs");
  await expect(page.getByRole("img", { name: /FrODO: median/ })).toBeVisible();

  await type(page, "Memory length T, values", "1 0");
  await expect(page.getByRole("alert")).toContainText(
    "memory 0: method 1, memory length (memory): expected a whole number",
  );
  const other = await openAfresh(await share(page));
  await expect(progress(other)).toHaveText("48 of 48 runs");
  expect(await saved(other)).toEqual(await saved(page));
});

test("a long study shows partial results, can be cancelled and taken up again, and waits in a link", async ({
  page,
  openAfresh,
}) => {
  await choose(page, "Rosenbrock's curved valley");
  await type(page, "Samples", 5000);
  await button(page, "Run").click();
  await expect(rows(page).nth(1)).toContainText("±");
  await button(page, "Cancel").click();
  await expect(button(page, "Go on")).toBeVisible();
  const before = (await saved(page)).trials.length;
  await button(page, "Go on").click();
  await expect.poll(async () => (await saved(page)).trials.length).toBeGreaterThan(before);
  await button(page, "Cancel").click();
  const other = await openAfresh(await share(page));
  await expect(other.getByText("waits for you to press Run")).toBeVisible();
});

test("saved results open again, shards add up, and a damaged file changes nothing", async ({ page }) => {
  // Too heavy to start by itself, so whatever is shown comes from the files.
  const shard = (part) =>
    frodo(["study", "frodo-rosenbrock", "--samples", "5000", "--shard", `${part}/2500`]);
  const [first, third] = [shard(1), shard(3)];
  await open(page);
  await drop(page, { "1.json": JSON.stringify(first), "3.json": JSON.stringify(third) });
  await expect(page.getByText("3.json gave the results of 6 runs.")).toBeVisible();
  await expect(progress(page)).toHaveText("12 of 15,000 runs");
  await expect(button(page, "Go on")).toBeVisible();
  const named = new Set();
  const picker = page.locator(".picker-layer");
  for (let run = 0; run < 4; run++) {
    await picker.press("ArrowRight");
    named.add((await picker.getAttribute("aria-label")).match(/sample (\d+)/)[1]);
  }
  expect([...named].sort()).toEqual(["1", "2", "5", "6"]);

  await drop(page, {
    "1.json": JSON.stringify(first),
    "bad.json": JSON.stringify({ ...first, trials: [{ trial: 0 }] }),
  });
  await expect(page.getByRole("alert")).toContainText(/bad.json was not opened.*trial.*from 1 to 5,?000/);
  expect((await saved(page)).trials).toEqual([...first.trials, ...third.trials]);

  const stored = fixture("formats/results-v1.json");
  await drop(page, { "old.json": JSON.stringify(stored) });
  await expect(progress(page)).toHaveText("16 of 16 runs");
  // Each run keeps all that was stored, and gains the count of rounds that follows from it.
  const { hold } = stored.study.scenario.stop;
  const counted = (run) => ({ ...run, lasting: run.settled && Math.max(run.rounds, run.settled + hold - 1) });
  const expected = stored.trials.map((trial) => ({ ...trial, runs: trial.runs.map(counted) }));
  expect((await saved(page)).trials.slice(0, 4)).toEqual(expected);
});

test("results of a streamed file open without it, and say why their runs cannot be shown", async ({
  page,
}) => {
  const stored = fixture("formats/results-v1-file.json");
  await open(page);
  await drop(page, { "large.json": JSON.stringify(stored) });
  await expect(progress(page)).toHaveText("1 of 1 run");
  expect(await saved(page)).toMatchObject(stored);
  await button(page, "Runs: choose one with the arrow keys").press("ArrowDown");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("alert")).toContainText(
    "6000 rows and 5000 features, which only the command line reads",
  );
});

test("samples come from a table, and an ambiguous one asks", async ({ page }) => {
  await choose(page, "Does the start matter?");
  const upload = (text) =>
    page
      .locator("main input[type=file]")
      .setInputFiles({ name: "mine.csv", mimeType: "text/csv", buffer: Buffer.from(text, "utf16le") });
  await upload("\ufeffalpha;beta;lambda;memory\r\n1.000;0;0;90\r\n");
  await expect(page.getByRole("alert")).toContainText(
    'row 2, column 1 ("alpha"): "1.000" could be 1 or 1000',
  );
  await field(page, "Decimal mark").selectOption("no");
  await expect(page.getByText("A table of 1 sample")).toBeVisible();
  await upload("\ufeffalpha;beta;lambda;memory\r\n0,8;0,4;0,15;90\r\n");
  await expect(findings(page).nth(1)).toContainText("175 against 35 rounds");
});

test("Tune gives each method the same budget, and the race then stays converged as promised", async ({
  page,
}) => {
  await page.goto(
    linkTo({ ...THESIS, methods: [...THESIS.methods, { kind: "momentum" }], stop: { hold: 200 } }),
  );
  await button(page, "Tune").click();
  await expect(field(page, "60 runs")).toBeChecked();
  await expect(button(page, "Race with these")).toBeVisible();
  const cells = await page
    .getByRole("dialog")
    .getByRole("cell", { name: /^\d+ rounds$/ })
    .allTextContents();
  const [before, after, , momentum] = cells.map((text) => Number.parseInt(text, 10));
  // With a hold of 2, the reference has 260.
  expect(before).toBe(260 + 198);
  expect(after).toBeLessThan(before);
  await button(page, "Race with these").click();
  expect((await json(page)).report.runs.map((run) => run.rounds)).toEqual([after, momentum]);
});

test("a checkbox whose change is refused goes back", async ({ page }) => {
  const sweeps = [{ kind: "range", set: "faults.loss", low: 0, high: 0.2, steps: 2 }];
  await open(page);
  await drop(page, {
    "study.json": JSON.stringify({ version: 1, scenario: { version: 1, ...THESIS }, samples: 1, sweeps }),
  });
  await page.getByRole("checkbox", { name: "log" }).click();
  await expect(page.getByRole("alert")).toContainText("That change was not made");
  await expect(page.getByRole("checkbox", { name: "log" })).not.toBeChecked();
});

test("a gzipped study runs, and its swept seeds are shown and exported in full", async ({ page }) => {
  const sweeps = [{ kind: "values", set: "seed", values: [12345, 20240131] }];
  const study = { version: 1, scenario: { version: 1, ...THESIS }, sweeps };
  await open(page);
  await drop(page, { "seeds.json.gz": gzipSync(JSON.stringify(study)) });
  await expect(progress(page)).toHaveText("2 of 2 runs");
  await expect(rows(page).nth(2)).toContainText("20240131");
  await button(page, "Export").click();
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Every run of the study, as CSV").click(),
  ]);
  expect(readFileSync(await file.path(), "utf8")).toMatch(/\n1,1,12345,.*\n2,1,20240131,/s);
});

test("two resume files that were joined open as results", async ({ page }) => {
  const lines = [1, 3].flatMap((part) => {
    const { study, trials } = frodo([
      "study",
      "frodo-rosenbrock",
      "--samples",
      "5000",
      "--shard",
      `${part}/2500`,
    ]);
    return [{ study, trials: [] }, ...trials].map((record) => `${JSON.stringify(record)}\n`);
  });
  await open(page);
  await drop(page, { "saved.jsonl.gz": gzipSync(lines.join("")) });
  await expect(progress(page)).toHaveText("12 of 15,000 runs");
});
