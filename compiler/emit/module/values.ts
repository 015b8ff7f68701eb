/**
 * Prints any description as a literal. The runtime remembers its work on a description by identity,
 * so an object that is reached twice becomes one constant.
 */
import type { Calculation } from "../../../runtime/description.ts";
import type { Place } from "../../../runtime/errors.ts";
import { capitalised, type NamePool } from "../../names.ts";
import { originOf } from "../../program/calculation.ts";
import type { Scalar } from "../../symbolic/graph.ts";
import { affixed, arithmetic, type Code, call, list, propertyName, stringLiteral } from "./code.ts";
import { printFunction, printScalar, type Wanted } from "./numbers.ts";
import { isElement, isObject, isPlace, type Naming, namingOf } from "./shapes.ts";
import type { Sources } from "./sources.ts";

export interface Constant {
  readonly name: string;
  readonly value: Code;
  readonly type?: string;
  readonly comment?: string;
  readonly exported?: boolean;
}

interface Style {
  /** Nothing round the value gives it a type. */
  readonly untyped?: boolean;
  /** Identity does not matter, and members are packed into lines. */
  readonly plain?: boolean;
}

/** How many members lead to each object below the root. */
export function countUses(root: unknown): Map<object, number> {
  const uses = new Map<object, number>();
  const pending = [root];
  while (pending.length > 0) {
    const value = pending.pop();
    if (!isObject(value)) continue;
    if (!uses.has(value)) for (const member of Object.values(value)) pending.push(member);
    uses.set(value, (uses.get(value) ?? 0) + 1);
  }
  return uses;
}

function scalarOf(made: object): Scalar {
  const scalar = originOf(made);
  if (scalar === undefined) throw new Error("a description holds a function that has no scalar");
  return scalar;
}

function printPrimitive(value: unknown): string {
  if (typeof value === "string") return stringLiteral(value);
  return Object.is(value, -0) ? "-0" : String(value);
}

function camelCase(name: string): string {
  return name.replace(/(?<=[^_])_(\p{L})/gu, (_, letter: string) => letter.toUpperCase());
}

export function member(key: string, value: Code): Code {
  // Written plainly, this one key would set the object's prototype.
  return affixed(`${key === "__proto__" ? '["__proto__"]' : propertyName(key)}: `, value);
}

export class ValuePrinter {
  /** Each comes after those that it refers to. */
  readonly constants: Constant[] = [];
  /** The small ones that all others use: makers of places, and elements. */
  readonly basics: Constant[] = [];
  private readonly uses: ReadonlyMap<object, number>;
  private readonly names: NamePool;
  private readonly sources: Sources;
  private readonly declared = new Map<object | string, string>();

  constructor(uses: ReadonlyMap<object, number>, names: NamePool, sources: Sources) {
    this.uses = uses;
    this.names = names;
    this.sources = sources;
  }

  print(value: unknown, key = "value", style: Style = {}): Code {
    if (typeof value === "function") return printFunction(scalarOf(value), style.untyped === true);
    if (!isObject(value)) return printPrimitive(value);
    if (isPlace(value)) return this.place(value);
    if (isElement(value)) return this.element(value);
    const isNumbers = Array.isArray(value) && !value.some(isObject);
    if (style.plain || isNumbers) return this.literal(value, key, style);
    const naming = namingOf(value, key, this.sources);
    const shared = (this.uses.get(value) ?? 0) > 1;
    return shared || naming.always ? this.named(value, naming) : this.literal(value, key, style);
  }

  /** Declares the value as a constant, once, and gives its name. */
  named(value: object, naming: Naming = namingOf(value, "value", this.sources)): string {
    const known = this.declared.get(value);
    if (known !== undefined) return known;
    const { type } = naming;
    const name = this.names.claim(camelCase(naming.name));
    const literal = this.literal(value, naming.name, { untyped: type === undefined });
    const place = "place" in value && isPlace(value.place) ? value.place : undefined;
    this.declared.set(value, name);
    this.constants.push({
      name,
      type,
      value: type === undefined ? affixed("", literal, " as const") : literal,
      comment: place && naming.always ? this.sources.quote(place) : undefined,
    });
    return name;
  }

  /** An expression for a statement of `run`, where `numbers` is at hand. */
  calculation(value: Calculation, wanted: Wanted = "number"): Code {
    if (typeof value === "number") return printPrimitive(wanted === "truth" ? value !== 0 : value);
    const scalar = scalarOf(value);
    const { definitions, text } = printScalar(scalar, wanted);
    if (definitions.length === 0) return arithmetic(text);
    const name = this.names.claim("calculation");
    this.constants.push({ name, value: printFunction(scalar, true) });
    return `${name}(numbers)${wanted === "truth" ? " !== 0" : ""}`;
  }

  private literal(value: object, key: string, style: Style): Code {
    if (Array.isArray(value)) {
      const items = value.map((item) => this.print(item, key, style));
      const isShort = (item: unknown): boolean => !isObject(item) && typeof item !== "function";
      return list("[]", items, value.flat().every(isShort));
    }
    if (![Object.prototype, null].includes(Object.getPrototypeOf(value))) {
      throw new Error(`a description's \`${key}\` is not a plain object`);
    }
    const members = Object.entries(value)
      .filter(([, entry]) => entry !== undefined)
      .map(([name, entry]) => {
        const printed = this.print(entry, name, style);
        return printed === name && isObject(entry) ? name : member(name, printed);
      });
    return list("{}", members, style.plain);
  }

  private basic(key: string, make: () => Constant): string {
    const known = this.declared.get(key);
    if (known !== undefined) return known;
    const constant = make();
    this.basics.push(constant);
    this.declared.set(key, constant.name);
    return constant.name;
  }

  private place({ file, line, column, length }: Place): Code {
    const maker = this.basic(`file ${file}`, () => {
      const shown = this.sources.nameOf(file);
      const words = shown.replace(/^.*\/|\.form$/g, "").split(/[^\p{L}\p{N}]+/u);
      return {
        name: this.names.claim(`in${words.map(capitalised).join("") || "Form"}`),
        value: call("compiled.placesIn", stringLiteral(shown)),
      };
    });
    return `${maker}(${[line, column, length].filter((one) => one !== undefined).join(", ")})`;
  }

  private element({ family, degree }: { family: string; degree: number }): Code {
    return this.basic(`element ${family} ${degree}`, () => ({
      name: this.names.claim(`${family}${degree}`),
      type: "compiled.ElementName",
      value: this.literal({ family, degree }, "element", {}),
    }));
  }
}
