/** What a UFL file has declared so far: its kind of mesh, arguments, coefficients and constants. */

import type { ConstantDescription } from "../../../runtime/description.ts";
import { InputError, type Place } from "../../../runtime/errors.ts";
import { componentSuffix, NamePool } from "../../names.ts";
import type { Field } from "../../symbolic/field.ts";
import { type Scalar, terminalsOf } from "../../symbolic/graph.ts";
import { text } from "../../symbolic/notation.ts";
import { range, sizeOf, type Tensor, tensor, vector } from "../../symbolic/tensor.ts";
import type { Checker } from "../checker.ts";
import { standInMesh } from "../meshes.ts";
import { fieldTensor, mismatch, toItems } from "../values/convert.ts";
import { declareField } from "../values/spaces.ts";
import { notationOf, type Value } from "../values/value.ts";
import {
  type Cell,
  Domain,
  type Element,
  FunctionSpace,
  MixedElement,
  SimpleElement,
} from "./objects.ts";

/** A function, or a member of a mixed one. Each simple element in its space has a field. */
export interface UflFunction {
  readonly label: string;
  readonly space: FunctionSpace;
  readonly fields: readonly Field[];
  /** Even a test function is written by its fields' values, until its form is planned. */
  readonly value: Tensor;
  readonly members: readonly UflFunction[];
  /** For an argument: 0 for the test function, 1 for the trial function. */
  readonly number?: number;
}

function keyOf({ shape, components }: Tensor): string {
  return `${shape}:${components.map(({ id }) => id)}`;
}

function elementKey(element: Element): unknown {
  if (element instanceof MixedElement) return element.members.map(elementKey);
  return { space: element.traits.space, symmetry: element.traits.symmetry };
}

export class Declarations {
  readonly checker: Checker;
  /** The names that an assignment is about to give to the result of the call at a place. */
  readonly destinations = new Map<Place, readonly string[]>();
  readonly constants = new Map<string, ConstantDescription>();
  /** Those on the present kind of mesh. */
  readonly coefficients = new Map<string, UflFunction>();
  domain: Domain | undefined;
  private readonly arguments = new Map<Domain, Map<string, UflFunction>>();
  private readonly byValue = new Map<string, UflFunction>();
  private readonly owners = new Map<Field, UflFunction>();
  private readonly outdated = new Set<UflFunction>();
  private coefficientNames = new NamePool();
  private readonly constantNames = new NamePool();

  constructor(checker: Checker) {
    this.checker = checker;
  }

  /** The mesh that a file means where it names only a cell. */
  domainOf(cell: Cell): Domain {
    return this.domain?.cell === cell ? this.domain : new Domain(cell, 1, true);
  }

  /** Derivatives follow the latest mesh, so functions on another kind can no longer be used. */
  enter(domain: Domain): Domain {
    const { cell, geometryDegree } = domain;
    const isNew = this.domain?.cell !== cell || this.domain.geometryDegree !== geometryDegree;
    this.domain = domain;
    if (!isNew) return domain;
    for (const owner of this.owners.values()) this.outdated.add(owner);
    this.arguments.clear();
    this.coefficients.clear();
    this.coefficientNames = new NamePool();
    this.checker.meshes.assume(standInMesh(cell.shape, geometryDegree));
    return domain;
  }

  /** What the file will call the result of the present call, or each of its items. */
  wishes(otherwise: string): readonly string[] {
    const { place, calls } = this.checker;
    const places = [place, ...calls.map((call) => call.place).reverse()];
    return places.map((one) => this.destinations.get(one)).find((names) => names) ?? [otherwise];
  }

  /** As in UFL, arguments with one number and equal spaces are the same. */
  argument(space: FunctionSpace, number: number, labels: readonly string[]): UflFunction {
    this.enter(space.domain);
    const known = this.arguments.get(space.domain) ?? new Map<string, UflFunction>();
    const key = JSON.stringify([number, elementKey(space.element)]);
    const found = known.get(key) ?? this.declare(space, labels, number);
    this.arguments.set(space.domain, known.set(key, found));
    return found;
  }

  coefficient(space: FunctionSpace, wish: string): UflFunction {
    this.enter(space.domain);
    const name = this.coefficientNames.claim(wish);
    const declared = this.declare(space, [name]);
    this.coefficients.set(name, declared);
    return declared;
  }

  constant(shape: readonly number[], fallback?: readonly number[]): Tensor {
    const name = this.constantNames.claim(this.wishes("constant")[0]);
    const numbers = range(sizeOf(shape)).map((component) =>
      this.checker.newNumber(name + componentSuffix(shape, component)),
    );
    const keys = numbers.map((number) => number.name);
    this.constants.set(name, { shape, keys, fallback, place: this.checker.place });
    const components = numbers.map(({ value }) => value);
    return { ...tensor(shape, components), notation: text(name) };
  }

  /** The function that a value is the whole of, or a whole member of. */
  find(value: Value): UflFunction | undefined {
    return value.kind === "tensor" ? this.byValue.get(keyOf(value)) : undefined;
  }

  ownerOf(field: Field): UflFunction | undefined {
    return this.owners.get(field);
  }

  isOutdated(owner: UflFunction): boolean {
    return this.outdated.has(owner);
  }

  functionsIn(roots: readonly Scalar[]): UflFunction[] {
    const owners = terminalsOf(roots).flatMap((terminal) =>
      terminal.kind === "function" ? (this.owners.get(terminal.field) ?? []) : [],
    );
    return [...new Set(owners)];
  }

  /** By ascending number. */
  argumentsIn(roots: readonly Scalar[]): UflFunction[] {
    const found = this.functionsIn(roots)
      .filter(({ number }) => number !== undefined)
      .sort((a, b) => (a.number ?? 0) - (b.number ?? 0));
    const clash = found.findIndex(({ number }, index) => number === found[index + 1]?.number);
    if (clash < 0) return found;
    const [first, second] = found.slice(clash);
    throw new InputError(
      `\`${first.label}\` and \`${second.label}\` are both ${first.number === 0 ? "test" : "trial"} ` +
        "functions, of different spaces; take them from one mixed space",
    );
  }

  /** The members of a mixed function; for any other, its copies of the element. */
  split(value: Value): readonly Value[] {
    const found = this.find(value);
    if (found === undefined) throw mismatch("a coefficient, test or trial function", value);
    const { element } = found.space;
    if (element instanceof MixedElement) return found.members.map((member) => member.value);
    const [{ element: name }] = element.traits.space.parts;
    const ownRank = /^(RT|BDM|Nedelec)/.test(name.family) ? 1 : 0;
    let items: readonly Value[] = [value];
    for (let rank = element.shape.length; rank > ownRank; rank--) items = items.flatMap(toItems);
    return items;
  }

  private declare(space: FunctionSpace, labels: readonly string[], number?: number): UflFunction {
    const whole = this.build(space, labels, number);
    for (const field of whole.fields) this.owners.set(field, whole);
    return whole;
  }

  private build(space: FunctionSpace, labels: readonly string[], number?: number): UflFunction {
    const { element, domain } = space;
    const isMixed = element instanceof MixedElement;
    const named = isMixed && element.members.length === labels.length && labels.length > 1;
    const label = named ? `(${labels.join(", ")})` : labels[0];
    const members = (isMixed ? element.members : []).map((member, index) => {
      const own = named ? labels[index] : `${label}_${index}`;
      return this.build(new FunctionSpace(domain, member), [own], number);
    });
    const { fields, value } =
      element instanceof SimpleElement ? this.leaf(element, label, number) : joined(members);
    const built = { label, space, fields, value, members, number };
    this.byValue.set(keyOf(value), built);
    return built;
  }

  private leaf({ traits }: SimpleElement, label: string, number?: number): Content {
    const field = declareField(this.checker, {
      label,
      testLabel: label,
      name: number === undefined ? label : `${label}${number === 0 ? "Test" : "Trial"}`,
      role: number === undefined ? "declared" : "derived",
      space: traits.space,
    });
    const stored = fieldTensor(field, "value");
    if (traits.symmetry === undefined) return { fields: [field], value: stored };
    const components = traits.symmetry.entries.map((entry) => stored.components[entry]);
    return { fields: [field], value: { ...stored, shape: traits.symmetry.shape, components } };
  }
}

type Content = Pick<UflFunction, "fields" | "value">;

function joined(members: readonly UflFunction[]): Content {
  const values = members.map(({ value }) => value);
  const whole = vector(values.flatMap(({ components }) => components));
  return {
    fields: members.flatMap(({ fields }) => fields),
    value: { ...whole, notation: { kind: "list", args: values.map(notationOf) } },
  };
}
