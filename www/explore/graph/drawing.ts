/** The geometry of the graph's picture. */

import type { DrawnLink, Scene } from "../../generated/types.ts";
import type { Point, Size } from "../../ui/canvas.ts";

/** A link's two directions as one line. `a` is heard by `b`, and also the reverse if `twoWay`. */
export interface Line {
  a: number;
  b: number;
  twoWay: boolean;
  weight: number;
}

export function linesOf(links: DrawnLink[]): Line[] {
  const keys = new Set(links.map(({ from, to }) => `${from} ${to}`));
  const lines = links.map(({ from, to, weight }) => ({
    a: from,
    b: to,
    twoWay: keys.has(`${to} ${from}`),
    weight,
  }));
  return lines.filter(({ a, b, twoWay }) => !twoWay || a < b);
}

export class Layout {
  readonly radius: number;
  readonly #positions: Point[];
  readonly #origin: Point;
  readonly #extent: Point;

  /** With a hub, the agents stand around it. `moved` is where they have got to, if they move. */
  constructor(
    { positions: homes, network }: Scene,
    { width, height }: Size,
    hasHub: boolean,
    moved?: Point[],
  ) {
    const around = (agent: number): Point => {
      const angle = (2 * Math.PI * (agent + (homes.length > 2 ? 0 : 0.5))) / homes.length;
      return [0.5 + Math.sin(angle) / 2, 0.5 - Math.cos(angle) / 2];
    };
    const positions = hasHub ? homes.map((_, agent) => around(agent)) : (moved ?? homes);
    const isSpread = !hasHub && ["grid", "torus", "barbell", "scale-free", "edges"].includes(network.kind);
    const room = isSpread
      ? Math.max(38 / Math.sqrt(positions.length), 150 / positions.length)
      : 150 / positions.length;
    this.radius = Math.max(1.2, Math.min(12, room));
    this.#positions = positions;
    const tall = Math.max(1, height - 2 * this.radius - 8);
    // Distances matter on a geometric graph. The others may use the panel's width.
    const wide = Math.min(
      Math.max(1, width - 32),
      !hasHub && (moved || network.kind === "geometric") ? tall : 1.9 * tall,
    );
    this.#origin = [(width - wide) / 2, (height - tall) / 2];
    this.#extent = [wide, tall];
  }

  /** The hub comes after the agents. */
  pixel(agent: number): Point {
    const [x, y] = this.#positions[agent] ?? [0.5, 0.5];
    return [this.#origin[0] + x * this.#extent[0], this.#origin[1] + y * this.#extent[1]];
  }

  position(pixel: Point): Point {
    const share = (axis: 0 | 1) =>
      Math.min(1, Math.max(0, (pixel[axis] - this.#origin[axis]) / this.#extent[axis]));
    return [Number(share(0).toFixed(3)), Number(share(1).toFixed(3))];
  }

  /** The agent under a fingertip, if any. */
  agentAt([x, y]: Point): number | undefined {
    const distances = this.#positions.map((_, agent) =>
      Math.hypot(this.pixel(agent)[0] - x, this.pixel(agent)[1] - y),
    );
    const nearest = Math.min(...distances);
    return nearest <= this.radius + 8 ? distances.indexOf(nearest) : undefined;
  }

  /** A place on the way from one agent's rim to another's, a little to the right of the line. */
  along(a: number, b: number, share: number): Point {
    const [from, to] = [this.pixel(a), this.pixel(b)];
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]) || 1;
    const [along, across] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
    const distance = this.radius + share * (length - 2 * this.radius);
    return [from[0] + distance * along - 3.5 * across, from[1] + distance * across + 3.5 * along];
  }

  /** An SVG path from rim to rim, with an arrowhead if the line is one-way. */
  path({ a, b, twoWay }: Line): string {
    const [from, to] = [this.pixel(a), this.pixel(b)];
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]) || 1;
    const [along, across] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
    const at = (distance: number, aside = 0) =>
      `${(from[0] + distance * along - aside * across).toFixed(1)} ${(from[1] + distance * across + aside * along).toFixed(1)}`;
    const [tip, barb] = [length - this.radius - 2, Math.min(7, this.radius)];
    const head = twoWay ? "" : `M${at(tip - barb, barb / 2)}L${at(tip)}L${at(tip - barb, -barb / 2)}`;
    return `M${at(this.radius + 2)}L${at(tip)}${head}`;
  }
}
