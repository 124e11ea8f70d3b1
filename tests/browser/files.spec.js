import { existsSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import {
  button,
  drop,
  expect,
  field,
  fromMenu,
  json,
  open,
  STILL,
  saved,
  THESIS,
  TRACKING,
  test,
  type,
  unfold,
  verdicts,
} from "./helpers.js";

test.use(STILL);

const OWN = { problem: { kind: "formulas", agents: ["x^2 + y^2", "x^2 + y^2"] } };

test("pasted formulas are read, and a sum brings a dimension", async ({ page }) => {
  await open(page, OWN);
  await type(page, "Formula of agent 1", String.raw`\frac{1}{2}\left(x-4\right)^{2}`);
  await type(page, "Formula of agent 2", "0.5*np.sum((x - 2)**2)");
  await type(page, "Dimension", 4);
  const { optimum } = (await json(page)).report;
  expect(optimum.map((value) => value.toFixed(6))).toEqual(["3.000000", "2.000000", "2.000000", "2.000000"]);
});

test("one formula serves fifty agents", async ({ page }) => {
  await open(page, OWN);
  await page.getByLabel("One formula for all").check();
  await type(page, "Formula of every agent", "(x - i)^2 + (y - n)^2");
  await type(page, "Number of agents", 50);
  const { optimum } = (await json(page)).report;
  expect(optimum.map((value) => value.toFixed(6))).toEqual(["25.500000", "50.000000"]);
});

test("a dropped edge list becomes the graph, with its names as text, and can be read otherwise", async ({
  page,
}) => {
  await open(page, THESIS);
  await drop(page, {
    "cities.csv": "source,target\nOslo,<i>Ulm</i>\n<i>Ulm</i>,Bonn\nBonn,Oslo\nBonn,Graz\nGraz,Rom",
  });
  await expect(page.getByText("with 5 nodes and 5 two-way links")).toBeVisible();
  await expect(button(page, "Agent 2, <i>Ulm</i>")).toBeVisible();
  await button(page, "Read it otherwise…").click();
  await field(page, "Links").selectOption("yes");
  await button(page, "Done").click();
  await expect(button(page, "Link from 4 to 5")).toBeAttached();
  await fromMenu(page, "Export");
  // FrODO's weights are uniform, and Rom hears only Graz.
  expect(String((await saved(page, "The weights W, as CSV")).bytes)).toMatch(/\n0,0,0,0.5,0.5\n$/);
  const { bytes } = await saved(page, "The graph's links, as GraphML");
  await open(page, OWN);
  await drop(page, { "again.graphml.gz": gzipSync(bytes) });
  await expect(button(page, "Agent 5, Rom")).toBeVisible();
});

test("a graph file that is refused leaves the scenario as it was", async ({ page }) => {
  await open(page, THESIS);
  await drop(page, { "signed.edges": "1 2 -1\n2 3 1" });
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("cannot be negative");
  await expect(field(page, "Number of agents")).toHaveValue("4");
  await page.getByLabel("Use the file's weights").uncheck();
  await expect(field(page, "Number of agents")).toHaveValue("3");
});

test("the controls offer a directed random graph, and take a percentage", async ({ page }) => {
  await open(page, { problem: { kind: "preset", name: "ill-conditioned", agents: 8 } });
  await field(page, "Graph").selectOption("random");
  await unfold(page, "Weights and options");
  await page.getByLabel("Directed").check();
  await type(page, "Link chance, as a number", "57%");
  expect((await json(page)).scenario.network).toMatchObject({ directed: true, probability: 0.57 });
});

test("a table's gaps are filled on request, and rows can be held out", async ({ page }) => {
  const rows = Array.from(
    { length: 40 },
    (_, row) => `${row % 9 ? row : "NA"} ${row % 3 ? "day" : "night"} ${row > 17}`,
  );
  await open(page, THESIS);
  await drop(page, { "study.txt.gz": gzipSync(`hours group passed\n${rows.join("\n")}`) });
  await field(page, "Missing cells").selectOption("mean");
  await button(page, "Fit").click();
  await expect(page.getByText(`mean: 5 in "hours"`)).toBeVisible();
  await unfold(page, "Testing, batches and missing cells");
  await type(page, "Held out, as a number", "25%");
  await expect(page.getByText("of 10 held-out rows right")).toBeVisible();
});

for (const [name, rows] of Object.entries({
  heart_scale: "270",
  a9a: "32,561",
  "penguins.csv": "333",
  "titanic.csv": "712",
})) {
  test(`${name} opens with a drop and one click`, async ({ page }) => {
    const path = `../shared/reference/data/${name}`;
    test.skip(!existsSync(path), "needs ../shared/reference");
    await open(page, THESIS);
    await drop(page, { [name]: readFileSync(path) });
    await button(page, "Fit").click();
    await expect(page.getByText(`of ${rows} rows right`)).toBeVisible({ timeout: 60_000 });
    await expect(verdicts(page)).toHaveCount(3);
  });
}

test("a formula that passes through fewer dimensions as it is typed loses no coordinate", async ({
  page,
}) => {
  const start = { kind: "points", points: [[1, 2, 3]] };
  await open(page, {
    problem: { kind: "formula", formula: "x^2 + y^2 + x3", agents: 2 },
    start,
    stop: { rounds: 3 },
  });
  for (const text of ["x^2 + y^2 + x", "x^2 + y^2 +", "x^2"])
    await field(page, "Formula of every agent").fill(text);
  await type(page, "Formula of every agent", "x^2 + y^2 + x3^2");
  expect((await json(page)).scenario).toMatchObject({ start, problem: { formula: "x^2 + y^2 + x3^2" } });
  await button(page, "Undo").click();
  await expect(field(page, "Formula of every agent")).toHaveValue("x^2 + y^2 + x3");
});

test("a graph that is read another way keeps the agents that the first reading dropped", async ({ page }) => {
  const agents = ["x^2", "(x-1)^2", "(x-2)^2", "(x-3)^2"];
  await open(page, { problem: { kind: "formulas", agents } });
  await drop(page, { "small.edges": "from to\na b" });
  await expect(field(page, "Number of agents")).toHaveValue("2");
  await button(page, "Read it otherwise…").click();
  await field(page, "First row").selectOption("no");
  await expect(field(page, "Number of agents")).toHaveValue("4");
  await button(page, "Done").click();
  expect((await json(page)).scenario.problem.agents).toEqual(agents);
});

test("any file that is not Unicode is read with a note", async ({ page }) => {
  const scenario = { version: 1, problem: { kind: "formulas", agents: ["(x - 1)²"] } };
  const files = {
    "old.json": JSON.stringify(scenario),
    "old.rule": `# Zoë's\n${TRACKING}`,
    "old.m": `% Zoë's\n${readFileSync("tests/triangle.m", "utf8")}`,
    "old.edges": "Köln Ulm\nUlm Bonn",
  };
  for (const [name, text] of Object.entries(files)) {
    await open(page, THESIS);
    await page.reload();
    await expect(verdicts(page).first()).toBeVisible();
    await drop(page, { [name]: Buffer.from(text, "latin1") });
    await expect(page.getByText("It is not Unicode, and is read as windows-1252.")).toContainText(name);
  }
  await expect(button(page, "Agent 1, Köln")).toBeVisible();
});

test("a gzipped scenario opens", async ({ page }) => {
  const scenario = { version: 1, problem: { kind: "formulas", agents: ["(x - 1)^2", "(x - 5)^2"] } };
  await open(page, THESIS);
  await drop(page, { "two.json.gz": gzipSync(JSON.stringify(scenario)) });
  await expect(field(page, "Number of agents")).toHaveValue("2");
  expect((await json(page)).scenario).toMatchObject(scenario);
});

test("a workbook's totals row is skipped with a note, and a column that may be an index is named", async ({
  page,
}) => {
  await open(page, THESIS);
  await drop(page, { "totals.xlsx": readFileSync("tests/tables/totals.xlsx") });
  await expect(page.getByRole("dialog")).toContainText(/12 rows\..*other rows: row 14 \("Total"\)/);
  await expect(page.getByRole("columnheader", { name: /dose/ })).toContainText("may be an index");
});
