/** What is on show. Links carry it, but it is no part of any run, and is not undone. */

import { signal } from "@preact/signals";
import type { Measure, View } from "../generated/types.ts";

/** Left, bottom, right, top. */
export type Bounds = [number, number, number, number];

export const view = signal<View>("explore");
export const measure = signal<Measure>("error");
/** The part of the plane that the user chose to see. Without one, the picture frames itself. */
export const chosenBounds = signal<Bounds | undefined>(undefined);
/** The agent whose own objective is shown, from 0. */
export const selectedAgent = signal<number | undefined>(undefined);
/** Whether edits apply from this round on, rather than from the start. */
export const editsAreLive = signal(false);
/** By agent, formulas that are half typed and do not parse yet. */
export const drafts = signal<Record<number, string>>({});
