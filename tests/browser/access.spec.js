import Axe from "@axe-core/playwright";
import {
  arrive,
  button,
  expect,
  field,
  fromMenu,
  open,
  STILL,
  test,
  VIEWS,
  verdicts,
  visit,
} from "./helpers.js";

async function expectNoViolation(page, place) {
  const { violations } = await new Axe({ page }).analyze();
  expect
    .soft(
      violations.map(
        ({ id, nodes }) =>
          `${id}: ${nodes
            .slice(0, 4)
            .map(({ html }) => html.slice(0, 150))
            .join(" ")}`,
      ),
      place,
    )
    .toEqual([]);
  expect
    .soft(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth), place)
    .toBeLessThanOrEqual(0);
}

const SCREENS = {
  "a desktop": {},
  "a dark phone": { viewport: { width: 390, height: 844 }, hasTouch: true, colorScheme: "dark" },
};

for (const [screen, options] of Object.entries(SCREENS)) {
  test.describe(`on ${screen}`, () => {
    test.use({ ...options, ...STILL });

    test("axe finds nothing in any view, and none is wider than the screen", async ({ page }) => {
      test.slow();
      await arrive(page);
      for (const view of Object.keys(VIEWS).sort())
        await visit(page, view).then(() => expectNoViolation(page, view));
      for (const workload of ["Pass or fail", "Power grid", "Robots"]) {
        await button(page, workload).click();
        await expect(verdicts(page).first()).toContainText(/converged|biased|limit/);
        await expectNoViolation(page, workload);
      }
    });

    test("axe finds nothing in the dialogs, the explanation or the surface", async ({ page }) => {
      test.slow();
      await arrive(page);
      const dialogs = [
        () => button(page, "Export").click(),
        ...["Add method", "Examples", "Help and about"].map((name) => () => button(page, name).click()),
        ...["Saved in this browser…", "Link for a class…"].map((name) => () => fromMenu(page, name)),
      ];
      for (const show of dialogs) {
        await show();
        await expectNoViolation(page, await page.getByRole("dialog").getAttribute("aria-label"));
        await page.keyboard.press("Escape");
      }
      for (const [mode, part] of [
        ["Pin", ".offer"],
        ["Share", ".qr"],
        ["Explain this round", ".explanation li"],
        ["3-D", ".relief"],
      ]) {
        await button(page, mode).click();
        await page.locator(part).first().waitFor();
        await expectNoViolation(page, mode);
        await page.keyboard.press("Escape");
      }
      await button(page, "Lessons").click();
      await button(page, "Write a lesson").click();
      await page.getByRole("button", { name: /^Start from/ }).click();
      await expectNoViolation(page, "Write a lesson");
    });
  });
}

test("with reduced motion, a run shows its end and does not play, and the chart is given in words", async ({
  page,
}) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await open(page);
  await expect(field(page, "Round")).toHaveValue("775");
  await expect(button(page, "Play")).toBeVisible();
  await expect(page.getByRole("img", { name: /^Error by round/ })).toHaveAttribute(
    "aria-description",
    /Gradient descent goes from 1.5 at 0 to 0.00\d+ at 775/,
  );
});

test("the Tab key reaches every control of every view", async ({ page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await open(page);
  for (const view of Object.keys(VIEWS).sort()) {
    await page.getByRole("navigation").getByRole("button", { name: view }).press("Enter");
    await expect(page.getByRole("main")).toContainText(VIEWS[view]);
    const count = await page.evaluate(() => {
      // Arrow keys move within a group of radio buttons.
      const controls = document.querySelectorAll(
        "main :is(button, select, summary, input:not([type=radio]), :checked:not(option), [role=button], div[role=application])",
      );
      window.unreached = new Set(
        [...controls].filter(
          (control) => control.checkVisibility({ visibilityProperty: true }) && !control.matches(":disabled"),
        ),
      );
      document.addEventListener("focusin", ({ target }) => window.unreached.delete(target));
      return window.unreached.size;
    });
    for (let press = 0; press < count + 25; press++) await page.keyboard.press("Tab");
    const left = await page.evaluate(() =>
      [...window.unreached]
        .filter((control) => control.isConnected && !control.matches(":disabled"))
        .map((control) => control.outerHTML.slice(0, 120)),
    );
    expect.soft(left, view).toEqual([]);
  }
});
