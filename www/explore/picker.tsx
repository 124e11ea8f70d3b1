/** All methods, to search and add. Each says whether it suits the present scenario. */

import { useSignal } from "@preact/signals";
import { isHandheld } from "../core/device.ts";
import { catalog } from "../core/module.ts";
import type { Limit, MethodEntry } from "../generated/types.ts";
import { work } from "../state/work.ts";
import { Dialog } from "../ui/dialog.tsx";
import { useContenders } from "./tuning/contenders.ts";

const plain = (text: string) => text.toLowerCase().replace(/[-–]/g, "");

function matches({ kind, title, family, summary }: MethodEntry, query: string): boolean {
  const text = plain([kind, title, family, summary, kind.replaceAll("-", " ")].join(" "));
  return plain(query)
    .split(/\s+/)
    .every((word) => text.includes(word));
}

function Fit({ reason, limit }: { reason?: string; limit: Limit }) {
  const isComplete = work.value.scenario.network.kind === "complete";
  const isExact = limit === "the optimum" || (limit === "the optimum, on a complete graph" && isComplete);
  if (reason) return <span class="fit near">{reason}</span>;
  return isExact ? (
    <span class="fit good">✓ Suits this scenario</span>
  ) : (
    <span class="fit">It runs here, but may stop short of the optimum.</span>
  );
}

export function Picker({ onPick, onClose }: { onPick: (kind: string) => void; onClose: () => void }) {
  const [query, contenders] = [useSignal(""), useContenders()];
  const reasons = new Map(contenders?.left_out);
  const found = catalog.methods.filter((entry) => matches(entry, query.value));
  const pickBest = (event: Event) => {
    event.preventDefault();
    const best = found.find(({ title }) => plain(title).startsWith(plain(query.value.trim()))) ?? found[0];
    if (best && query.value.trim()) onPick(best.kind);
  };
  const choice = ({ kind, title, summary, limit }: MethodEntry) => (
    <button
      key={kind}
      type="button"
      aria-label={title}
      aria-describedby={`about-${kind}`}
      onClick={() => onPick(kind)}
    >
      <b>{title}</b>
      <span id={`about-${kind}`}>
        {summary} {contenders && <Fit reason={reasons.get(kind)} limit={limit} />}
      </span>
    </button>
  );
  return (
    <Dialog title="Add a method to the race" onClose={onClose}>
      <form class="search" onSubmit={pickBest}>
        <input
          type="text"
          aria-label="Search the methods"
          placeholder="Search: tracking, directed, Newton…"
          autofocus={!isHandheld()}
          value={query.value}
          onInput={(event) => {
            query.value = event.currentTarget.value;
          }}
        />
      </form>
      {found.length === 0 && <p role="status">No method has all of those words.</p>}
      {[...Map.groupBy(found, ({ family }) => family)].map(([family, entries]) => (
        <section key={family} class="picker" aria-label={family}>
          <h3>{family}</h3>
          {entries.map(choice)}
        </section>
      ))}
    </Dialog>
  );
}
