/** Eight short lessons: something to read, to predict and to try, beside a live figure. */

import { signal, useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { attempt } from "../core/notice.ts";
import { openScenario } from "../explore/open.ts";
import type { RunReport, Setting, Settings } from "../generated/types.ts";
import { lessonNumber } from "../state/screen.ts";
import { Segments, Select } from "../ui/fields.tsx";
import { Parameters } from "../ui/parameters.tsx";
import { Tex } from "../ui/tex.tsx";
import { CONDITIONING, CONSENSUS, MEMORY, STABILITY } from "./basics.ts";
import { LessonFigure } from "./figure.tsx";
import type { Lesson } from "./lesson.ts";
import { CIRCUITS, FEDERATED_LEARNING, HEALING, TOPOLOGY } from "./networks.ts";
import { lessonRuns, lessonTimeline } from "./run.ts";

const LESSONS = [CONSENSUS, CONDITIONING, MEMORY, STABILITY, TOPOLOGY, HEALING, CIRCUITS, FEDERATED_LEARNING];

const solved = signal<Lesson[]>([]);

export function LessonsView() {
  const lesson = LESSONS[lessonNumber.value - 1] ?? CONSENSUS;
  return <LessonPage key={lesson.title} lesson={lesson} />;
}

function goTo(number: number): void {
  lessonNumber.value = number;
  scrollTo(0, 0);
}

function Prose({ text }: { text: string }) {
  const part = (piece: string) =>
    piece[0] === "$" ? (
      <Tex tex={piece.slice(1, -1)} />
    ) : piece.startsWith("**") ? (
      <b>{piece.slice(2, -2)}</b>
    ) : (
      piece
    );
  return <p>{text.split(/(\$.+?\$|\*\*.+?\*\*)/).map(part)}</p>;
}

type Part = "lesson" | "prediction" | "challenge";

function LessonPage({ lesson }: { lesson: Lesson }) {
  const { title, text, scenario, prediction, challenge } = lesson;
  const part = useSignal<Part>("lesson");
  const guess = useSignal<number | undefined>(undefined);
  const values = useSignal<Settings>(
    Object.fromEntries(challenge.controls.map(([{ name }, first]) => [name, first])),
  );
  const changes = { lesson: {}, prediction: prediction.change, challenge: challenge.change(values.value) };
  const jsonOf = (of: Part) => JSON.stringify({ version: 1, ...scenario, ...changes[of] });

  // The runs of each part that has been shown. Only those of the present settings count.
  const known = useRef(new Map<string, RunReport[]>()).current;
  const latest = lessonRuns.output.value;
  if (latest) known.set(latest.json, latest.report.runs);
  const [before, after, tried] = (["lesson", "prediction", "challenge"] as const).map((of) =>
    known.get(jsonOf(of)),
  );
  const json = jsonOf(before ? part.value : "lesson");
  useEffect(() => lessonRuns.follow(json), [json]);

  const outcome =
    before && after && guess.value !== undefined ? prediction.outcome(after, before) : undefined;
  const shortfall = tried?.[0] ? challenge.shortfall(tried[0]) : "";
  useEffect(() => {
    if (shortfall === undefined) solved.value = [...solved.value, lesson];
  }, [shortfall]);

  const show = (next: Part) => {
    part.value = next;
  };
  const predict = (option: number) => {
    [guess.value, part.value] = [option, "prediction"];
  };
  const adjust = (name: string, value: Setting) => {
    [values.value, part.value] = [{ ...values.value, [name]: value }, "challenge"];
    requestAnimationFrame(() => requestAnimationFrame(() => lessonTimeline.seek(Infinity)));
  };
  const number = lessonNumber.value;
  const titles = Object.fromEntries(
    LESSONS.map((one, index) => [
      index + 1,
      `${index + 1}. ${one.title}${solved.value.includes(one) ? " ✓" : ""}`,
    ]),
  );
  return (
    <main class="lessons">
      <article class="lesson">
        <Select<string>
          label="Lesson"
          value={String(number)}
          options={titles}
          onChange={(next) => goTo(Number(next))}
        />
        <h2>{title}</h2>
        {text.map((paragraph) => (
          <Prose key={paragraph} text={paragraph} />
        ))}
        <section class="exercise" aria-label="Predict">
          <h3>Predict</h3>
          <p>{prediction.question}</p>
          <div class="group wrapping">
            {prediction.options.map((option, index) => (
              <button
                key={option}
                type="button"
                class={index === outcome ? "true" : ""}
                aria-pressed={index === guess.value}
                onClick={() => predict(guess.value ?? index)}
              >
                {option}
              </button>
            ))}
          </div>
          <p role="status">
            {outcome !== undefined && (
              <>
                <b class={outcome === guess.value ? "good" : ""}>
                  {outcome === guess.value
                    ? "Right."
                    : `The run says: ${prediction.options[outcome]?.toLowerCase()}.`}
                </b>{" "}
                {prediction.why}
              </>
            )}
          </p>
        </section>
        <section class="exercise" aria-label="Challenge">
          <h3>Challenge</h3>
          <p>{challenge.task}</p>
          <Parameters
            controls={challenge.controls.map(([control]) => control)}
            values={values.value}
            onChange={adjust}
          />
          <p role="status">
            {shortfall === undefined ? (
              <>
                <b class="good">Solved.</b> {challenge.moral}
              </>
            ) : (
              shortfall && (
                <>
                  <b>Not yet.</b> {shortfall}
                </>
              )
            )}
          </p>
        </section>
        {number < LESSONS.length && (
          <button type="button" class="primary" onClick={() => goTo(number + 1)}>
            Next: {LESSONS[number]?.title}
          </button>
        )}
      </article>
      <section class="stage" aria-label="Figure">
        <div class="group spread">
          <Segments<Part>
            label="On show"
            value={part.value}
            options={{
              lesson: "Example",
              ...(guess.value !== undefined && { prediction: "Prediction" }),
              challenge: "Challenge",
            }}
            onChange={show}
          />
          <button type="button" class="quiet" onClick={() => attempt(() => openScenario(json))}>
            Take it further
          </button>
        </div>
        <LessonFigure take={part.value} name={lesson.name} />
      </section>
    </main>
  );
}
