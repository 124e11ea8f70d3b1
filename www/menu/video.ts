/** Films Explore's picture while its timeline runs from the start to the end. */

import { methodTitles } from "../explore/edits/methods.ts";
import { frame, timeline } from "../explore/run.ts";
import { css, faded, seriesColour, theme } from "../state/theme.ts";
import { work } from "../state/work.ts";
import { imageOf, overlayOf } from "./figure.ts";

const SECONDS = 8;

function caption(context: CanvasRenderingContext2D): void {
  const { paper, ink, font } = theme.value;
  const lines = [
    `round ${frame.value?.round ?? 0}`,
    ...methodTitles(work.value.scenario.methods)
      .slice(0, 12)
      .map((title) => `● ${title}`),
  ];
  context.font = `15px ${font}`;
  context.fillStyle = css(faded(paper, 0.85));
  context.fillRect(44, 10, 190, 10 + 21 * lines.length);
  lines.forEach((line, row) => {
    context.fillStyle = css(row ? seriesColour(row - 1) : ink);
    context.fillText(line, 54, 31 + 21 * row);
  });
}

/** `onProgress` gets the share that is done, and returns whether to go on. If it does not, there is no film. */
export async function film(
  surface: HTMLElement,
  onProgress: (share: number) => boolean,
): Promise<Blob | undefined> {
  const mimeType = ["video/webm", "video/mp4"].find((type) =>
    globalThis.MediaRecorder?.isTypeSupported(type),
  );
  const [width = 0, height = 0] = [surface.clientWidth, surface.clientHeight].map(
    (side) => 2 * Math.round(side / 2),
  );
  const canvas = Object.assign(document.createElement("canvas"), { width: 2 * width, height: 2 * height });
  const context = canvas.getContext("2d");
  if (!mimeType || !context) throw new Error("This browser cannot record video");
  context.scale(2, 2);
  const [overlay, before, chunks] = [
    await imageOf(overlayOf(surface)),
    timeline.position.value,
    [] as Blob[],
  ];
  const recorder = new MediaRecorder(canvas.captureStream(30), { mimeType, videoBitsPerSecond: 5e6 });
  recorder.ondataavailable = ({ data }) => chunks.push(data);
  const stopped = new Promise((resolve) => recorder.addEventListener("stop", resolve));

  timeline.seek(0);
  await new Promise((resolve) => setTimeout(resolve, 200));
  recorder.start();
  let [share, goesOn] = [0, true];
  for (const began = performance.now(); share < 1 && goesOn; goesOn = onProgress(share)) {
    share = (performance.now() - began) / (1000 * SECONDS);
    // Slowly at first, where the most happens, and with a second's rest at the end.
    timeline.seek(timeline.last.value * Math.min(1, (share * SECONDS) / (SECONDS - 1)) ** 2.5);
    context.fillStyle = css(theme.value.paper);
    context.fillRect(0, 0, width, height);
    for (const layer of [...surface.querySelectorAll("canvas"), overlay])
      context.drawImage(layer, 0, 0, width, height);
    caption(context);
    await new Promise((resolve) => setTimeout(resolve, 25));
  }
  recorder.stop();
  await stopped;
  timeline.seek(before);
  return goesOn ? new Blob(chunks, { type: mimeType }) : undefined;
}
