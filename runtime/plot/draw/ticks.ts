import { scaleLinear, scaleLog } from "d3-scale";
import { powerOfTen } from "./text.ts";

export type Interval = readonly [number, number];

export interface Ticks {
  readonly ticks: readonly { readonly value: number; readonly text: string }[];
  /** What the ticks' numbers leave out, such as " ×10⁻⁶", to follow the axis's title. */
  readonly note: string;
}

function signed(text: string): string {
  return text.replaceAll("-", "−");
}

/** Ticks that would share more leading digits than this are measured from an offset. */
const SHARED_DIGITS = 4;

export function linearTicks([low, high]: Interval, count: number): Ticks {
  const values = scaleLinear([low, high], [0, 1]).ticks(Math.max(2.5, count));
  const step = values.length > 1 ? values[1] - values[0] : high - low;
  const offset = Math.abs(low) > 10 ** SHARED_DIGITS * (high - low) ? (values[0] ?? low) : 0;
  const largest = Math.max(...[low, high].map((end) => Math.abs(end - offset)));
  const magnitude = Math.floor(Math.log10(largest) + 1e-9);
  const exponent = magnitude < -2 || magnitude > 3 ? magnitude : 0;
  const decimals = Math.max(0, exponent - Math.floor(Math.log10(step) + 1e-3));
  const text = (value: number): string =>
    value === offset ? "0" : signed(((value - offset) / 10 ** exponent).toFixed(decimals));
  const factor = exponent === 0 ? "" : ` ×${powerOfTen(exponent)}`;
  const shift = offset === 0 ? "" : signed(` ${offset < 0 ? "-" : "+"}${Math.abs(offset)}`);
  return { ticks: values.map((value) => ({ value, text: text(value) })), note: factor + shift };
}

export function logTicks([low, high]: Interval, count: number): Ticks {
  const decades = Math.log10(high / low);
  if (decades < 0.7) return linearTicks([low, high], count - 1);
  const every = Math.ceil(decades / count);
  const leading = decades < 2 ? [1, 2, 5] : [1];
  const candidates = scaleLog([low, high], [0, 1]).ticks(Math.ceil(decades) + 10);
  const ticks = candidates.flatMap((value) => {
    const [digit, exponent] = value.toExponential(0).split("e").map(Number);
    if (!leading.includes(digit) || exponent % every !== 0) return [];
    if (decades < 2 && Math.abs(exponent) < 4)
      return { value, text: String(Number(value.toPrecision(1))) };
    return { value, text: (digit === 1 ? "" : `${digit}×`) + powerOfTen(exponent) };
  });
  return { ticks, note: "" };
}

/** An interval of no length, to rounding, is opened round its value. */
export function opened([low, high]: Interval): Interval {
  if (!(low <= high)) return [0, 1];
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low > 1e-11 * size && size > 1e-290) return [low, high];
  return size > 1e-290 ? [low - size / 10, high + size / 10] : [0, 1];
}
