/** The type of the factors' entries. Kernels call it `entry`, and a register of them `lanes`. */
export interface Precision {
  readonly name: "single" | "double";
  readonly aliases: { readonly entry: string; readonly lanes: string };
  readonly bytes: number;
  readonly lanes: number;
  /** The rows of a tile: two registers. */
  readonly tile: number;
  /**
   * In an equilibrated matrix, what is this small counts as zero. Products of larger entries are
   * not subnormal, which some processors take a hundred times as long over.
   */
  readonly negligible: number;
}

export const SINGLE: Precision = {
  name: "single",
  aliases: { entry: "single", lanes: "quad" },
  bytes: 4,
  lanes: 4,
  tile: 8,
  negligible: 1e-14,
};

export const DOUBLE: Precision = {
  name: "double",
  aliases: { entry: "real", lanes: "pair" },
  bytes: 8,
  lanes: 2,
  tile: 4,
  negligible: 1e-100,
};

/** Repeats a piece of kernel source, to keep a tile in registers. */
export function unrolled(count: number, line: (index: number) => string, between = "\n"): string {
  return Array.from({ length: count }, (_, index) => line(index)).join(between);
}

/** Kernel source for the sum of a variable's lanes. */
export function laneSum(variable: string, { lanes }: Precision): string {
  return `(${unrolled(lanes, (lane) => `lane${lane}(${variable})`, " + ")})`;
}
