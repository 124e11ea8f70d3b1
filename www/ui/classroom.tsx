import type { ComponentChildren } from "preact";
import type { Part } from "../generated/types.ts";
import { classroom, isHidden, isLocked } from "../state/classroom.ts";

/** Controls that a teacher's link can lock or hide. */
export function Lockable({ part, children }: { part: Part; children: ComponentChildren }) {
  if (isHidden(part)) return null;
  return isLocked(part) ? (
    <fieldset class="locked" disabled>
      {children}
    </fieldset>
  ) : (
    children
  );
}

export function Assignment() {
  const { title, instructions } = classroom.value ?? {};
  if (!title && !instructions) return null;
  return (
    <aside class="assignment" aria-label="Instructions">
      {title && <h2>{title}</h2>}
      {instructions && <p>{instructions}</p>}
    </aside>
  );
}
