/** WebKitGTK, by plain WebDriver, on a display of its own. Playwright drives only a WebKit of its own making. */

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { expect } from "@playwright/test";

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

function miniBrowser() {
  const listed = String(execFileSync("dpkg", ["-S", "MiniBrowser"]));
  return listed.match(/\/\S*MiniBrowser$/m)[0];
}

/** `use` gets functions that run a script, move the mouse, take a screenshot and go to an address. */
export async function inWebKit(use) {
  const display = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", "1600x1100x24", "-nolisten", "tcp"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const [[number], port] = [await once(display.stdout, "data"), await freePort()];
  const env = { ...process.env, DISPLAY: `:${String(number).trim()}`, LIBGL_ALWAYS_SOFTWARE: "1" };
  const driver = spawn("WebKitWebDriver", ["--host=127.0.0.1", `--port=${port}`], {
    env,
    stdio: "ignore",
    detached: true,
  });
  const ask = async (path, body) => {
    const response = await fetch(
      `http://127.0.0.1:${port}${path}`,
      body && { method: "POST", body: JSON.stringify(body) },
    );
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  };
  try {
    await expect(() => ask("/status")).toPass({ timeout: 20_000 });
    const options = { binary: miniBrowser(), args: ["--automation"] };
    const { sessionId } = await ask("/session", {
      capabilities: { alwaysMatch: { "webkitgtk:browserOptions": options } },
    });
    const command = (path, body) => ask(`/session/${sessionId}${path}`, body);
    await command("/window/rect", { x: 0, y: 0, width: 1366, height: 810 });
    await use({
      goto: (url) => command("/url", { url }),
      evaluate: (script, ...args) =>
        command("/execute/sync", { script: `return (${script})(...arguments)`, args }),
      mouse: (...actions) => command("/actions", { actions: [{ type: "pointer", id: "mouse", actions }] }),
      screenshot: async () => Buffer.from(await command("/screenshot"), "base64"),
    });
  } finally {
    // The browser and its helpers are in the driver's group.
    process.kill(-driver.pid, "SIGKILL");
    display.kill();
  }
}
