// The app is imported late so that a failure to load the engine can be put into words.
const root = document.getElementById("app");

/** In milliseconds. */
const PATIENCE = 12_000;

function say(text: string): boolean {
  const splash = root?.querySelector(":scope > p.splash");
  const reload = Object.assign(document.createElement("button"), {
    textContent: "Reload",
    onclick: () => location.reload(),
  });
  splash?.setAttribute("role", "alert");
  splash?.replaceChildren(`${text} `, reload);
  return Boolean(splash);
}

const timer = setTimeout(
  () => say("The playground is still loading. The connection may be slow, or may block its engine."),
  PATIENCE,
);
try {
  if (typeof WebAssembly !== "object")
    throw new Error("WebAssembly is turned off, as it is in Lockdown Mode");
  const { mount } = await import("./app.tsx");
  if (root) await mount(root);
} catch (error) {
  const cause = error instanceof Error ? error.message : String(error);
  if (!say(`The playground could not start: ${cause}. It needs its files, and a browser from 2024 or later.`))
    throw error;
} finally {
  clearTimeout(timer);
}

export {};
