declare module "*/mathjs/lib/esm/type/fraction/Fraction.js" {
  import type { Fraction } from "mathjs";

  export function createFractionClass(
    dependencies: object,
  ): new (
    numerator: bigint,
    denominator: bigint,
  ) => Fraction;
}
