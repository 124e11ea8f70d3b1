import { writeFileSync } from "node:fs";
import { ASKEW, expect, linkTo, test, VIEWS } from "./helpers.js";
import { inWebKit } from "./webkit.js";

function press(name) {
  const found = [...document.querySelectorAll("button")].find(
    (one) => (one.ariaLabel ?? one.textContent) === name,
  );
  found?.click();
  return Boolean(found);
}

function centreOf(selector) {
  const { x, y, width, height } = document.querySelector(selector).getBoundingClientRect();
  return [Math.round(x + width / 2), Math.round(y + height / 2)];
}

/** The share of a box in a screenshot that is as light as the page. */
function lightShare(page, png, box) {
  return page.evaluate(
    async ([data, { x, y, width, height }]) => {
      const image = Object.assign(new Image(), { src: `data:image/png;base64,${data}` });
      await image.decode();
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      const parts = context.getImageData(x, y, width, height).data;
      return parts.filter((red, index) => index % 4 === 0 && red > 230).length / (parts.length / 4);
    },
    [png.toString("base64"), box],
  );
}

test("in Safari's engine every view works, roots are dots, sums wrap, and presenter mode drags true", async ({
  page,
}, info) => {
  test.skip(process.platform !== "linux", "WebKitGTK's driver is for Linux");
  test.slow();
  await inWebKit(async (webkit) => {
    const click = (name) => expect.poll(() => webkit.evaluate(press, name), name).toBe(true);
    const shows = (words) =>
      expect
        .poll(() => webkit.evaluate(() => document.querySelector("main")?.textContent ?? ""))
        .toMatch(words);
    const look = async (name) => {
      await page.waitForTimeout(700);
      const png = await webkit.screenshot();
      writeFileSync(info.outputPath(`${name}.png`), png);
      expect
        .soft(await webkit.evaluate(() => document.documentElement.scrollWidth - innerWidth), name)
        .toBeLessThanOrEqual(0);
      return png;
    };
    await webkit.goto(linkTo(ASKEW));
    for (const view of Object.keys(VIEWS)) {
      await click(view);
      await shows(VIEWS[view]);
      const png = await look(view);
      if (view === "Train") await click("Cancel");
      if (view !== "Stability") continue;
      const box = await webkit.evaluate(() =>
        document.querySelector(".roots circle").getBoundingClientRect().toJSON(),
      );
      expect.soft(await lightShare(page, png, box)).toBeGreaterThan(0.7);
    }

    await click("Explore");
    await click("Explain this round");
    await shows(/Average/);
    await look("Explanation");
    const overhang = () => {
      const rights = [...document.querySelectorAll(".explanation math")].map(
        (one) => one.getBoundingClientRect().right,
      );
      return Math.max(...rights) - document.querySelector(".explanation").getBoundingClientRect().right;
    };
    expect.soft(await webkit.evaluate(overhang)).toBeLessThanOrEqual(0);
    await click("Explain this round");

    await click("Presenter mode");
    await look("Presenter");
    const [x, y] = await webkit.evaluate(centreOf, ".handle");
    const to = (across, down) => ({ type: "pointerMove", x: x + across, y: y + down });
    await webkit.mouse(to(0, 0), { type: "pointerDown", button: 0 }, to(40, 30), to(90, 60), {
      type: "pointerUp",
      button: 0,
    });
    const miss = async () => {
      const at = await webkit.evaluate(centreOf, ".handle");
      return Math.hypot(at[0] - x - 90, at[1] - y - 60);
    };
    await expect.poll(miss).toBeLessThan(4);
  });
});
