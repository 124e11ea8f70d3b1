/** The views. All but Explore are downloaded when they are first opened. */

import { signal, useSignalEffect } from "@preact/signals";
import type { FunctionComponent } from "preact";
import { ExploreView } from "./explore/view.tsx";
import type { View } from "./generated/types.ts";
import { activeTimeline } from "./state/links.ts";
import { view } from "./state/screen.ts";

export const VIEWS: Record<View, { title: string; load: () => Promise<FunctionComponent> }> = {
  explore: { title: "Explore", load: async () => ExploreView },
  controller: {
    title: "Controller",
    load: async () => (await import("./controller/view.tsx")).ControllerView,
  },
  stability: { title: "Stability", load: async () => (await import("./stability/view.tsx")).StabilityView },
  studies: { title: "Studies", load: async () => (await import("./studies/view.tsx")).StudiesView },
};

const loaded = signal<Partial<Record<View, FunctionComponent>>>({ explore: ExploreView });

export function switchTo(next: View): void {
  activeTimeline().playing.value = false;
  view.value = next;
  if (activeTimeline().position.value === 0) activeTimeline().autoplay();
}

function Unavailable() {
  return (
    <main class="splash">
      <p role="alert">This view could not be downloaded. Your work is safe, and stays through a reload.</p>
      <button type="button" onClick={() => location.reload()}>
        Reload
      </button>
    </main>
  );
}

export function ViewContent() {
  useSignalEffect(() => {
    const name = view.value;
    if (loaded.peek()[name]) return;
    VIEWS[name]
      .load()
      .catch(() => Unavailable)
      .then((content) => {
        loaded.value = { ...loaded.value, [name]: content };
      });
  });
  const Content = loaded.value[view.value];
  return Content ? <Content /> : <main class="splash">Loading…</main>;
}
