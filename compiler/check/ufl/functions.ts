/** The constructors of meshes, spaces and functions. */
import { InputError } from "../../../runtime/errors.ts";
import { range, scalar } from "../../symbolic/tensor.ts";
import { type Builtins, builtin, type Call, variadic } from "../builtins/builtin.ts";
import {
  isNumeric,
  mismatch,
  toInteger,
  toItems,
  toPlainText,
  toTensor,
} from "../values/convert.ts";
import { type Callable, NONE, tuple, type Value } from "../values/value.ts";
import type { Declarations } from "./declarations.ts";
import { isTrue, shapeFrom, tensorElement, vectorElement } from "./elements.ts";
import { blocked, familyElement } from "./families.ts";
import {
  asElement,
  CELLS,
  Cell,
  contentOf,
  Domain,
  type Element,
  FunctionSpace,
  MixedElement,
  manifoldError,
  toCell,
  unsupported,
  wrap,
} from "./objects.ts";

/** A function whose result prints as itself, and not as the call that made it. */
function declaring(declaration: string, body: (call: Call) => Value): Callable {
  let result: Value = NONE;
  const inner = builtin(declaration, (call) => {
    result = body(call);
    return result;
  });
  return {
    ...inner,
    invoke(checker, args) {
      inner.invoke(checker, args);
      return result;
    },
  };
}

export function toDomain(declared: Declarations, value: Value): Domain {
  const content = contentOf(value);
  if (content instanceof Domain) return content;
  if (content instanceof Cell || value.kind === "text") return declared.domainOf(toCell(value));
  throw mismatch("a mesh or a cell", value);
}

function toSpace(declared: Declarations, value: Value): FunctionSpace {
  const [content, element] = [contentOf(value), asElement(value)];
  if (content instanceof FunctionSpace) return content;
  if (element === undefined) throw mismatch("a function space or an element", value);
  return new FunctionSpace(declared.domainOf(element.cell), element);
}

function meshFrom(coordinates: Value): Domain {
  const element = asElement(coordinates);
  if (element === undefined) return new Domain(toCell(coordinates));
  const { cell, shape, degree, leaves } = element;
  const parts = leaves.flatMap(({ traits }) => traits.space.parts);
  if (shape.length === 1 && shape[0] > cell.dimension) throw manifoldError(cell, shape[0]);
  const fits = shape.length === 1 && shape[0] === cell.dimension;
  if (!fits || parts.some((part) => part.element.family !== "P")) {
    throw new InputError(
      `the coordinates of a ${cell.shape} need a Lagrange element with shape (${cell.dimension},)`,
    );
  }
  if (degree > 2) throw unsupported(`cells of geometric degree ${degree} are`, "use 1 or 2");
  return new Domain(cell, degree);
}

/** DOLFIN's and Firedrake's meshes, of which only the kind of cell matters. */
function builtInMesh(name: string, simplex: string, box = simplex): Callable {
  return variadic(name, (checker, { keywords, place }) => {
    const isBox = ["quadrilateral", "hexahedral"].some((key) => isTrue(checker, keywords.get(key)));
    const shape = isBox ? box : simplex;
    checker.warn(`this only says that the cells are ${shape}s; give the mesh to \`onMesh\``, place);
    return wrap(new Domain(toCell({ kind: "text", value: shape })));
  });
}

/** An element, `("P", 1, (2,))`, or a family with the degree in an argument of its own. */
function elementOn({ checker, get, optional }: Call, { cell }: Domain): Element {
  const given = get("element");
  const element = asElement(given);
  if (element !== undefined) return element;
  const [family, degree, shape] =
    given.kind === "tuple" ? given.items : [given, optional("degree")];
  if (family?.kind !== "text" || degree === undefined) {
    throw mismatch("an element, or a family and a degree", given);
  }
  const base = familyElement(toPlainText(checker, family), cell, toInteger(checker, degree));
  return blocked(base, shape ? shapeFrom(checker, shape) : []);
}

export function mixedSpace(spaces: readonly FunctionSpace[]): FunctionSpace {
  const element = new MixedElement(spaces.map((space) => space.element));
  const meshes = new Set(spaces.map(({ domain }) => domain).filter(({ implied }) => !implied));
  if (meshes.size > 1) throw unsupported("spaces on several meshes are");
  return new FunctionSpace(spaces[0].domain, element);
}

function spaces(declared: Declarations): Builtins {
  function space(declaration: string, adapt?: (call: Call, base: Element) => Element): Callable {
    return builtin(declaration, (call) => {
      const domain = toDomain(declared, call.get("domain"));
      const base = elementOn(call, domain);
      return wrap(new FunctionSpace(domain, adapt?.(call, base) ?? base));
    });
  }
  return [
    ...[...CELLS].map(([name, cell]) => [name, wrap(cell)] as const),
    builtin("Cell(cellname, geometric_dimension?)", ({ checker, get, optional }) => {
      const cell = toCell(get("cellname"));
      const dimension = toInteger(
        checker,
        optional("geometric_dimension") ?? scalar(cell.dimension),
      );
      if (dimension !== cell.dimension) throw manifoldError(cell, dimension);
      return wrap(cell);
    }),
    builtin("as_cell(cell)", ({ get }) => wrap(toCell(get("cell")))),
    builtin("Mesh(coordinate_element, ufl_id?, cargo?)", ({ get }) =>
      wrap(declared.enter(meshFrom(get("coordinate_element")))),
    ),
    ...["UnitIntervalMesh", "IntervalMesh"].map((name) => builtInMesh(name, "interval")),
    ...["UnitSquareMesh", "RectangleMesh"].map((name) =>
      builtInMesh(name, "triangle", "quadrilateral"),
    ),
    ...["UnitCubeMesh", "BoxMesh"].map((name) => builtInMesh(name, "tetrahedron", "hexahedron")),
    space("FunctionSpace(domain, element, degree?, name?, label?)"),
    space("functionspace(domain, element)"),
    space("VectorFunctionSpace(domain, element, degree?, dim?, name?)", vectorElement),
    space("TensorFunctionSpace(domain, element, degree?, shape?, symmetry?, name?)", tensorElement),
    variadic("MixedFunctionSpace", (_, { positional }) => {
      const members = positional.flatMap((one) => (one.kind === "object" ? [one] : toItems(one)));
      return wrap(mixedSpace(members.map((member) => toSpace(declared, member))));
    }),
  ];
}

function argumentsOf(declared: Declarations): Builtins {
  function argument({ get }: Call, number: number): Value {
    const wishes = declared.wishes(number === 0 ? "v" : "u");
    return declared.argument(toSpace(declared, get("function_space")), number, wishes).value;
  }
  function numbered(call: Call): Value {
    const number = toInteger(call.checker, call.get("number"));
    if (number < 0) throw new InputError("arguments are numbered from 0");
    return argument(call, number);
  }
  const apart = (value: Value): Value => tuple(declared.split(value));
  return [
    ...["TestFunction", "TrialFunction"].flatMap((name, number) => [
      declaring(`${name}(function_space)`, (call) => argument(call, number)),
      declaring(`${name}s(function_space)`, (call) => apart(argument(call, number))),
    ]),
    declaring("Argument(function_space, number)", numbered),
    declaring("Arguments(function_space, number)", (call) => apart(numbered(call))),
    declaring("split(f)", ({ get }) => apart(get("f"))),
  ];
}

/** `f, g = Coefficients(W)` gives the caller an `f` and a `g` to set. */
function coefficientsApart(declared: Declarations, space: FunctionSpace): readonly Value[] {
  const { element, domain } = space;
  const wishes = declared.wishes("w");
  if (!(element instanceof MixedElement) || element.members.length !== wishes.length) {
    return declared.split(declared.coefficient(space, wishes[0]).value);
  }
  return element.members.map(
    (member, index) => declared.coefficient(new FunctionSpace(domain, member), wishes[index]).value,
  );
}

function constants(declared: Declarations): Builtins {
  function shapedLike({ checker, get, optional }: Call, parameter: string, rank: number): Value {
    const { dimension } = declared.enter(toDomain(declared, get("domain"))).cell;
    const given = optional(parameter);
    return declared.constant(given ? shapeFrom(checker, given) : range(rank).map(() => dimension));
  }
  /** DOLFIN and Firedrake give the value, and DOLFINx the mesh and then the value. */
  function constant(call: Call): Value {
    const given = [call.get("domain"), call.get("shape")];
    const at = given.findIndex((one, index) => isNumeric(one) && (index === 0 || !isShape(one)));
    if (at < 0) return shapedLike(call, "shape", 0);
    const { shape, components } = toTensor(given[at]);
    const values = components.map((component) => call.checker.params.decide(component));
    return declared.constant(shape, values);
  }
  /** The text tells `(2, 3)`, which is a shape, from `(2.0, 3.0)`. */
  function isShape(value: Value): boolean {
    if (value.kind !== "tuple") return false;
    const isExtent = toTensor(value).components.every(
      (one) => one.kind === "constant" && Number.isInteger(one.value) && one.value > 0,
    );
    return isExtent && !/\d\.(?![a-z_])/i.test(sourceOf(declared));
  }
  return [
    declaring("Constant(domain, shape?, count?, name?)", constant),
    declaring("VectorConstant(domain, dim?, count?)", (call) => shapedLike(call, "dim", 1)),
    declaring("TensorConstant(domain, shape?, count?)", (call) => shapedLike(call, "shape", 2)),
  ];
}

/** The text of the present call, as far as its first line goes. */
function sourceOf({ checker }: Declarations): string {
  const { file, line, column, length = 0 } = checker.place;
  const lines = (checker.sources.get(file) ?? "").split(/\r\n?|\n/, line);
  return (lines[line - 1] ?? "").slice(column - 1, column - 1 + length);
}

export function functionBuiltins(declared: Declarations): Builtins {
  const spaceOf = ({ get }: Call): FunctionSpace => toSpace(declared, get("function_space"));
  const coefficient = (call: Call): Value =>
    declared.coefficient(spaceOf(call), declared.wishes("w")[0]).value;
  return [
    ...spaces(declared),
    ...argumentsOf(declared),
    ...constants(declared),
    declaring("Coefficient(function_space, count?)", coefficient),
    declaring("Function(function_space, name?, dtype?)", (call) => {
      if (call.optional("name")?.kind === "tensor") throw unsupported("a function's value is");
      return coefficient(call);
    }),
    declaring("Coefficients(function_space)", (call) =>
      tuple(coefficientsApart(declared, spaceOf(call))),
    ),
  ];
}
