/*
 * A picture is made in two halves. This folder samples fields into a scene, which is plain data;
 * `draw/` turns a scene into a file, and is loaded only by a run that plots.
 */

/** Unconnected segments or triangles, on which the values are linear. */
export interface Soup {
  readonly corners: 2 | 3;
  /** How many values each corner has. */
  readonly size: number;
  /** `[simplex][corner][x, y, z, values…]` */
  readonly data: Float64Array;
}

export interface Panel {
  readonly label: string;
  /** Its values are the components of a vector in space. */
  readonly vector: boolean;
  /** With no values, the panel shows the mesh alone. */
  readonly field: Soup;
  /** The edges of the cells, if they are to be drawn. */
  readonly edges: Soup;
  /** The boundary of where the field lives; in 3D, its sharp edges. */
  readonly outline: Soup;
}

export interface Bounds {
  /** `[axis]`, always three. */
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

export const COLOUR_MAPS = ["viridis", "magma", "cividis", "diverging"] as const;
export const VECTOR_STYLES = ["streamlines", "arrows", "none"] as const;
export type ColourMap = (typeof COLOUR_MAPS)[number];
export type VectorStyle = (typeof VECTOR_STYLES)[number];

export interface Style {
  readonly colours?: ColourMap;
  readonly vectors?: VectorStyle;
  /** The values at the ends of the colour bar. */
  readonly range?: readonly number[];
  /** The azimuth and elevation of the eye, in degrees. */
  readonly view?: readonly number[];
  /** In pixels. */
  readonly width?: number;
}

export interface Scene {
  readonly dimension: number;
  readonly bounds: Bounds;
  /** Of all that is shown, whether or not a panel's field lives there. */
  readonly outline: Soup;
  readonly panels: readonly Panel[];
  readonly style: Style;
}
