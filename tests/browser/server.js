import { once } from "node:events";
import { createServer } from "node:http";
import sirv from "sirv";

const FOLDER = "/courses/frodo/";

/** Serves dist/ from a sub-path, as a static host would, on a free port. */
export default async function serve() {
  const files = sirv("dist", { dev: true });
  const server = createServer((request, response) => {
    // Somebody else's page, to embed the site in.
    if (/(course\.html|favicon\.ico)$/.test(request.url))
      return response.writeHead(200, { "content-type": "text/html" }).end();
    if (!request.url.startsWith(FOLDER)) return response.writeHead(404).end();
    request.url = request.url.slice(FOLDER.length - 1);
    files(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  process.env.SITE = `http://127.0.0.1:${server.address().port}${FOLDER}`;
  return () => {
    server.closeAllConnections();
    server.close();
  };
}
