import { useLayoutEffect, useRef } from "preact/hooks";
import temml from "temml";

/** Typesets TeX that the core wrote. Users' own text never comes through here. */
export function Tex({ tex, wraps }: { tex: string; wraps?: boolean }) {
  const element = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    if (!element.current) return;
    try {
      temml.render(tex, element.current, { throwOnError: true, wrap: wraps ? "tex" : "none" });
    } catch {
      element.current.textContent = "(too long to typeset)";
    }
  }, [tex]);
  return <span class={wraps ? "tex wraps" : "tex"} ref={element} />;
}
