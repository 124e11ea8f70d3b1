import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { Background } from "../../core/background.ts";
import type { Contenders } from "../../generated/types.ts";
import { work } from "../../state/work.ts";

/** The methods whose needs the scenario meets, and why the others are left out, once a worker has told. */
export function useContenders(): Contenders | undefined {
  const contenders = useSignal<Contenders | undefined>(undefined);
  useEffect(() => {
    const worker = new Background();
    worker
      .ask((service) => service.contenders(JSON.stringify(work.peek().scenario)))
      .then((answer) => {
        contenders.value = answer;
        worker.retire();
      });
    return () => worker.retire();
  }, []);
  return contenders.value;
}
