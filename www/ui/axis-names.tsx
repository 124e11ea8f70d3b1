import type { ComponentChildren } from "preact";

/** A plot between the names of its axes. */
export function AxisNames({ across, up, children }: Record<"across" | "up" | "children", ComponentChildren>) {
  return (
    <div class="phase-plane">
      <span class="axis-name up">{up}</span>
      {children}
      <span class="axis-name">{across}</span>
    </div>
  );
}
