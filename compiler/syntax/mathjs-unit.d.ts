/** The part of mathjs's unit module that units.ts uses. mathjs types only its main entry. */
declare module "*/mathjs/lib/esm/type/unit/Unit.js" {
  export interface Unit {
    /** In SI units, without the offset of a temperature scale. */
    readonly value: number;
    readonly units: readonly {
      readonly unit: { readonly offset: number };
      readonly power: number;
    }[];
  }

  export interface UnitClass {
    readonly UNITS: Readonly<
      Record<string, { readonly prefixes: Readonly<Record<string, unknown>> }>
    >;
    parse(text: string): Unit;
    isValuelessUnit(name: string): boolean;
    createUnitSingle(name: string, unit: { definition: string; prefixes?: string }): void;
  }

  export function createUnitClass(dependencies: Readonly<Record<string, unknown>>): UnitClass;
}
