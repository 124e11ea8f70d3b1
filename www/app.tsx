import { render } from "preact";
import { startRunning } from "./explore/run.ts";
import type { View } from "./generated/types.ts";
import { connectAddress } from "./state/address.ts";
import { acceptDrops } from "./state/files.ts";
import { attempt, notice } from "./state/notice.ts";
import { view } from "./state/screen.ts";
import { future, past, redo, undo } from "./state/work.ts";
import { IconButton } from "./ui/icon.tsx";
import { ShareButton } from "./ui/share.tsx";
import { switchTo, TableImport, VIEWS, ViewContent } from "./views.tsx";

function Header() {
  return (
    <header class="masthead">
      <h1>
        FrODO <span>playground</span>
      </h1>
      <nav aria-label="Views">
        {(Object.keys(VIEWS) as View[]).map((name) => (
          <button
            key={name}
            type="button"
            aria-current={view.value === name && "page"}
            onClick={() => switchTo(name)}
          >
            {VIEWS[name].title}
          </button>
        ))}
      </nav>
      <div class="actions">
        <IconButton icon="undo" label="Undo" disabled={past.value.length === 0} onClick={undo} />
        <IconButton icon="redo" label="Redo" disabled={future.value.length === 0} onClick={redo} />
        <ShareButton />
      </div>
    </header>
  );
}

function Notice() {
  const dismiss = () => {
    notice.value = undefined;
  };
  if (!notice.value) return null;
  const { text, remedy } = notice.value;
  return (
    <div class="notice" role="alert">
      <p>{text}</p>
      {remedy && (
        <button type="button" class="primary" onClick={() => attempt(remedy.act)}>
          {remedy.title}
        </button>
      )}
      <IconButton icon="close" label="Dismiss" onClick={dismiss} />
    </div>
  );
}

function App() {
  return (
    <>
      <Header />
      <ViewContent />
      <TableImport />
      <Notice />
    </>
  );
}

function onShortcut(event: KeyboardEvent): void {
  const isTyping = event.target instanceof Element && event.target.matches("textarea, input[type=text]");
  const key = event.key.toLowerCase();
  if (isTyping || !(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
  event.preventDefault();
  if (key === "y" || event.shiftKey) redo();
  else undo();
}

export async function mount(root: HTMLElement): Promise<void> {
  await connectAddress();
  startRunning();
  acceptDrops();
  addEventListener("keydown", onShortcut);
  root.replaceChildren();
  render(<App />, root);
}
