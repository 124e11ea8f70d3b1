/**
 * Keeps the address bar a link to the present work, and opens links that arrive there.
 *
 * The tab's own store covers what a link does not: the undo history, half-typed formulas, an edit
 * made just before a reload, and any work with the user's own data, which stays out of the address.
 */

import { effect } from "@preact/signals";
import { withEngine } from "../core/module.ts";
import { complain, notice } from "../core/notice.ts";
import type { LinkState } from "../generated/types.ts";
import { classroom } from "../state/classroom.ts";
import { holdsData, linkWithoutData, WITHOUT_DATA } from "../state/data.ts";
import { ANSWERS, addAnswers } from "../state/lessons.ts";
import { updateNow } from "../state/offline.ts";
import { drafts, editsAreLive } from "../state/screen.ts";
import * as tabStore from "../state/tab-store.ts";
import { checkedWork, future, gesture, past, type Work, work } from "../state/work.ts";
import { HELP, helpTopic } from "../ui/help-link.tsx";
import { connectHistory, isOwnEntry, openingLink } from "./history.ts";
import { activeTimeline, fragmentOf, linkState, open, openFragment } from "./links.ts";
import { saveWork } from "./save-work.ts";

const STORED_UNDO_STEPS = 20;
/** In milliseconds, for a large file to reach the vault. */
const VAULT_TIME = 3000;

/** The latest addresses before the present one. A slow reload comes back to the one at which it began. */
let earlier: string[] = [];

/** A link that could not be opened. It stays in the address until the work is edited. */
let refused: { fragment: string; beside: Work } | undefined;

const isLinkWaiting = () =>
  Boolean(linkWithoutData.value) || (refused?.fragment === location.hash && refused.beside === work.value);

interface Stored {
  /** The address that the tab had. If it still has it, this is a reload. */
  fragment: string;
  earlier?: string[];
  state: LinkState;
  parked: Work["parked"];
  past: Work[];
  future: Work[];
  drafts: Record<number, string>;
  editsAreLive: boolean;
}

function present(): LinkState {
  const { playing, round } = activeTimeline();
  return linkState(playing.value ? undefined : round.value);
}

function writeAddress(state: LinkState): void {
  if (isLinkWaiting()) return;
  let fragment = "";
  try {
    // Browsers keep addresses in their history, and may send that to other machines.
    if (!holdsData(state)) fragment = fragmentOf(state);
  } catch {
    // Too large for a link. Share says so, and a stale link would be worse than none.
  }
  if (fragment !== location.hash) earlier = [...earlier.slice(-3), location.hash];
  // The whole address, since a notebook's `blob:` address cannot be the base of a path.
  history.replaceState(history.state, "", fragment || location.href.replace(/#.*/, ""));
}

/** Returns whether the browser took it. */
function store(): boolean {
  const essentials = {
    parked: work.value.parked,
    // A link that still waits is to be opened again.
    fragment: isLinkWaiting() ? "" : location.hash,
    earlier: isLinkWaiting() ? [] : earlier,
    drafts: drafts.value,
    editsAreLive: editsAreLive.value,
  };
  const state = { ...linkState(activeTimeline().round.value), study: work.value.study?.study };
  return [STORED_UNDO_STEPS, 0].some((steps) => {
    const latest = (list: Work[]) => list.slice(Math.max(0, list.length - steps));
    const stored: Stored = { ...essentials, state, past: latest(past.value), future: latest(future.value) };
    return tabStore.write(stored, store);
  });
}

let hasWarned = false;

/** Safari on a phone never asks before a page is left, so the page says it while there is time. */
function warnOfLoss(): void {
  if (hasWarned || store()) return;
  hasWarned = true;
  const text = "This browser cannot keep this work, so a reload would lose it.";
  notice.value = { text, fix: { title: "Save it as a file", act: saveWork } };
}

function wasReloaded(): boolean {
  const [entry] = performance.getEntriesByType("navigation");
  return entry instanceof PerformanceNavigationTiming && entry.type === "reload";
}

/** Brings back what this tab held, and returns the address that it had. */
async function restore(): Promise<string | undefined> {
  try {
    const stored: Stored = await tabStore.read();
    const recheck = (list: Work[]) =>
      list.map((old) => ({
        ...checkedWork(old.scenario, old.automatic, old.controller, old.study?.study),
        parked: old.parked,
      }));
    await withEngine(() => {
      const [before, after] = [recheck(stored.past), recheck(stored.future)];
      open(stored.state);
      [work.value, past.value, future.value] = [{ ...work.value, parked: stored.parked }, before, after];
    });
    drafts.value = stored.drafts;
    editsAreLive.value = stored.editsAreLive;
    return wasReloaded() && stored.earlier?.includes(location.hash) ? location.hash : stored.fragment;
  } catch {
    return undefined;
  }
}

async function follow(fragment: string): Promise<void> {
  if (fragment.length <= 1) return;
  if (fragment.startsWith(HELP)) {
    helpTopic.value = new URLSearchParams(fragment.slice(1)).get("help") || "about";
    return;
  }
  if (fragment.startsWith(`#${ANSWERS}`)) return addAnswers(fragment);
  if (fragment.startsWith(WITHOUT_DATA)) {
    linkWithoutData.value = fragment;
    return;
  }
  try {
    await withEngine(() => openingLink(() => openFragment(fragment)));
    notice.value = undefined;
  } catch (error) {
    // A later release's link can fail in any way: by its version, a method or a field.
    refused = { fragment, beside: work.value };
    history.replaceState(history.state, "", fragment);
    complain(error, "This link cannot be opened, so nothing was changed");
    void updateNow().then((isComing) => {
      if (isComing)
        notice.value = { text: "This link may need a newer version, which is being opened…", isCalm: true };
    });
  }
}

export async function connectAddress(): Promise<void> {
  activeTimeline().autoplay();
  const restored = await restore();
  if (restored !== location.hash) {
    // The bare address is the way out of a teacher's link.
    classroom.value = undefined;
    await follow(location.hash);
  }
  if (restored === undefined) past.value = [];

  connectHistory();
  // By the time of the event, the address may have been written over with the present work.
  addEventListener("hashchange", (event) => isOwnEntry() || follow(new URL(event.newURL).hash));
  addEventListener("pagehide", store);
  // Work that neither the address nor the store holds would be lost, so the browser asks first, if it is one that does.
  addEventListener("beforeunload", (event) => location.hash || store() || event.preventDefault());
  document.addEventListener("visibilitychange", store);
  effect(() => {
    // Reading the state subscribes to all of it. During a drag that costs too much, and only the work changes.
    void [gesture.value ? work.value : present(), linkWithoutData.value];
    let timer = setTimeout(() => {
      writeAddress(present());
      if (!store() && !location.hash) timer = setTimeout(warnOfLoss, VAULT_TIME);
    }, 300);
    return () => clearTimeout(timer);
  });
}
