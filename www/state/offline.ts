/** Has the browser keep the site, and offers a newer build once that has arrived whole. */

import { notice } from "../core/notice.ts";

/** The rest of the site is fetched only after the first view has had the connection to itself. */
const DELAY = 4000;

async function register(): Promise<void> {
  const registration = await navigator.serviceWorker.register("service-worker.js");
  let isOutdated = Boolean(navigator.serviceWorker.controller);
  // Another tab may have let the new build in, and then this one's files are gone.
  navigator.serviceWorker.addEventListener("controllerchange", () => {
    if (isOutdated) location.reload();
    isOutdated = true;
  });
  const offer = () => {
    const { waiting, active } = registration;
    if (!waiting || !active) return;
    const fix = { title: "Update", act: () => waiting.postMessage("take over") };
    notice.value = {
      text: "A new version of the playground is ready. Your work stays as it is.",
      fix,
      isCalm: true,
    };
  };
  const watch = () => registration.installing?.addEventListener("statechange", offer);
  registration.addEventListener("updatefound", watch);
  watch();
  offer();
}

export function keepForOffline(): void {
  // Where the browser's store is disabled, the page works as before, but only online.
  if (import.meta.env.MODE === "production") setTimeout(() => register().catch(() => {}), DELAY);
}
