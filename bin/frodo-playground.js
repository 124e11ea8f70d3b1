#!/usr/bin/env node
/** Serves the built page to this machine alone. */

import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import sirv from "sirv";

const USAGE =
  "Usage: frodo-playground [--port NUMBER]\nServes the playground on this machine, at port 8080 or else any free one.";

function fail(cause) {
  console.error(`frodo-playground: ${cause}\n${USAGE}`);
  process.exit(2);
}

function readOptions() {
  try {
    return parseArgs({ options: { port: { type: "string" }, help: { type: "boolean", short: "h" } } }).values;
  } catch (error) {
    return fail(error.message);
  }
}

const { port, help } = readOptions();
if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65536))
  fail(`--port: expected a number up to 65535, but found "${port}"`);
if (help) {
  console.log(USAGE);
} else {
  const server = createServer(sirv(fileURLToPath(new URL("../dist", import.meta.url)), { etag: true }));
  server.on("listening", () =>
    console.log(`The playground is at http://127.0.0.1:${server.address().port}/`),
  );
  server.on("error", (error) =>
    error.code === "EADDRINUSE" && port === undefined ? server.listen(0, "127.0.0.1") : fail(error.message),
  );
  server.listen(Number(port ?? 8080), "127.0.0.1");
}
