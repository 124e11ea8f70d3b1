import { once } from "node:events";
import { createServer } from "node:http";
import sirv from "sirv";

const FOLDER = "/courses/frodo/";

/** Serves dist/ from a sub-path, as a static host would, on a free port. Below it, in served/, is what `cargo xtask serve` builds. */
export default async function serve() {
  const [published, served] = ["dist", "target/site"].map((folder) => sirv(folder, { dev: true }));
  const server = createServer((request, response) => {
    // Somebody else's page, to embed the site in.
    if (/(course\.html|favicon\.ico)$/.test(request.url))
      return response.writeHead(200, { "content-type": "text/html" }).end();
    if (!request.url.startsWith(FOLDER)) return response.writeHead(404).end();
    const isServed = request.url.startsWith(`${FOLDER}served/`);
    request.url = request.url.slice(FOLDER.length + (isServed ? "served/".length : 0) - 1);
    (isServed ? served : published)(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  process.env.SITE = `http://127.0.0.1:${server.address().port}${FOLDER}`;
  return () => {
    server.closeAllConnections();
    server.close();
  };
}
