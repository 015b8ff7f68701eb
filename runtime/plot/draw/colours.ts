/** Colours for values, and the bar that explains them. */
import {
  interpolateCividis,
  interpolateMagma,
  interpolateRdBu,
  interpolateViridis,
} from "d3-scale-chromatic";
import type { ColourMap, Soup, Style } from "../scene.ts";
import {
  type Box,
  LIFT,
  label,
  type Mark,
  type Pixels,
  pathRound,
  stroke,
  TITLE_SIZE,
} from "./drawing.ts";
import { fitted } from "./text.ts";
import { type Interval, linearTicks, opened } from "./ticks.ts";

export const LEVELS = 256;

const MAPS: Readonly<Record<ColourMap, (share: number) => string>> = {
  viridis: interpolateViridis,
  magma: interpolateMagma,
  cividis: interpolateCividis,
  diverging: (share) => interpolateRdBu(1 - share),
};

export interface ColourScale {
  readonly range: Interval;
  /** `[level][red, green, blue]` */
  readonly table: Uint8Array;
}

function channels(css: string): number[] {
  if (!css.startsWith("#")) return css.slice(4, -1).split(",").map(Number);
  return [1, 3, 5].map((start) => Number.parseInt(css.slice(start, start + 2), 16));
}

/** One value is shown as it is, and several by their Euclidean norm. */
export function shownValue(values: Float64Array, start: number, size: number): number {
  if (size === 1) return values[start];
  let sum = 0;
  for (let k = 0; k < size; k++) sum += values[start + k] * values[start + k];
  return Math.sqrt(sum);
}

export function rangeOf({ data, size }: Soup): Interval {
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (let start = 3; start < data.length; start += 3 + size) {
    const value = shownValue(data, start, size);
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  // A norm may vanish between the samples, and a boundary value of zero carries rounding error.
  const nearZero = size > 1 ? 0.02 : 1e-12;
  return [Math.abs(low) < nearZero * high ? 0 : low, high];
}

/** Values of both signs get colours that diverge from zero, unless one sign is this much smaller. */
const LOPSIDED = 4;

export function colourScale(field: Soup, style: Style): ColourScale {
  const [low, high] = style.range ?? opened(rangeOf(field));
  const bothSigns = low < 0 && -low < LOPSIDED * high && high < LOPSIDED * -low;
  const map = style.colours ?? (bothSigns ? "diverging" : "viridis");
  const reach = Math.max(-low, high);
  const centred = map === "diverging" && style.range === undefined;
  const colours = Array.from({ length: LEVELS }, (_, level) => MAPS[map](level / (LEVELS - 1)));
  return {
    range: centred ? [-reach, reach] : [low, high],
    table: Uint8Array.from(colours.flatMap(channels)),
  };
}

export function levelOf({ range }: ColourScale, value: number): number {
  const level = Math.floor((LEVELS * (value - range[0])) / (range[1] - range[0]));
  return Math.max(0, Math.min(LEVELS - 1, level));
}

/** The mean luma of what is drawn, from 0 to 1. */
export function brightnessOf({ data }: Pixels): number {
  let sum = 0;
  let opacity = 0;
  for (let at = 0; at < data.length; at += 4) {
    sum += 0.3 * data[at] + 0.59 * data[at + 1] + 0.11 * data[at + 2];
    opacity += data[at + 3];
  }
  return opacity > 0 ? sum / opacity : 1;
}

/** The title ends above the bar, and may reach `room` to the left. */
export function colourBar(scale: ColourScale, box: Box, title: string, room: number): Mark[] {
  const [low, high] = scale.range;
  const data = new Uint8Array(4 * LEVELS).map((_, index) =>
    index % 4 === 3 ? 255 : scale.table[3 * (LEVELS - 1 - (index >> 2)) + (index % 4)],
  );
  const { ticks, note } = linearTicks(scale.range, Math.min(6, box.height / 32));
  const right = box.x + box.width;
  const y = (value: number): number => box.y + (box.height * (high - value)) / (high - low);
  const ends = ticks.flatMap(({ value }) => [right, y(value), right + 3, y(value), ...LIFT]);
  const centre = [box.x - room / 2, box.y - 9] as const;
  return [
    { kind: "image", box, pixels: { width: 1, height: LEVELS, data } },
    stroke([...pathRound(box), ...LIFT, ...ends]),
    ...ticks.map(({ value, text }) => label(text, [right + 6, y(value) + 4.2], 0)),
    label(fitted(title, TITLE_SIZE, room - 20), centre, 0.5, TITLE_SIZE),
    label(note.trim(), [box.x + 58, box.y - 9], 1),
  ];
}
