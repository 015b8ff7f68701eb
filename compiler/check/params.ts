/** A form's params, their settings, and which of them decide its structure. */
import type { ParamDescription } from "../../runtime/description.ts";
import { InputError } from "../../runtime/errors.ts";
import { didYouMean } from "../../runtime/suggest.ts";
import { calculation } from "../program/calculation.ts";
import { evaluate } from "../symbolic/evaluate.ts";
import { type Scalar, terminalsOf } from "../symbolic/graph.ts";
import { parseSetting } from "../syntax/units.ts";
import { nameOfTerminal } from "./values/convert.ts";

export type Settings = Readonly<Record<string, number | string>>;

interface Param extends ParamDescription {
  readonly value: number | string;
}

export class Params {
  private readonly byKey = new Map<string, Param>();
  private readonly structural = new Set<string>();
  private readonly wished = new Set<string>();
  private readonly settings: ReadonlyMap<string, number | string>;

  constructor(settings: Settings) {
    this.settings = new Map(Object.entries(settings));
  }

  has(name: string): boolean {
    return this.find(name) !== undefined;
  }

  hasKey(key: string): boolean {
    return this.byKey.has(key);
  }

  isSet(name: string): boolean {
    return this.settings.has(name);
  }

  declareNumber(name: string, key: string, fallback: Scalar): void {
    if (!this.decides(fallback)) {
      throw new InputError("a param's default may use only numbers and earlier params");
    }
    const setting = this.settings.get(name) ?? this.valueOf(fallback);
    const value = typeof setting === "string" ? parseSetting(setting) : setting;
    if (typeof value === "string" || !Number.isFinite(value)) {
      const remedy = /\d/.test(String(setting))
        ? '; a known unit may follow a space, as in "1 cP"'
        : "";
      throw new InputError(
        `the param \`${name}\` needs a finite number, but was given ${setting}${remedy}`,
      );
    }
    this.byKey.set(key, { name, key, fallback: calculation(fallback), value });
  }

  declareText(name: string, key: string, fallback: string): string {
    const value = String(this.settings.get(name) ?? fallback);
    this.byKey.set(key, { name, key, fallback, value });
    return value;
  }

  /** Whether the scalar's value follows from the params. */
  decides(scalar: Scalar): boolean {
    return terminalsOf([scalar]).every((one) => one.kind === "number" && this.byKey.has(one.name));
  }

  /** The scalar's value, which the kernels' structure will depend on. */
  decide(scalar: Scalar): number {
    if (scalar.kind === "constant") return scalar.value;
    this.wish(scalar);
    for (const terminal of terminalsOf([scalar])) {
      const param = terminal.kind === "number" ? this.byKey.get(terminal.name) : undefined;
      if (param === undefined) {
        throw new InputError(
          `this must be known before the run starts, but it depends on ` +
            `\`${nameOfTerminal(terminal)}\`; use a number or a param`,
        );
      }
      this.fix(param.name);
    }
    return this.valueOf(scalar);
  }

  /** The scalar's value under the present settings, which may change after compilation. */
  valueOf(scalar: Scalar): number {
    return evaluate(scalar, (one) =>
      Number(one.kind === "number" && this.byKey.get(one.name)?.value),
    );
  }

  /** Notes that the compiler could have used the values of the scalar's numbers. */
  wish(scalar: Scalar): void {
    for (const one of terminalsOf([scalar])) if (one.kind === "number") this.wished.add(one.name);
  }

  wasWished(key: string): boolean {
    return this.wished.has(key);
  }

  fix(name: string): void {
    this.structural.add(name);
  }

  /** An error for each setting that names no param. */
  strays(): InputError[] {
    const names = [...this.byKey.values()].map((param) => param.name);
    const known = names.length > 0 ? `its params are ${names.join(", ")}` : "it declares none";
    return [...this.settings.keys()]
      .filter((name) => !this.has(name))
      .map((name) => {
        return new InputError(
          `the form has no param \`${name}\`: ${known}${didYouMean(name, names)}`,
        );
      });
  }

  describe(): ParamDescription[] {
    return [...this.byKey.values()].map(({ value, ...param }) =>
      this.structural.has(param.name) ? { ...param, fixed: value } : param,
    );
  }

  values(): Record<string, number | string> {
    return Object.fromEntries([...this.byKey.values()].map(({ name, value }) => [name, value]));
  }

  private find(name: string): Param | undefined {
    return [...this.byKey.values()].find((param) => param.name === name);
  }
}
