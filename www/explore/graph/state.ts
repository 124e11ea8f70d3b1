import { signal } from "@preact/signals";

export const TOOLS = { both: "link, cut", one: "one-way", move: "move" };

/** What dragging from an agent does. */
export const tool = signal<keyof typeof TOOLS>("both");

/** The two agents whose link is being edited, from 0. */
export const selectedLink = signal<[number, number] | undefined>(undefined);
