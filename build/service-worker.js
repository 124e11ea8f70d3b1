/**
 * Keeps one whole build for use offline. A newer build waits until the page lets it take over, so
 * that a page never mixes the files of two. The build puts `BUILD` before this text.
 */

// Several copies of the site can share one host.
const PREFIX = `frodo ${self.registration.scope} `;
const CODE = PREFIX + BUILD.version;
const IMAGES = `${PREFIX}mnist`;

self.addEventListener("install", (event) => {
  // Only the page itself can be stale in the browser's own cache.
  const requests = BUILD.files.map(
    (file) => new Request(file, { cache: file === "./" ? "reload" : "default" }),
  );
  event.waitUntil(caches.open(CODE).then((cache) => cache.addAll(requests)));
});

self.addEventListener("message", () => self.skipWaiting());

/** Another tab may still run an older build, and ask for its files. */
async function tidy() {
  const tabs = await self.clients.matchAll({ type: "window", includeUncontrolled: true });
  if (tabs.filter(({ url }) => url.startsWith(self.registration.scope)).length > 1) return;
  const isOld = (name) => name.startsWith(PREFIX) && name !== CODE && name !== IMAGES;
  await Promise.all((await caches.keys()).filter(isOld).map((name) => caches.delete(name)));
}

self.addEventListener("activate", (event) => event.waitUntil(tidy().then(() => self.clients.claim())));

/** On the user's own machine, another program may take over the port. */
async function isReplaced() {
  if (!["127.0.0.1", "localhost"].includes(location.hostname)) return false;
  const response = await fetch(location.href, { cache: "no-store" }).catch(() => undefined);
  return response && !(await response.text()).startsWith("const BUILD");
}

async function answer(event, path) {
  if (event.request.mode === "navigate" && (await isReplaced())) {
    await self.registration.unregister();
    return fetch(event.request);
  }
  const isImage = path.startsWith("mnist/");
  const cache = await caches.open(isImage ? IMAGES : CODE).catch(() => undefined);
  const kept = await cache?.match(path === "" || path === "index.html" ? "./" : path, { ignoreVary: true });
  // An asset's name is a digest of its contents, so any build's copy will do.
  const older = () =>
    path.startsWith("assets/") ? caches.match(path, { ignoreVary: true }).catch(() => {}) : undefined;
  const response = kept ?? (await older()) ?? (await fetch(event.request));
  if (isImage && !kept && response.ok) event.waitUntil(cache?.put(path, response.clone()).catch(() => {}));
  return response;
}

self.addEventListener("fetch", (event) => {
  const [address] = event.request.url.split(/[?#]/);
  if (event.request.method === "GET" && address.startsWith(self.registration.scope)) {
    event.respondWith(answer(event, address.slice(self.registration.scope.length)));
  }
});
