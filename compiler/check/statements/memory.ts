/** `last` and `old`: a loop keeps copies of the fields and numbers that they are asked about. */
import { InputError } from "../../../runtime/errors.ts";
import { capitalised } from "../../names.ts";
import { calculation } from "../../program/calculation.ts";
import type { Action, Step } from "../../program/program.ts";
import type { Field } from "../../symbolic/field.ts";
import { mapIntegrands } from "../../symbolic/form.ts";
import { leaf, type Scalar } from "../../symbolic/graph.ts";
import { call } from "../../symbolic/notation.ts";
import { substitution } from "../../symbolic/scalar.ts";
import { mapComponents } from "../../symbolic/tensor.ts";
import type { Terminal } from "../../symbolic/terminal.ts";
import type { Checker } from "../checker.ts";
import { mapForm } from "../expressions/arithmetic.ts";
import { LIMITS } from "../limits.ts";
import { mapFunctions } from "../plan/definition.ts";
import { toTensor } from "../values/convert.ts";
import { pointwise } from "../values/indexed.ts";
import type { Value } from "../values/value.ts";

export class LoopMemory {
  /** Run once before the loop, so that a copy of a copy starts at the initial value too. */
  readonly before: Step[] = [];
  /** Run at the start of each pass, the oldest copy first. */
  readonly eachPass: Step[] = [];
  readonly earlier: (root: Scalar) => Scalar = substitution((terminal) => this.recall(terminal));
  finished = false;
  private readonly copies = new Map<Field, Field>();
  private readonly numbers = new Map<string, Scalar>();
  private readonly checker: Checker;
  private readonly word: string;
  private readonly variable: { readonly name: string; readonly earlier: Scalar };

  constructor(checker: Checker, word: "last" | "old", variable: LoopMemory["variable"]) {
    this.checker = checker;
    this.word = word;
    this.variable = variable;
  }

  private recall(terminal: Terminal): Scalar | undefined {
    if (terminal.kind === "function" && terminal.role === "value") {
      return leaf({ ...terminal, field: this.copyOf(terminal.field) });
    }
    if (terminal.kind !== "number") return undefined;
    if (terminal.name === this.variable.name) return this.variable.earlier;
    if (!this.checker.changingNumbers.has(terminal.name)) return undefined;
    const known = this.numbers.get(terminal.name);
    if (known !== undefined) return known;
    const copy = this.checker.newNumber(this.word + capitalised(terminal.name));
    this.numbers.set(terminal.name, copy.value);
    this.checker.changingNumbers.add(copy.name);
    this.keep({ kind: "assign", name: copy.name, value: calculation(leaf(terminal)) });
    return copy.value;
  }

  private keep(action: Action): void {
    const step = { ...action, place: this.checker.place };
    this.before.push(step);
    this.eachPass.unshift(step);
  }

  private copyOf(field: Field): Field {
    const { checker } = this;
    const known = this.copies.get(field);
    if (known !== undefined || field.description.grid !== undefined) return known ?? field;
    const definition = checker.definitions.get(field);
    const role = definition === undefined ? "memory" : "derived";
    const label = `${this.word}(${field.description.label})`;
    const description = { ...field.description, label, role } as const;
    const copy = checker.addField({ ...field, description }, this.word + capitalised(field.name));
    this.copies.set(field, copy);
    if (definition === undefined) {
      this.keep({ kind: "copy", from: field.name, to: copy.name });
      return copy;
    }
    const rename = (one: Field): Field => (one === field ? copy : one);
    const recalled = mapIntegrands(
      definition.terms,
      substitution((terminal) => this.recall(terminal)),
    );
    const terms = mapFunctions(recalled, (terminal) => ({ field: rename(terminal.field) }));
    checker.definitions.set(copy, {
      ...definition,
      field: copy,
      tests: definition.tests.map(rename),
      terms,
    });
    return copy;
  }
}

const LOOPS = { last: "an `iterate` loop", old: "a loop `for t in steps(…)`" };

export function recall(checker: Checker, word: "last" | "old", value: Value, back: number): Value {
  const memory = checker.memories[word];
  if (memory === undefined)
    throw new InputError(`\`${word}\` belongs inside ${LOOPS[word]}; move this line there`);
  if (back < 0 || back > LIMITS.stepsBack) {
    throw new InputError(`\`old\` reaches from 0 to ${LIMITS.stepsBack} steps back, not ${back}`);
  }
  if (back === 0) return value;
  const earlier =
    value.kind === "form"
      ? mapForm(value, memory.earlier, (notation) => call(word, notation))
      : pointwise([value], ([entry]) => mapComponents(toTensor(entry), memory.earlier));
  return recall(checker, word, earlier, back - 1);
}
