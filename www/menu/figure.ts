/** Turns a figure on the page, with its canvases, drawings and words, into one SVG or PNG. */

import { css, theme } from "../state/theme.ts";
import { zoomOf } from "../ui/canvas.ts";
import { drawings } from "../ui/drawings.ts";
import { make, sketched } from "./svg.ts";

const MARGIN = 14;
const LINE = 22;
const FONT = "Inter, Helvetica, Arial, sans-serif";
const NOT_PART =
  ".tooltip, .busy, .zoom, .corner-tools, .stage-tools, .activity, .offer, .message, .chart-cursor, .picker-layer, .drag-layer, .spot, .tex, select, input";
const PAINT = [
  "fill",
  "fill-opacity",
  "fill-rule",
  "stroke",
  "stroke-width",
  "stroke-dasharray",
  "stroke-linecap",
  "stroke-linejoin",
  "opacity",
  "paint-order",
  "vector-effect",
  "font-size",
  "font-weight",
  "text-anchor",
  "dominant-baseline",
];

/** Drawing programs do not know CSS's newer way to write a colour. */
function plain(value: string): string {
  return value.replace(/color\(srgb ([^)]+)\)/g, (_, parts: string) => {
    const [red = 0, green = 0, blue = 0, alpha = 1] = parts.split(/[ /]+/).map(Number);
    return css([Math.round(255 * red), Math.round(255 * green), Math.round(255 * blue), alpha]);
  });
}

function withPaint(original: Element): Element {
  const [copy, style] = [original.cloneNode() as Element, getComputedStyle(original)];
  for (const name of ["class", "style", "role", "tabindex"]) copy.removeAttribute(name);
  for (const name of PAINT) copy.setAttribute(name, plain(style.getPropertyValue(name)));
  for (const child of original.childNodes)
    copy.append(child instanceof Element ? withPaint(child) : child.cloneNode());
  return copy;
}

const boxOf = ({ x, y, width, height }: DOMRect) => ({ x, y, width, height });

function wordsOf(node: Node, style: CSSStyleDeclaration, zoom: number): Element[] {
  const range = document.createRange();
  const [whole, text] = [node.textContent ?? "", node.textContent?.trim()];
  if (!text) return [];
  range.setStart(node, whole.indexOf(text));
  range.setEnd(node, whole.indexOf(text) + text.length);
  const [box, ...laterLines] = range.getClientRects();
  if (!box) return [];
  const isUpright = style.writingMode === "horizontal-tb";
  const transform = isUpright
    ? `translate(${box.left} ${box.top + box.height / 2})`
    : `translate(${box.left + box.width / 2} ${box.bottom}) rotate(-90)`;
  // The reader's font may be wider than the page's.
  const fit: Record<string, string | number> = laterLines.length
    ? {}
    : { textLength: isUpright ? box.width : box.height, lengthAdjust: "spacingAndGlyphs" };
  const font = {
    "font-size": zoom * Number.parseFloat(style.fontSize),
    "font-weight": style.fontWeight,
    "dominant-baseline": "central",
  };
  return [make("text", { transform, fill: plain(style.color), ...font, ...fit }, text)];
}

const parsed = (markup: string) => new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;

function copyOf(element: Element): Element[] {
  const [style, box] = [getComputedStyle(element), boxOf(element.getBoundingClientRect())];
  if (element.matches(NOT_PART) || box.width === 0 || style.visibility === "hidden") return [];
  if (element instanceof SVGSVGElement || drawings.has(element)) {
    const again = drawings.get(element)?.again;

    const inner = !again
      ? withPaint(element)
      : "svg" in again
        ? parsed(again.svg(element.clientWidth, element.clientHeight))
        : sketched(again.sketch);
    if (!inner.hasAttribute("viewBox"))
      inner.setAttribute("viewBox", `0 0 ${element.clientWidth} ${element.clientHeight}`);
    for (const [name, value] of Object.entries(box)) inner.setAttribute(name, String(value));
    return [inner];
  }
  if (element instanceof HTMLCanvasElement) {
    const rendering = style.imageRendering === "pixelated" ? "optimizeSpeed" : "auto";
    return [
      make("image", {
        ...box,
        href: element.toDataURL(),
        preserveAspectRatio: "none",
        "image-rendering": rendering,
      }),
    ];
  }
  const parts: Element[] = [];
  const border = { stroke: style.borderTopColor, "stroke-width": style.borderTopWidth };
  const rx = style.borderRadius === "50%" ? box.width : 0;
  if (style.backgroundColor !== "rgba(0, 0, 0, 0)")
    parts.push(
      make("rect", {
        ...box,
        rx,
        fill: plain(style.backgroundColor),
        opacity: style.opacity,
        ...(rx && border),
      }),
    );
  if (element.matches(".ramp")) {
    const colours = style.backgroundImage.match(/rgba?\([^)]+\)/g) ?? [];
    const stops = colours.map((colour, index) =>
      make("stop", { offset: index / (colours.length - 1), "stop-color": colour }),
    );
    parts.push(
      make("linearGradient", { id: "ramp" }, ...stops),
      make("rect", { ...box, height: 8, fill: "url(#ramp)" }),
    );
  }
  const depth = (node: Node) => (node instanceof Element && Number(getComputedStyle(node).zIndex)) || 0;
  const children = [...element.childNodes].sort((a, b) => depth(a) - depth(b));
  return [
    ...parts,
    ...children.flatMap((child) =>
      child instanceof Element ? copyOf(child) : wordsOf(child, style, zoomOf(element)),
    ),
  ];
}

/** A figure and its box. A chart with nothing on top is drawn again, at a size that suits a paper. */
function framed(figure: Element) {
  const [box, [canvas, ...others]] = [boxOf(figure.getBoundingClientRect()), figure.children];
  const again =
    canvas && others.every((other) => other.matches(NOT_PART)) ? drawings.get(canvas)?.again : undefined;
  if (!again || !("svg" in again)) return { ...box, parts: copyOf(figure) };
  const [width, height] = [Math.max(560, box.width), Math.max(340, box.height)];
  return { x: 0, y: 0, width, height, parts: [parsed(again.svg(width, height))] };
}

/** With its title above, and below it the page's legend and the names of its colours. */
export function svgOf(figure: Element, title: string): Blob {
  const legend = figure.matches(".viewport")
    ? figure.parentElement?.querySelector(":scope > .legend")
    : undefined;
  const [{ x, y, width, height, parts }, below] = [framed(figure), legend?.getBoundingClientRect()];
  const key = new Map(
    [...figure.querySelectorAll("canvas")].flatMap((canvas) => drawings.get(canvas)?.key?.() ?? []),
  );
  const [ink, top] = [css(theme.value.ink), MARGIN + LINE];
  const end = top + height + (below ? below.height + 8 : 0);
  const entry = ([name, colour]: [string, typeof theme.value.ink], row: number) =>
    make(
      "g",
      { transform: `translate(${MARGIN} ${end + LINE * (row + 0.8)})` },
      make("circle", { cx: 5, cy: -4, r: 5, fill: css(colour) }),
      make("text", { x: 16, fill: ink }, name),
    );
  const size = {
    width: Math.ceil(Math.max(width, 7 * title.length) + 2 * MARGIN),
    height: Math.ceil(end + LINE * key.size + MARGIN),
  };
  const root = make(
    "svg",
    { ...size, viewBox: `0 0 ${size.width} ${size.height}`, "font-family": FONT, "font-size": 13 },
    make("rect", { ...size, fill: css(theme.value.paper) }),
    make("text", { x: MARGIN, y: MARGIN + 10, fill: ink, "font-weight": 600 }, title),
    make("g", { transform: `translate(${MARGIN - x} ${top - y})` }, ...parts),
    make(
      "g",
      { transform: `translate(${MARGIN - x} ${top + height + 8 - (below?.y ?? 0)})` },
      ...(legend ? copyOf(legend) : []),
    ),
    ...[...key].map(entry),
  );
  // XML cannot hold control characters, even escaped.
  const text = new XMLSerializer().serializeToString(root).replace(/[^\t\n\r\P{Cc}]/gu, "\ufffd");
  return new Blob([text], { type: "image/svg+xml" });
}

export async function imageOf(svg: Blob): Promise<HTMLImageElement> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) });
  await image.decode();
  URL.revokeObjectURL(image.src);
  return image;
}

/** At three times the size on screen, which is enough for print. */
export async function pngOf(svg: Blob): Promise<Blob> {
  const image = await imageOf(svg);
  const scale = Math.min(3, 16_000 / image.height);
  const canvas = new OffscreenCanvas(scale * image.width, scale * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

/** The drawings that lie over a figure's canvases, on nothing. */
export function overlayOf(figure: Element): Blob {
  const { x, y, width, height } = figure.getBoundingClientRect();
  const parts = [...figure.querySelectorAll(".surface > :not(canvas)")].flatMap(copyOf);
  const root = make(
    "svg",
    { width, height, viewBox: `${x} ${y} ${width} ${height}`, "font-family": FONT },
    ...parts,
  );
  return new Blob([new XMLSerializer().serializeToString(root)], { type: "image/svg+xml" });
}
