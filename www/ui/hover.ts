import { hoveredAgent } from "../state/screen.ts";

/** Handlers for anything that stands for an agent. While the pointer is on it, that agent is lit everywhere. */
export function lighting(agent: number | undefined) {
  const light = (next: number | undefined) => () => {
    hoveredAgent.value = next;
  };
  return { onPointerEnter: light(agent), onPointerLeave: light(undefined) };
}
