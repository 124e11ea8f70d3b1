import { readdirSync, readFileSync } from "node:fs";
import {
  arrive,
  button,
  drop,
  expect,
  field,
  fromMenu,
  open,
  STILL,
  saved,
  THESIS,
  test,
  type,
  verdicts,
} from "./helpers.js";

test.use(STILL);

const current = (page) => page.getByRole("navigation", { name: "Views" }).locator("[aria-current=page]");

test("Help says what FrODO is, has every page of the manual, and none of its links is dead", async ({
  page,
}) => {
  await arrive(page);
  await button(page, "Help and about").click();
  const article = page.getByRole("dialog").getByRole("article");
  await expect(article).toContainText(
    /stands for Fractional Order Distributed Optimization.*How to cite.*Licences/s,
  );
  const pages = await page.locator('.manual nav a[href^="#"]').all();
  expect(pages).toHaveLength(readdirSync("docs").filter((name) => name.endsWith(".md")).length);
  const [places, wanted] = [new Set(), new Set()];
  for (const link of pages) {
    await link.click();
    const own = await link.getAttribute("href");
    places.add(own);
    for (const anchor of await article
      .locator("[data-anchor]")
      .evaluateAll((all) => all.map((one) => one.dataset.anchor)))
      places.add(`${own}/${anchor}`);
    for (const href of await article
      .locator('a[href^="#"]')
      .evaluateAll((all) => all.map((one) => one.getAttribute("href"))))
      wanted.add(href);
  }
  expect(wanted.size).toBeGreaterThan(20);
  for (const href of await page
    .locator(".term a")
    .evaluateAll((all) => all.map((one) => one.getAttribute("href"))))
    wanted.add(href);
  expect([...wanted].filter((href) => !places.has(href))).toEqual([]);
});

test("a term opens its row of the glossary, here and in a new tab", async ({ page, openAfresh }) => {
  await arrive(page);
  const term = page.getByRole("link", { name: "mixing rate σ" });
  const other = await openAfresh(await term.evaluate(({ href }) => href));
  await term.click();
  for (const one of [page, other])
    await expect(one.locator(".sought", { hasText: "spectral gap" })).toBeInViewport();
});

test("the picker searches, and marks what suits the scenario", async ({ page }) => {
  await open(page, { ...THESIS, network: { kind: "directed-ring" } });
  await button(page, "Add method").click();
  await expect(page.getByRole("region", { name: "Recommended" }).getByRole("button")).toContainText([
    "Push-pull",
    "Push-DIGing",
  ]);
  await field(page, "Search the methods").fill("r");
  await expect(button(page, "Push-pull")).toContainText("Suits this scenario");
  await expect(button(page, "FrODO")).toContainText("may stop short");
  await expect(button(page, "NIDS")).toContainText("undirected");
  await field(page, "Search the methods").fill("cadmm");
  await expect(button(page, "Push-pull")).toHaveCount(0);
  await page.keyboard.press("Enter");
  await expect(page.getByRole("article", { name: "C-ADMM" })).toBeVisible();
});

test("Back and Forward move between views and lessons, and undo no edit", async ({ page }) => {
  await arrive(page);
  await button(page, "New here? Start with lesson 1").click();
  await page.getByRole("button", { name: /^Next/ }).click();
  await button(page, "Explore").click();
  await type(page, "Step size α, as a number", 0.25);
  await page.goBack();
  await expect(field(page, "Lesson")).toHaveValue("2");
  await page.goBack();
  await expect(field(page, "Lesson")).toHaveValue("1");
  await page.goBack();
  await expect(current(page)).toHaveText("Explore");
  await expect(field(page, "Step size α, as a number")).toHaveValue("0.25");
  await page.goForward();
  await expect(current(page)).toHaveText("Lessons");
});

test("the switch for dark outlasts a reload", async ({ page }) => {
  await arrive(page);
  await fromMenu(page, "Dark colours");
  await page.reload();
  await expect(page.locator("html")).toHaveCSS("background-color", "rgb(20, 24, 31)");
  await fromMenu(page, "Light colours");
  await expect(page.locator("html")).toHaveCSS("background-color", "rgb(254, 254, 253)");
});

test("all saved work is one file, which another browser takes in without losing its own", async ({
  page,
  openAfresh,
}) => {
  const keep = async (one, name) => {
    await fromMenu(one, "Saved in this browser…");
    await type(one, "Name", name);
  };
  await open(page, THESIS);
  await keep(page, "mine");
  await expect(page.getByRole("dialog")).toContainText("Browsers may clear");
  const { name, bytes } = await saved(page, "Save everything as one file");
  const other = await openAfresh(process.env.SITE);
  await keep(other, "mine");
  await button(other, "Close").click();
  await drop(other, { [name]: bytes });
  await expect(other.getByText("was restored")).toBeVisible();
  await fromMenu(other, "Saved in this browser…");
  await expect(button(other, "mine")).toBeVisible();
  await button(other, "mine (from the file)").click();
  await expect(verdicts(other)).toContainText("converged in 175 rounds");
});

test("a backup of version 1 brings back saved work, a lesson, a draft and progress", async ({ page }) => {
  await arrive(page);
  await drop(page, { "backup.json": readFileSync("tests/formats/backup-v1.json") });
  await expect(page.getByText("was restored, with 1 piece")).toBeVisible();
  await button(page, "Lessons").click();
  await expect(field(page, "Lesson").locator("option").nth(1)).toContainText("✓");
  await field(page, "Lesson").selectOption({ label: "Half the way" });
  await button(page, "Write a lesson").click();
  await expect(field(page, "Title")).toHaveValue("A draft");
});

test("work that the browser cannot keep is announced while there is time to save it", async ({ page }) => {
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("refused", "QuotaExceededError");
    };
  });
  await open(page, { problem: { kind: "data", table: "a,b\n1,0\n2,1\n3,0\n4,1", label: "b", agents: 2 } });
  await expect(page.getByRole("alert")).toContainText("a reload would lose it");
  expect(String((await saved(page, "Save it as a file")).bytes)).toContain("4,1");
});

test("a backup's rule comes back beside another of its title, and only once", async ({ page }) => {
  const rules = (text) => JSON.stringify([{ title: "My rule", text }]);
  await arrive(page);
  for (const [index, text] of ["round: x = x", "round: x = -x", "round: x = -x"].entries()) {
    await drop(page, {
      [`${index}.json`]: JSON.stringify({ version: 1, stored: { "rules/1": rules(text) } }),
    });
    await expect(page.getByText(`${index}.json was restored`)).toBeVisible();
  }
  await button(page, "Add method").click();
  await expect(page.getByRole("button", { name: /^My rule/ })).toHaveText([
    /^My rule(?! \()/,
    /^My rule \(2\)/,
  ]);
});
