/** Named work in the browser's store. Each piece has a key of its own, and holds what a link does. */

import { useSignal } from "@preact/signals";
import { core, withEngine } from "../core/module.ts";
import { messageOf } from "../core/notice.ts";
import { saveBackup } from "../shell/backup.ts";
import { activeTimeline, linkState, open } from "../shell/links.ts";
import { saveWork } from "../shell/save-work.ts";
import { STORE_PREFIX } from "../state/remembered.ts";
import { Dialog } from "../ui/dialog.tsx";
import { IconButton } from "../ui/icon.tsx";

/** The number is the version of the format. */
const PREFIX = `${STORE_PREFIX}saved/1/`;

function names(): string[] {
  try {
    return Object.keys(localStorage)
      .filter((key) => key.startsWith(PREFIX))
      .map((key) => key.slice(PREFIX.length))
      .sort();
  } catch {
    return [];
  }
}

export function SavedDialog({ onClose }: { onClose: () => void }) {
  const [name, list, mistake] = [useSignal(""), useSignal(names()), useSignal("")];
  const trying = async (failure: string, act: () => unknown) => {
    try {
      await act();
      mistake.value = "";
    } catch (error) {
      const isStore = error instanceof DOMException;
      mistake.value = `${failure}: ${!isStore ? messageOf(error) : error.name === "QuotaExceededError" ? "this browser's store is full" : "this browser's store is disabled"}. Your work is still on the page.`;
    }
    list.value = names();
  };
  const wanted = name.value.trim();
  const save = (event: Event) => {
    event.preventDefault();
    trying("It was not saved", () =>
      localStorage.setItem(PREFIX + wanted, JSON.stringify(linkState(activeTimeline().round.value))),
    );
  };
  const bring = (saved: string) =>
    trying("It cannot be opened", async () => {
      await withEngine(() =>
        open(core((wasm) => wasm.checkState(localStorage.getItem(PREFIX + saved) ?? ""))),
      );
      onClose();
    });
  return (
    <Dialog title="Saved in this browser" onClose={onClose}>
      <div class="sheet-form">
        <form class="group" onSubmit={save}>
          <input
            type="text"
            aria-label="Name"
            placeholder="A name for what is on show"
            value={name.value}
            onInput={(event) => {
              name.value = event.currentTarget.value;
            }}
          />
          <button type="submit" class="primary" disabled={!wanted}>
            {list.value.includes(wanted) ? "Replace" : "Save"}
          </button>
        </form>
        {mistake.value && (
          <p class="mistake" role="alert">
            {mistake.value}{" "}
            <button type="button" onClick={saveWork}>
              Save it as a file
            </button>
          </p>
        )}
        <ul class="saved" aria-label="Saved work">
          {list.value.map((saved) => (
            <li key={saved} class="group">
              <button type="button" onClick={() => bring(saved)}>
                {saved}
              </button>
              <IconButton
                icon="close"
                label={`Delete ${saved}`}
                onClick={() =>
                  confirm(`Delete “${saved}”?`) &&
                  trying("It was not deleted", () => localStorage.removeItem(PREFIX + saved))
                }
              />
            </li>
          ))}
        </ul>
        <p class="hint">
          Browsers may clear what a site has saved, and Safari does so after a week without a visit. One file
          can hold all of it, with your lessons and progress. Drop that file on the page to bring them back.
        </p>
        <button type="button" onClick={() => trying("It was not saved", saveBackup)}>
          Save everything as one file
        </button>
      </div>
    </Dialog>
  );
}
