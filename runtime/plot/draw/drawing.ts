/** A figure as a list of marks, which `output/` writes as PNG or SVG. y points down. */

export type Point = readonly [number, number];
/** Red, green and blue from 0 to 255, and opacity from 0 to 1. */
export type Colour = readonly [number, number, number, number];

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Pixels {
  readonly width: number;
  readonly height: number;
  /** `[row][column][red, green, blue, opacity]` */
  readonly data: Uint8Array;
}

/** `[point][x, y]`; a point of NaNs lifts the pen. */
export type Path = readonly number[];

export interface Label {
  readonly kind: "label";
  readonly text: string;
  /** On the baseline. */
  readonly at: Point;
  readonly size: number;
  /** The share of the text that lies before `at`. */
  readonly anchor: 0 | 0.5 | 1;
  /** It reads upwards. */
  readonly upright?: boolean;
}

export type Mark =
  | Label
  | { readonly kind: "image"; readonly box: Box; readonly pixels: Pixels }
  | {
      readonly kind: "stroke";
      readonly path: Path;
      readonly colour: Colour;
      readonly width: number;
    }
  | { readonly kind: "fill"; readonly path: Path; readonly colour: Colour };

export interface Drawing {
  readonly width: number;
  readonly height: number;
  /** Pixels to each unit of length. */
  readonly scale: number;
  readonly marks: readonly Mark[];
}

export const LIFT: Point = [Number.NaN, Number.NaN];
export const INK: Colour = [24, 24, 28, 1];
export const FAINT: Colour = [24, 24, 28, 0.13];
export const TICK_SIZE = 13;
export const TITLE_SIZE = 15;

export function stroke(path: Path, colour: Colour = INK, width = 0.7): Mark {
  return { kind: "stroke", path, colour, width };
}

export function label(text: string, at: Point, anchor: Label["anchor"], size = TICK_SIZE): Label {
  return { kind: "label", text, at, anchor, size };
}

export function pathRound({ x, y, width, height }: Box): Path {
  return [x, y, x + width, y, x + width, y + height, x, y + height, x, y];
}
