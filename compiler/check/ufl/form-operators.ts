/** UFL's operators on forms: `derivative`, `action`, `adjoint`, `lhs`, `rhs`, `replace`. */
import { InputError } from "../../../runtime/errors.ts";
import { dependenceOn } from "../../symbolic/analysis/linearity.ts";
import { restriction } from "../../symbolic/calculus.ts";
import { derivation, spatial } from "../../symbolic/differentiate.ts";
import { type Form, form, integrandsOf } from "../../symbolic/form.ts";
import { leaf, type Scalar, ZERO } from "../../symbolic/graph.ts";
import { call, type Notation, text } from "../../symbolic/notation.ts";
import { dotProduct, substitution } from "../../symbolic/scalar.ts";
import {
  describeShape,
  mapComponents,
  range,
  sameShape,
  scalar,
  shaped,
  type Tensor,
  vector,
} from "../../symbolic/tensor.ts";
import type { Terminal } from "../../symbolic/terminal.ts";
import { variationOf } from "../../symbolic/variation.ts";
import { type Builtins, builtin, type Call } from "../builtins/builtin.ts";
import { negatedForm } from "../expressions/arithmetic.ts";
import { mismatch, toForm, toInteger, toTensor } from "../values/convert.ts";
import { pointwise } from "../values/indexed.ts";
import { list, NONE, notationOf, tuple, type Value } from "../values/value.ts";
import type { Declarations, UflFunction } from "./declarations.ts";
import { mixedSpace } from "./functions.ts";
import { unsupported } from "./objects.ts";

type Rule = (root: Scalar) => Scalar;
/** For plain components of functions, and for constants, what takes their place. */
type Images = ReadonlyMap<Scalar, Scalar>;

/** A derivative or a side of a function becomes that of its image. */
function imageOf(images: Images, terminal: Terminal): Scalar | undefined {
  if (terminal.kind !== "function") return images.get(leaf(terminal));
  const plain = images.get(leaf({ ...terminal, axes: [], side: undefined }));
  if (plain === undefined) return undefined;
  const derivative = terminal.axes.reduce((value, axis) => spatial(axis)(value), plain);
  return terminal.side === undefined ? derivative : restriction(terminal.side)(derivative);
}

function replacing(images: Images): Rule {
  return substitution((terminal) => imageOf(images, terminal));
}

/** The Gateaux derivative, in which each function moves towards its image. */
function moving(images: Images): Rule {
  return derivation((terminal) => imageOf(images, terminal) ?? ZERO);
}

function pairs(from: Tensor, to: Tensor): [Scalar, Scalar][] {
  const isPlain = (node: Scalar): boolean => {
    if (node.kind !== "terminal") return false;
    const { terminal } = node;
    if (terminal.kind === "coordinate") throw unsupported("a change of the mesh's coordinates is");
    if (terminal.kind !== "function") return terminal.kind === "number";
    return terminal.axes.length === 0 && terminal.side === undefined;
  };
  if (!from.components.every(isPlain)) {
    throw new InputError("only a function, its components or a constant can be varied or replaced");
  }
  const isZero = to.shape.length === 0 && to.components[0] === ZERO;
  if (!isZero && !sameShape(from.shape, to.shape)) {
    const shapes = `a ${describeShape(to.shape)} cannot stand for a ${describeShape(from.shape)}`;
    throw new InputError(`${shapes}; give it the shape of the function that it replaces`);
  }
  const { components } = shaped(to, from.shape);
  return from.components.map((component, index) => [component, components[index]]);
}

/** Terms that vanish are dropped, and those that do not change keep their notation. */
function mapTerms(given: Form, rule: Rule, rewrite: (notation: Notation) => Notation): Form {
  const terms = given.terms.flatMap((term) => {
    const integrand = rule(term.integrand);
    if (integrand === ZERO) return [];
    if (integrand === term.integrand) return [term];
    return [{ ...term, integrand, notation: rewrite(term.notation ?? text("…")) }];
  });
  return form(terms);
}

function mapValue(value: Value, rule: Rule, rewrite: (notation: Notation) => Notation): Value {
  if (value.kind === "form") return mapTerms(value, rule, rewrite);
  return pointwise([value], ([entry]) => mapComponents(toTensor(entry), rule));
}

function rootsOf(value: Value): readonly Scalar[] {
  if (value.kind === "form") return integrandsOf(value.terms);
  return value.kind === "indexed"
    ? value.entries.flatMap(({ components }) => components)
    : toTensor(value).components;
}

function itemsOf(value: Value): readonly Value[] {
  return value.kind === "tuple" || value.kind === "list" ? value.items : [value];
}

/** Several functions count as the one mixed function of all their components. */
function joined(value: Value): Tensor {
  const items = itemsOf(value).map(toTensor);
  return items.length === 1 ? items[0] : vector(items.flatMap(({ components }) => components));
}

function newDirection(declared: Declarations, subject: Value, by: Value): Value {
  const functions = itemsOf(by).map((item) => declared.find(item));
  if (functions.length === 0 || !functions.every((one) => one !== undefined)) {
    pairs(joined(by), joined(by));
    throw new InputError("give the direction too, as in `derivative(F, u[0], du)`");
  }
  const spaces = functions.map(({ space }) => space);
  const number = (declared.argumentsIn(rootsOf(subject)).at(-1)?.number ?? -1) + 1;
  const labels = functions.map(({ label }) => `${number === 0 ? "δ" : "Δ"}${label}`);
  const space = spaces.length === 1 ? spaces[0] : mixedSpace(spaces);
  return declared.argument(space, number, labels).value;
}

/** In the author's notation where that can be followed, and else as the call itself. */
function variation(
  declared: Declarations,
  by: Value,
  direction: Value,
): (of: Notation) => Notation {
  const leavesOf = (one: UflFunction | undefined): (UflFunction | undefined)[] =>
    one?.members.length ? one.members.flatMap(leavesOf) : [one];
  const [from, to] = [by, direction].map((value) =>
    itemsOf(value).flatMap((item) => leavesOf(declared.find(item))),
  );
  const written =
    from.length === 1 ? [notationOf(direction)] : to.map((one) => one?.value.notation);
  const directions = new Map(
    from.flatMap((one, index) => {
      const notation = written[index];
      return one && notation ? [[one.fields[0], notation] as const] : [];
    }),
  );
  const isFollowed = directions.size === from.length && written.length === from.length;
  return (notation) => {
    const varied = isFollowed && !holdsRewriting(notation);
    return (
      (varied ? variationOf(notation, new Set(directions.keys()), directions) : undefined) ??
      call("derivative", notation, notationOf(by), notationOf(direction))
    );
  };
}

const REWRITINGS = /^(derivative|replace|action|adjoint|lhs|rhs|functional|extract_blocks|δ)$/;

function holdsRewriting(root: Notation): boolean {
  const reached = new Set([root]);
  for (const notation of reached) {
    if (notation.kind === "call" && REWRITINGS.test(notation.name)) return true;
    if ("args" in notation) for (const part of notation.args) reached.add(part);
    if ("operand" in notation) reached.add(notation.operand);
    if (notation.kind === "named") reached.add(notation.body);
    if (notation.kind === "binary") reached.add(notation.left).add(notation.right);
  }
  return false;
}

/** `coefficient_derivatives` gives ∂g/∂u for other coefficients g, which then move by ∂g/∂u · du. */
function dependents(given: Value | undefined, direction: Tensor): [Scalar, Scalar][] {
  if (given === undefined) return [];
  if (given.kind !== "dict") throw mismatch("a dict of coefficients and their derivatives", given);
  return given.entries.flatMap(([key, value]) => {
    const [dependent, slope] = [toTensor(key), toTensor(value)];
    const { components } = direction;
    if (!sameShape(slope.shape, [...dependent.shape, ...direction.shape])) {
      throw new InputError("a derivative has the shape of its coefficient, then of the direction");
    }
    const moves = dependent.components.map((_, row) =>
      dotProduct(components, slope.components.slice(row * components.length)),
    );
    return pairs(dependent, { ...dependent, components: moves });
  });
}

function derivative(declared: Declarations, { get, optional }: Call): Value {
  const [subject, by] = [get("form"), get("coefficient")];
  const direction = optional("argument") ?? newDirection(declared, subject, by);
  const moves = [
    ...dependents(optional("coefficient_derivatives"), joined(direction)),
    ...pairs(joined(by), joined(direction)),
  ];
  return mapValue(subject, moving(new Map(moves)), variation(declared, by, direction));
}

function argumentsOf(declared: Declarations, { terms }: Form): UflFunction[] {
  return declared.argumentsIn(integrandsOf(terms));
}

export function action(declared: Declarations, subject: Form, given: Value | undefined): Form {
  const last = argumentsOf(declared, subject).at(-1);
  if (subject.terms.length === 0) return subject;
  if (last === undefined) throw new InputError("this form has no test or trial function to act on");
  const value = given ?? declared.coefficient(last.space, "w").value;
  const rule = replacing(new Map(pairs(last.value, joined(value))));
  return mapTerms(subject, rule, (notation) => call("action", notation, notationOf(value)));
}

/** `a(v, u)` puts values in the place of all the arguments. */
export function applyForm(declared: Declarations, subject: Form, values: readonly Value[]): Form {
  const found = argumentsOf(declared, subject);
  if (found.length !== values.length) {
    throw new InputError(`this form takes ${found.length} arguments, not ${values.length}`);
  }
  const images = found.flatMap(({ value }, index) => pairs(value, joined(values[index])));
  return mapTerms(subject, replacing(new Map(images)), (notation) =>
    call("action", notation, ...values.map(notationOf)),
  );
}

function adjoint(declared: Declarations, subject: Form): Form {
  if (subject.terms.length === 0) return subject;
  const found = argumentsOf(declared, subject);
  if (found.length !== 2)
    throw new InputError("`adjoint` needs a form with a test and a trial function");
  const images = found.flatMap(({ space, value, label }, index) =>
    pairs(value, declared.argument(space, found[1 - index].number ?? 0, [label]).value),
  );
  return mapTerms(subject, replacing(new Map(images)), (notation) => call("adjoint", notation));
}

export function belongsTo({ fields }: UflFunction): (terminal: Terminal) => boolean {
  return (terminal) => terminal.kind === "function" && fields.includes(terminal.field);
}

/** The part that holds the first `count` arguments and no other. */
function partWith(declared: Declarations, subject: Form, count: number, name: string): Form {
  const found = argumentsOf(declared, subject);
  if (found.length < count) return form([]);
  const rules = found.map((argument, index): Rule => {
    const dependence = dependenceOn(belongsTo(argument));
    const faulty = subject.terms.find(({ integrand }) => dependence(integrand) === "nonlinear");
    if (faulty !== undefined) {
      const remedy = "use a `Coefficient` and `derivative`";
      throw new InputError(
        `this term is not linear in \`${argument.label}\`; ${remedy}`,
        faulty.place,
      );
    }
    const { components } = argument.value;
    if (index >= count) return replacing(new Map(components.map((one) => [one, ZERO])));
    // The derivative of an affine function in the direction of its variable is its linear part.
    const linearPart = moving(new Map(components.map((one) => [one, one])));
    return (root) =>
      dependenceOn(belongsTo(argument))(root) === "linear" ? root : linearPart(root);
  });
  const rule: Rule = (root) => rules.reduce((value, next) => next(value), root);
  return mapTerms(subject, rule, (notation) => call(name, notation));
}

function rightSide(declared: Declarations, subject: Form): Form {
  const part = partWith(declared, subject, 1, "rhs");
  const negated = negatedForm(part).terms.map((term, index) => {
    const { notation } = part.terms[index];
    if (notation?.kind === "negate") return { ...term, notation: notation.operand };
    return notation?.kind === "call" && notation.name === "rhs" ? { ...term, notation } : term;
  });
  return form(negated);
}

function replace({ get }: Call): Value {
  const mapping = get("mapping");
  if (mapping.kind !== "dict") throw mismatch("a dict such as {u: w}", mapping);
  const images = mapping.entries.flatMap(([key, value]) => pairs(toTensor(key), toTensor(value)));
  return mapValue(get("e"), replacing(new Map(images)), (notation) =>
    call("replace", notation, notationOf(mapping)),
  );
}

/** Each argument keeps one member, as an argument of that member's own space. */
function block(declared: Declarations, subject: Form, indices: readonly number[]): Value {
  const images = argumentsOf(declared, subject).flatMap(({ members, number = 0, label }, axis) => {
    if (indices[axis] < 0 || indices[axis] >= Math.max(1, members.length)) {
      throw new InputError(`\`${label}\` has no member ${indices[axis]}`);
    }
    return members.flatMap(({ value, space, label: own }, index) =>
      pairs(
        value,
        index === indices[axis] ? declared.argument(space, number, [own]).value : scalar(0),
      ),
    );
  });
  const part = mapTerms(subject, replacing(new Map(images)), (notation) =>
    call("extract_blocks", notation, ...indices.map(text)),
  );
  return part.terms.length === 0 ? NONE : part;
}

function extractBlocks(declared: Declarations, { checker, get, optional }: Call): Value {
  const subject = toForm(get("form"));
  const counts = argumentsOf(declared, subject).map(({ members }) => Math.max(1, members.length));
  const below = (indices: readonly number[]): Value =>
    indices.length >= counts.length
      ? block(declared, subject, indices)
      : list(range(counts[indices.length]).map((index) => below([...indices, index])));
  return below(
    ["i", "j"].flatMap((name) => optional(name) ?? []).map((one) => toInteger(checker, one)),
  );
}

export function formBuiltins(declared: Declarations): Builtins {
  const formOf = ({ get }: Call): Form => toForm(get("form"));
  const leftSide = (call: Call): Form => partWith(declared, formOf(call), 2, "lhs");
  return [
    builtin("derivative(form, coefficient, argument?, coefficient_derivatives?)", (call) =>
      derivative(declared, call),
    ),
    builtin("action(form, coefficient?, derivatives_expanded?)", (call) =>
      action(declared, formOf(call), call.optional("coefficient")),
    ),
    builtin("energy_norm(form, coefficient?)", (call) => {
      const last = argumentsOf(declared, formOf(call)).at(-1);
      const value =
        call.optional("coefficient") ?? (last && declared.coefficient(last.space, "w").value);
      return applyForm(declared, formOf(call), [value ?? NONE, value ?? NONE]);
    }),
    builtin("adjoint(form)", (call) => adjoint(declared, formOf(call))),
    builtin("lhs(form)", leftSide),
    builtin("rhs(form)", (call) => rightSide(declared, formOf(call))),
    builtin("system(form)", (call) => tuple([leftSide(call), rightSide(declared, formOf(call))])),
    builtin("functional(form)", (call) => partWith(declared, formOf(call), 0, "functional")),
    builtin("replace(e, mapping)", replace),
    builtin("extract_blocks(form, i?, j?)", (call) => extractBlocks(declared, call)),
    ...["expand_derivatives", "expand_compounds", "expand_indices"].map((name) =>
      builtin(`${name}(form)`, ({ get }) => get("form")),
    ),
  ];
}
