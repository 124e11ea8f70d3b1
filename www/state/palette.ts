/** The colours of series, and which of them each method has. */

import { catalog } from "../core/module.ts";
import type { Rgba } from "../generated/frodo.js";
import { isDark, rgbaOf } from "./theme.ts";

/**
 * For light and for dark. The first eight are after Okabe and Ito's palette for colour-blind readers.
 * Each later one is as far as it can be from all before it, in Oklab.
 */
const PALETTE = [
  "d5500a ff8f47",
  "0a6cb5 5ab8f5",
  "00875f 3fd6a4",
  "b8438c f08cc8",
  "a87800 ecd34a",
  "5d3a9b b79bf5",
  "2b2f36 f1f3f6",
  "2f9fd6 8fe3ec",
  "704c29 a47d59",
  "b165fd a457ef",
  "7e024e cb5790",
  "56aa14 5cb120",
  "04299e 497ef7",
  "075761 4f929c",
  "b98184 fcbfc1",
  "0a5e14 aefcad",
  "8d71b1 9377b7",
  "b00921 f75d5c",
  "9922b1 e573ff",
  "869b6c 9eb484",
  "935e5b d49a95",
  "64608c cecafd",
  "6e8210 7c9128",
  "cb49cb c845c7",
  "384213 cbd8a5",
  "e93684 fc4a93",
  "213a71 7997d6",
  "15ab83 23b189",
  "7b3c63 c47fa7",
  "721118 c8635f",
  "581378 b978df",
  "2b7276 73b9bc",
  "77650e ab984b",
  "a65706 d48140",
  "542e4b dbadcf",
].map((pair) => pair.split(" ").map(rgbaOf));

export function seriesColour(index: number): Rgba {
  return PALETTE[index % PALETTE.length]?.[Number(isDark.value)] ?? [0, 0, 0, 1];
}

/** These meet most often, and so get the colours that differ most. An empty place is for a repeat. */
const FAVOURITES =
  "frodo no-memory one-step-memory frodo-tracking diging c-admm cgd self-healing - - svl ecado admm - nids momentum adam nesterov dgd - -".split(
    " ",
  );
const SPARE = [...FAVOURITES.keys()].filter((place) => FAVOURITES[place] === "-");

export function kindColour(kind: string): Rgba {
  const kinds = [
    ...FAVOURITES,
    ...catalog.methods.map((entry) => entry.kind).filter((one) => !FAVOURITES.includes(one)),
  ];
  return seriesColour(kinds.indexOf(kind));
}

/** A method's colour follows its kind. Where a kind races against itself, the repeats get spare ones. */
export function methodColour(methods: { kind: string }[], index: number): Rgba {
  const repeats = [...methods.keys()].filter(
    (at) => methods.findIndex(({ kind }) => kind === methods[at]?.kind) < at,
  );
  const repeat = repeats.indexOf(index);
  if (repeat < 0) return kindColour(methods[index]?.kind ?? "frodo");
  return seriesColour(SPARE[repeat] ?? PALETTE.length - 1 - ((repeat - SPARE.length) % PALETTE.length));
}
