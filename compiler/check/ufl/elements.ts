/** The constructors of elements in legacy UFL, in `basix.ufl` and in UFL's own demos. */
import { InputError } from "../../../runtime/errors.ts";
import { describeShape, range, sameShape, scalar, sizeOf } from "../../symbolic/tensor.ts";
import { toShape } from "../builtins/algebra.ts";
import { type Builtins, builtin, type Call, variadic } from "../builtins/builtin.ts";
import type { Checker } from "../checker.ts";
import { toInteger, toItems, toPlainText, toTruth } from "../values/convert.ts";
import type { SpaceValue, Value } from "../values/value.ts";
import { blocked, brokenSpace, familyElement, formElement } from "./families.ts";
import {
  asElement,
  type Cell,
  commonCell,
  type Element,
  MixedElement,
  MOST_COMPONENTS,
  manifoldError,
  SimpleElement,
  toCell,
  toElement,
  tooManyComponents,
  unsupported,
  wrap,
} from "./objects.ts";

export function shapeFrom(checker: Checker, value: Value): number[] {
  return toShape(checker, value.kind === "tensor" ? [value] : toItems(value));
}

export function isTrue(checker: Checker, value: Value | undefined): boolean {
  return value !== undefined && checker.params.decide(toTruth(value)) !== 0;
}

/** Other rules have the same degree but other points, which matters only to their names. */
const PLAIN_SCHEMES = /^(default|canonical|auto|gauss.?jacobi|xiao.?gimbutas)$/i;

export function isPlainScheme(name: string): boolean {
  return PLAIN_SCHEMES.test(name);
}

function requirePlainScheme({ checker, optional }: Call, parameter: string): void {
  const scheme = optional(parameter);
  if (scheme === undefined || isPlainScheme(toPlainText(checker, scheme))) return;
  throw unsupported("quadrature elements with a rule other than the default one are");
}

function fromFamily(call: Call, discontinuous = false): SimpleElement {
  const { checker, get, optional } = call;
  const [name, cell] = [toPlainText(checker, get("family")), toCell(get("cell"))];
  const degree = toInteger(checker, get("degree"));
  const given = optional("form_degree");
  requirePlainScheme(call, "quad_scheme");
  return (
    formElement(name, cell, degree, given && toInteger(checker, given)) ??
    familyElement(name, cell, degree, discontinuous)
  );
}

/** A legacy constructor takes an element, or what makes one. */
function legacyBase(call: Call): Element {
  return asElement(call.get("family")) ?? fromFamily(call);
}

function symmetryOf(
  checker: Checker,
  given: Value | undefined,
  shape: readonly number[],
): ((entry: number) => number) | undefined {
  if (given?.kind === "dict") {
    const pairs = given.entries.map((pair) => pair.map((key) => entryOf(checker, key, shape)));
    return (entry) => pairs.find(([from]) => from === entry)?.[1] ?? entry;
  }
  if (!isTrue(checker, given)) return undefined;
  const [size] = shape;
  if (!sameShape(shape, [size, size])) throw new InputError("only a square matrix is symmetric");
  return (entry) => Math.min(entry, (entry % size) * size + Math.floor(entry / size));
}

function entryOf(checker: Checker, key: Value, shape: readonly number[]): number {
  const indices = toItems(key).map((index) => toInteger(checker, index));
  const fits = indices.every((index, axis) => index >= 0 && index < shape[axis]);
  if (!fits || indices.length !== shape.length) {
    throw new InputError(`a ${describeShape(shape)} tensor has no entry (${indices.join(", ")})`);
  }
  return indices.reduce((entry, index, axis) => entry * shape[axis] + index, 0);
}

export function vectorElement({ checker, optional }: Call, base: Element): Element {
  return blocked(base, shapeFrom(checker, optional("dim") ?? scalar(base.cell.dimension)));
}

export function tensorElement({ checker, optional }: Call, base: Element, rank = 2): Element {
  const [given, order] = [optional("shape"), optional("rank")];
  const axes = order ? Math.min(toInteger(checker, order), 8) : rank;
  const shape = given ? shapeFrom(checker, given) : range(axes).map(() => base.cell.dimension);
  return blocked(base, shape, symmetryOf(checker, optional("symmetry"), shape));
}

/** In Basix and in UFL's demos, the shape given for a vector family includes the family's own. */
function withValueShape(base: SimpleElement, shape: readonly number[]): Element {
  const outer = shape.slice(0, shape.length - base.shape.length);
  if (sameShape([...outer, ...base.shape], shape)) return blocked(base, outer);
  throw new InputError(
    `"${base.traits.family}" has values that are a ${describeShape(base.shape)}, ` +
      `which do not make a ${describeShape(shape)}`,
  );
}

const LEGACY_ELEMENT = builtin(
  "FiniteElement(family, cell, degree, form_degree?, quad_scheme?, variant?)",
  (call) => wrap(fromFamily(call)),
);

function directElement(declaration: string): Value & { kind: "function" } {
  return builtin(declaration, ({ checker, get }) => {
    // The family is free text here, and the shape says whether it is a vector.
    const name = toPlainText(checker, get("family")).replace(/^(vector|tensor) /i, "");
    // Crouzeix–Raviart functions are only in L2 as they stand.
    const isBroken = toPlainText(checker, get("sobolev_space")) === "L2" && !/^CR/i.test(name);
    const degree = toInteger(checker, get("degree"));
    const base = familyElement(name, toCell(get("cell")), degree, isBroken);
    return wrap(withValueShape(base, shapeFrom(checker, get("reference_value_shape"))));
  });
}

const DIRECT_ELEMENT = directElement(
  "FiniteElement(family, cell, degree, reference_value_shape, pullback, sobolev_space)",
);
const EARLY_DIRECT_ELEMENT = directElement(
  "FiniteElement(family, cell, degree, shape, reference_value_shape, pullback, sobolev_space)",
);

const FINITE_ELEMENT = variadic("FiniteElement", (checker, args) => {
  const shapes = args.positional.slice(3).filter(({ kind }) => kind === "tuple");
  if (shapes.length === 2) return EARLY_DIRECT_ELEMENT.invoke(checker, args);
  const isDirect = shapes.length === 1 || args.keywords.has("sobolev_space");
  return (isDirect ? DIRECT_ELEMENT : LEGACY_ELEMENT).invoke(checker, args);
});

function requireFlat({ checker, optional }: Call, cell: Cell): void {
  const given = optional("gdim");
  const dimension = given ? toInteger(checker, given) : cell.dimension;
  if (dimension !== cell.dimension) throw manifoldError(cell, dimension);
}

function basixElement(call: Call): Value {
  const { checker, optional } = call;
  const base = fromFamily(call, isTrue(checker, optional("discontinuous")));
  requireFlat(call, base.cell);
  const shape = optional("shape");
  if (base.shape.length === 0) return wrap(tensorElement(call, base, 0));
  return wrap(shape ? withValueShape(base, shapeFrom(checker, shape)) : base);
}

/** A list among the members is a mixed element itself. */
function membersOf(values: readonly Value[]): Element[] {
  const isNested = (value: Value): boolean => value.kind === "list" || value.kind === "tuple";
  const given = values.length === 1 && isNested(values[0]) ? toItems(values[0]) : values;
  return given.map((one) => (isNested(one) ? new MixedElement(membersOf([one])) : toElement(one)));
}

export function enriched(elements: readonly Element[]): Element {
  const [first] = elements;
  if (first === undefined) throw new InputError("an enriched element needs at least one element");
  const cell = commonCell(elements);
  const mixed = elements.filter((element) => element instanceof MixedElement);
  if (mixed.length === elements.length && first instanceof MixedElement) {
    if (mixed.every(({ members }) => members.length === first.members.length)) {
      const rows = first.members.map((_, at) => enriched(mixed.map(({ members }) => members[at])));
      return new MixedElement(rows);
    }
  }
  const layout = ({ shape, leaves }: Element): string =>
    JSON.stringify([shape, leaves.map(({ traits }) => traits.symmetry)]);
  if (mixed.length > 0 || elements.some((element) => layout(element) !== layout(first))) {
    throw new InputError("only elements of one shape can be added; `*` makes a mixed element");
  }
  const all = elements.flatMap(({ leaves }) => leaves).map(({ traits }) => traits);
  const space = { ...all[0].space, parts: all.flatMap((traits) => traits.space.parts) };
  if (space.parts.length > MOST_COMPONENTS) throw tooManyComponents();
  const degree = Math.max(...all.map((traits) => traits.degree));
  return new SimpleElement(cell, { ...all[0], family: "EnrichedElement", degree, space });
}

function mapSpaces(element: Element, rule: (space: SpaceValue) => SpaceValue): Element {
  if (element instanceof MixedElement) {
    return new MixedElement(element.members.map((member) => mapSpaces(member, rule)));
  }
  return new SimpleElement(element.cell, { ...element.traits, space: rule(element.traits.space) });
}

/** `element["facet"]` keeps the functions that belong to the closure of the facets. */
export function restrictedElement(checker: Checker, element: Element, where: Value): Element {
  const name = toPlainText(checker, where);
  const isSimple = element.leaves.every(({ traits }) =>
    traits.space.parts.every((part) => part.element.family !== "DG" && !part.broken),
  );
  if (name !== "facet" || !isSimple) {
    throw unsupported('restrictions other than of a continuous element to "facet" are');
  }
  const { regions } = checker;
  const kinds = ["boundary", "interior"] as const;
  const facets = regions.union(
    kinds.map((kind) => regions.intern({ kind, of: "facets" })),
    "facets",
  );
  return mapSpaces(element, (space) => {
    return { ...space, parts: space.parts.map((part) => ({ ...part, facets })) };
  });
}

/** Maps each entry to the number of the element that holds it. */
function symmetricElement({ checker, get }: Call): Value {
  const [symmetry, members] = [get("symmetry"), membersOf([get("sub_elements")])];
  const keys = toItems(symmetry).map((key) => toItems(key).map((one) => toInteger(checker, one)));
  const spaces = new Set(members.map(({ leaves }) => JSON.stringify(leaves[0].traits.space)));
  if (symmetry.kind !== "dict" || keys.length === 0 || spaces.size !== 1) {
    throw new InputError(
      "`SymmetricElement` needs a dict of entries, and a list of equal elements",
    );
  }
  const extents = keys[0].map((_, axis) => scalar(1 + Math.max(...keys.map((key) => key[axis]))));
  const shape = toShape(checker, extents);
  const holders = range(sizeOf(shape)).map((entry) => -1 - entry);
  for (const [key, holder] of symmetry.entries) {
    holders[entryOf(checker, key, shape)] = toInteger(checker, holder);
  }
  return wrap(blocked(members[0], shape, (entry) => holders.indexOf(holders[entry])));
}

function ofMembers(name: string, make: (members: Element[]) => Element): Builtins[number] {
  return variadic(name, (_, { positional, keywords }) => {
    const listed = keywords.get("elements") ?? keywords.get("sub_elements");
    return wrap(make(membersOf(listed ? [listed] : positional)));
  });
}

function shaped({ checker, optional }: Call, base: Element, parameter: string): Value {
  const shape = optional(parameter);
  return wrap(blocked(base, shape ? shapeFrom(checker, shape) : []));
}

const BASIX_PARAMETERS = "family, cell, degree, lagrange_variant?, dpc_variant?, discontinuous?";

export const ELEMENTS: Builtins = [
  FINITE_ELEMENT,
  builtin(
    "VectorElement(family, cell?, degree?, dim?, form_degree?, quad_scheme?, variant?)",
    (call) => wrap(vectorElement(call, legacyBase(call))),
  ),
  builtin(
    "TensorElement(family, cell?, degree?, shape?, symmetry?, quad_scheme?, variant?)",
    (call) => wrap(tensorElement(call, legacyBase(call))),
  ),
  ...["MixedElement", "mixed_element"].map((name) =>
    ofMembers(name, (members) => new MixedElement(members)),
  ),
  ...["EnrichedElement", "NodalEnrichedElement"].map((name) => ofMembers(name, enriched)),
  builtin("enriched_element(elements, map_type?, gdim?)", ({ get }) =>
    wrap(enriched(membersOf([get("elements")]))),
  ),
  builtin("BrokenElement(element)", ({ get }) =>
    wrap(mapSpaces(toElement(get("element")), brokenSpace)),
  ),
  builtin("RestrictedElement(element, restriction_domain)", ({ checker, get }) =>
    wrap(restrictedElement(checker, toElement(get("element")), get("restriction_domain"))),
  ),
  builtin(
    `element(${BASIX_PARAMETERS}, shape?, symmetry?, dof_ordering?, dtype?, rank?, gdim?)`,
    basixElement,
  ),
  ...["create_element", "create_tp_element"].map((name) =>
    builtin(`${name}(${BASIX_PARAMETERS}, dof_ordering?, dtype?)`, basixElement),
  ),
  builtin("wrap_element(element)", ({ get }) => wrap(toElement(get("element")))),
  builtin("blocked_element(sub_element, shape?, symmetry?, rank?, gdim?)", (call) => {
    const base = toElement(call.get("sub_element"));
    requireFlat(call, base.cell);
    return wrap(tensorElement(call, base, 0));
  }),
  builtin("quadrature_element(cell, value_shape?, scheme?, degree?, symmetry?, dtype?)", (call) => {
    const { checker, get, optional } = call;
    requirePlainScheme(call, "scheme");
    const base = familyElement(
      "Quadrature",
      toCell(get("cell")),
      toInteger(checker, get("degree")),
    );
    const given = optional("value_shape");
    const shape = given ? shapeFrom(checker, given) : [];
    return wrap(blocked(base, shape, symmetryOf(checker, optional("symmetry"), shape)));
  }),
  builtin("real_element(cell, value_shape?, dtype?)", (call) =>
    shaped(call, familyElement("Real", toCell(call.get("cell")), 0), "value_shape"),
  ),
  builtin("LagrangeElement(cell, degree, shape?)", (call) => {
    const degree = toInteger(call.checker, call.get("degree"));
    return shaped(
      call,
      familyElement("P", toCell(call.get("cell")), degree, degree === 0),
      "shape",
    );
  }),
  builtin("SymmetricElement(symmetry, sub_elements)", symmetricElement),
];
