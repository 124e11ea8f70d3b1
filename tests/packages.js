/**
 * Installs the project outside its checkout, as a user would, and uses what that gives.
 *
 * `tarball` packs the present dist/. `git` and `cargo` build the last commit from nothing, which takes minutes.
 */

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  copyFileSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

const ROOT = resolve(import.meta.dirname, "..");
const VERDICT = "converged in 175 rounds";

const executable = (name) => (process.platform === "win32" ? `${name}.exe` : name);

const PROGRAM = `import init, { type Contingency, run, type Scenario, Simulation } from "frodo-playground";
const scenario: Scenario = { version: 1, problem: { kind: "preset", name: "ill-conditioned" } };
// @ts-expect-error: the types know that a scenario needs a problem
const incomplete: Scenario = { version: 1 };
const grid: Scenario<Contingency> = { version: 1, problem: { kind: "power-grid", case: "", outages: [1, [2, 3], { generator: 2 }] } };
export const later = () => run(grid);
init().then(() => console.log(run(scenario).runs[0]?.verdict, new Simulation(scenario).snapshot().runs[0]?.status, incomplete.version));
`;

/** On Windows, npm and the packages' programs are batch files, which only a shell can start. */
function output(program, words, options) {
  const shell = process.platform === "win32" && program !== process.execPath;
  const quoted = (word) => (shell && /\s/.test(word) ? `"${word}"` : word);
  const stdio = ["ignore", "pipe", "inherit"];
  return execFileSync(quoted(program), words.map(quoted), { shell, stdio, encoding: "utf8", ...options });
}

async function npmPackage(folder, source, env) {
  const call = (program, ...words) => output(program, words, { cwd: folder, env });
  const tool = (name, ...words) => call(join(ROOT, "node_modules/.bin", name), ...words);
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  writeFileSync(join(folder, "main.ts"), PROGRAM);
  writeFileSync(join(folder, "index.html"), '<script type="module" src="./main.ts"></script>');
  copyFileSync(join(ROOT, "tests/pins/9b8f737/types.ts"), join(folder, "released.ts"));
  copyFileSync(join(ROOT, "tests/pins/25d9053/program.ts"), join(folder, "program.ts"));
  call("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...source);

  tool(
    "tsc",
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "--outDir",
    "typed",
    "main.ts",
    "released.ts",
    "program.ts",
  );
  assert.equal(call(process.execPath, "typed/program.js"), "the released program passes\n");
  assert.equal(call(process.execPath, "typed/main.js"), `${VERDICT} running 1\n`);
  tool("vite", "build", "--logLevel", "error");
  const [bundle] = readdirSync(join(folder, "dist/assets")).filter((name) => name.endsWith(".js"));
  // The bundle is for a page, and begins by asking it whether modules can be preloaded.
  const page = "data:text/javascript,globalThis.document={createElement:()=>({relList:{supports:()=>true}})}";
  assert.equal(
    call(process.execPath, "--import", page, join("dist/assets", bundle)),
    `${VERDICT} running 1\n`,
  );

  const installed = join(folder, "node_modules/frodo-playground");
  for (const name of ["THIRD-PARTY-NOTICES.txt", "frodo-playground.html"]) {
    const text = readFileSync(join(installed, "dist", name), "utf8");
    for (const part of ["nalgebra", "preact", "Mozilla Public License", "SIL OPEN FONT LICENSE", "LeCun"])
      assert.ok(text.includes(part), `${name} lacks the notice with ${part}`);
  }

  assert.match(call("npx", "--no", "--", "frodo-playground", "--help"), /^Usage: frodo-playground/);
  // Started directly, so that it is one process and can be stopped alike everywhere.
  const server = spawn(process.execPath, [join(installed, "bin/frodo-playground.js"), "--port", "0"], {
    env,
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    const [line] = await once(server.stdout, "data", { signal: AbortSignal.timeout(60_000) });
    const [address] = String(line).match(/http:\/\/127\.0\.0\.1:\d+\//);
    assert.match(await (await fetch(address)).text(), /<title>FrODO playground<\/title>/);
    for (const path of ["mnist/t10k-labels-idx1-ubyte.bin", "scenario.schema.json"])
      assert.ok((await fetch(address + path)).ok, path);
  } finally {
    server.kill();
    await once(server, "exit");
  }
}

const ROUTES = {
  tarball(folder) {
    const packed = output("npm", ["pack", "--silent", "--ignore-scripts", "--pack-destination", folder], {
      cwd: ROOT,
    });
    const name = packed.trim().split(/\r?\n/).at(-1);
    // Windows spells it "Path".
    const others = Object.fromEntries(
      Object.entries(process.env).filter(([key]) => key.toUpperCase() !== "PATH"),
    );
    const withoutRust = process.env.PATH.split(delimiter).filter(
      (part) => !existsSync(join(part, executable("rustup"))),
    );
    return npmPackage(folder, [`./${name}`], { ...others, PATH: withoutRust.join(delimiter) });
  },
  git: (folder) => npmPackage(folder, ["--allow-git=all", `git+${pathToFileURL(ROOT)}`], process.env),
  cargo(folder) {
    execFileSync(
      "cargo",
      ["install", "--quiet", "--locked", "--git", String(pathToFileURL(ROOT)), "--root", folder],
      { cwd: folder, stdio: "inherit" },
    );
    assert.deepEqual(readdirSync(join(folder, "bin")), [executable("frodo")]);
    assert.match(
      String(execFileSync(join(folder, "bin/frodo"), ["run", join(ROOT, "tests/scenarios/ring-bias.json")])),
      new RegExp(VERDICT),
    );
  },
};

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ROUTES)) {
  const folder = mkdtempSync(join(tmpdir(), "frodo-"));
  try {
    await ROUTES[name](folder);
    console.log(`${name}: works`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
