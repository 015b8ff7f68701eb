/** `last` and `old`: a loop keeps copies of the fields and numbers that they are asked about. */
import { InputError } from "../../../runtime/errors.ts";
import { capitalised } from "../../names.ts";
import { calculation } from "../../program/calculation.ts";
import type { Action, Step } from "../../program/program.ts";
import type { Field } from "../../symbolic/field.ts";
import { mapIntegrands } from "../../symbolic/form.ts";
import { leaf, postorder, type Scalar, terminalsOf } from "../../symbolic/graph.ts";
import { call } from "../../symbolic/notation.ts";
import { apply, substitution } from "../../symbolic/scalar.ts";
import { mapComponents } from "../../symbolic/tensor.ts";
import type { Terminal } from "../../symbolic/terminal.ts";
import type { Checker } from "../checker.ts";
import { mapForm } from "../expressions/arithmetic.ts";
import { LIMITS } from "../limits.ts";
import { mapFunctions } from "../plan/definition.ts";
import { toTensor } from "../values/convert.ts";
import { pointwise } from "../values/indexed.ts";
import type { Value } from "../values/value.ts";

function integrandsOfResult({ jobs }: Checker, step: Step): Scalar[] {
  const integrals = step.kind === "integrate" ? step.integrals : "of" in step ? [step.of] : [];
  return jobs
    .filter((job) => integrals.some(({ name }) => name === job.integral.name))
    .flatMap((job) => job.terms.map((term) => term.integrand));
}

export class LoopMemory {
  /** Run once before the loop, so that a copy of a copy starts at the initial value too. */
  readonly before: Step[] = [];
  /** Run at the start of each pass, the oldest copy first. */
  readonly eachPass: Step[] = [];
  finished = false;
  /** For the value of a name that the loop rebinds, the number that holds it between passes. */
  carrierOf: (node: Scalar) => Scalar | undefined = () => undefined;
  /** The numbers that have a value before the first pass. */
  private readonly primed: Set<string>;
  private readonly copies = new Map<Field, Field>();
  private readonly numbers = new Map<string, Scalar>();
  private readonly checker: Checker;
  private readonly word: string;
  private readonly variable: {
    readonly name: string;
    readonly earlier: Scalar;
    readonly initial: Scalar;
  };

  constructor(checker: Checker, word: "last" | "old", variable: LoopMemory["variable"]) {
    this.checker = checker;
    this.word = word;
    this.primed = new Set(checker.changingNumbers);
    this.primed.delete(variable.name);
    this.variable = variable;
  }

  earlier(root: Scalar): Scalar {
    const carriers = new Map<Scalar, Scalar>();
    const isCarried = (node: Scalar): boolean => {
      const carrier = this.carrierOf(node);
      // A formula in the loop variable alone is known at any time.
      if (carrier === undefined || !this.holdsChanging(node)) return false;
      carriers.set(node, carrier);
      return true;
    };
    const results = new Map<Scalar, Scalar>();
    for (const node of postorder([root], isCarried)) results.set(node, node);
    const recalled = substitution((terminal) => this.recall(terminal));
    const resultOf = (node: Scalar): Scalar => {
      const carrier = carriers.get(node);
      return carrier === undefined ? (results.get(node) ?? node) : recalled(carrier);
    };
    for (const node of results.keys()) {
      const operands = node.kind === "operation" ? node.operands.map(resultOf) : [];
      results.set(
        node,
        node.kind === "operation" ? apply(node.operator, ...operands) : recalled(node),
      );
    }
    return resultOf(root);
  }

  private holdsChanging(node: Scalar): boolean {
    return terminalsOf([node]).some(
      (one) =>
        one.kind === "number" &&
        one.name !== this.variable.name &&
        this.checker.changingNumbers.has(one.name),
    );
  }

  /** Computes a result of the loop's body beforehand too, if all that it reads has a value then. */
  private prime(name: string): boolean {
    const { checker, variable } = this;
    if (this.primed.has(name) || !checker.changingNumbers.has(name)) return true;
    const step = checker.results.get(name);
    if (name === variable.name) {
      this.before.push({
        kind: "assign",
        name,
        value: calculation(variable.initial),
        place: checker.place,
      });
    } else {
      if (step === undefined) return false;
      const isReady = (one: Terminal): boolean =>
        one.kind === "number"
          ? this.prime(one.name)
          : one.kind !== "function" || one.field.description.role !== "tally";
      if (!terminalsOf(integrandsOfResult(checker, step)).every(isReady)) return false;
      this.before.push(step);
    }
    this.primed.add(name);
    return true;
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
    this.prime(terminal.name);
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
  const shifted = (root: Scalar): Scalar => memory.earlier(root);
  const earlier =
    value.kind === "form"
      ? mapForm(value, shifted, (notation) => call(word, notation))
      : pointwise([value], ([entry]) => mapComponents(toTensor(entry), shifted));
  return recall(checker, word, earlier, back - 1);
}
