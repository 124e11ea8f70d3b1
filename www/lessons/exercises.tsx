/** A lesson's prediction and its challenge. */

import type { Challenge, Control, Dial, Prediction } from "../generated/types.ts";
import { Parameters } from "../ui/parameters.tsx";
import { Phrase } from "../ui/prose.tsx";
import type { Marks, Values } from "./marking.ts";

interface PredictProps {
  prediction: Prediction;
  /** From 0. */
  guess?: number;
  marks?: Marks;
  onGuess: (option: number) => void;
}

export function Predict({ prediction: { question, options, why }, guess, marks, onGuess }: PredictProps) {
  const isTold = guess !== undefined && marks !== undefined;
  const truth = options[marks?.outcome ?? -1]?.text ?? "None of these";
  return (
    <section class="exercise" aria-label="Predict">
      <h3>Predict</h3>
      <p>
        <Phrase text={question} />
      </p>
      <div class="group wrapping">
        {options.map(({ text }, index) => (
          <button
            key={index}
            type="button"
            class={isTold && index === marks.outcome ? "true" : ""}
            aria-pressed={index === guess}
            onClick={() => onGuess(guess ?? index)}
          >
            {text}
          </button>
        ))}
      </div>
      <p role="status">
        {isTold && (
          <>
            {marks.outcome === guess ? <b class="good">Right.</b> : <b>The run says: “{truth}”.</b>}{" "}
            <Phrase text={why} />
          </>
        )}
      </p>
    </section>
  );
}

function controlOf({ sets, label, symbol, range }: Dial): Control {
  const plain = { name: sets, label, symbol, help: "", only_with: null, rare: false, fixed: false };
  if ("options" in range) return { ...plain, domain: { kind: "choice", options: range.options } };
  const { low, high, scale } = range;
  const slider = { low, high, logarithmic: scale === "logarithmic" };
  return { ...plain, domain: { kind: scale === "whole" ? "count" : "number", min: low, max: high, slider } };
}

interface AttemptProps {
  challenge: Challenge;
  values: Values;
  /** None until it has been tried. */
  marks?: Marks;
  onChange: (values: Values) => void;
}

export function Attempt({ challenge: { task, controls, moral }, values, marks, onChange }: AttemptProps) {
  const shown = { ...Object.fromEntries(controls.map(({ sets, start }) => [sets, start])), ...values };
  return (
    <section class="exercise" aria-label="Challenge">
      <h3>Challenge</h3>
      <p>
        <Phrase text={task} />
      </p>
      <Parameters
        controls={controls.map(controlOf)}
        values={shown}
        onChange={(name, value) => Array.isArray(value) || onChange({ ...shown, [name]: value })}
      />
      <p role="status">
        {marks && (marks.shortfall ? <b>Not yet. </b> : <b class="good">Solved. </b>)}
        {marks && (marks.shortfall ?? <Phrase text={moral} />)}
      </p>
    </section>
  );
}
