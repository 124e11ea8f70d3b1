// The app is imported late so that a failure to load the engine can be put into words.
const root = document.getElementById("app");
try {
  const { mount } = await import("./app.tsx");
  if (root) await mount(root);
} catch (error) {
  const splash = root?.querySelector(".splash");
  const cause = error instanceof Error ? error.message : String(error);
  if (!splash) throw error;
  splash.textContent = `The playground could not start: ${cause}. Reload the page, in a browser from 2024 or later.`;
}

export {};
