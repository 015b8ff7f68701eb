/** Where the reading of a UFL file departs from that of a `.form` file. */
import { InputError, type Place } from "../../../runtime/errors.ts";
import { didYouMean } from "../../../runtime/suggest.ts";
import { integrandsOf } from "../../symbolic/form.ts";
import { call } from "../../symbolic/notation.ts";
import { range, scalar, sizeOf } from "../../symbolic/tensor.ts";
import type {
  ArithmeticOperator,
  Expression,
  Name,
  Statement,
  StatementOf,
} from "../../syntax/ast.ts";
import { builtin } from "../builtins/builtin.ts";
import type { Checker } from "../checker.ts";
import type { Dialect } from "../dialect.ts";
import { indexInto, type Subscript } from "../expressions/access.ts";
import { evaluate } from "../expressions/evaluate.ts";
import type { Scope } from "../scope.ts";
import { toInteger, toItems, toTensor } from "../values/convert.ts";
import { asTensor, entryAt } from "../values/indexed.ts";
import {
  type Arguments,
  describe,
  list,
  NONE,
  notationOf,
  tuple,
  type Value,
} from "../values/value.ts";
import type { Declarations } from "./declarations.ts";
import { enriched, restrictedElement } from "./elements.ts";
import { action, applyForm } from "./form-operators.ts";
import { mixedSpace } from "./functions.ts";
import { callMeasure } from "./measures.ts";
import type { Names } from "./names.ts";
import {
  asElement,
  Cell,
  contentOf,
  Domain,
  type Element,
  FunctionSpace,
  MixedElement,
  Module,
  unsupported,
  wrap,
} from "./objects.ts";
import { assignItem, isSequence, listMethod, onSequences } from "./python.ts";

type Attributes = Readonly<Record<string, Value>>;

/** The value of `...` */
export const ELLIPSIS: Value = { kind: "object", what: "an ellipsis", content: {} };

function cellAttributes(cell: Cell): Attributes {
  const [dimension, name] = [scalar(cell.dimension), { kind: "text", value: cell.shape } as const];
  return {
    geometric_dimension: dimension,
    topological_dimension: dimension,
    dim: dimension,
    d: dimension,
    cellname: name,
    cell_name: name,
    name,
  };
}

function domainAttributes({ cell }: Domain): Attributes {
  const [same, dimension] = [wrap(cell), scalar(cell.dimension)];
  return {
    geometric_dimension: dimension,
    topological_dimension: dimension,
    ufl_cell: same,
    basix_cell: same,
    geometry: same,
    topology: same,
  };
}

function elementAttributes(element: Element): Attributes {
  const isMixed = element instanceof MixedElement;
  const shape = tuple(element.shape.map(scalar));
  return {
    cell: wrap(element.cell),
    cell_type: wrap(element.cell),
    degree: scalar(element.degree),
    embedded_superdegree: scalar(element.degree),
    family: { kind: "text", value: isMixed ? "Mixed" : element.traits.family },
    value_shape: shape,
    value_size: scalar(sizeOf(element.shape)),
    ...(isMixed && { sub_elements: list(element.members.map(wrap)) }),
    ...(isMixed && { num_sub_elements: scalar(element.members.length) }),
  };
}

function spaceAttributes({ domain, element }: FunctionSpace): Attributes {
  const sub = builtin("sub(i)", ({ checker, get }) => {
    const index = toInteger(checker, get("i"));
    const member = element instanceof MixedElement ? element.members[index] : undefined;
    if (member === undefined)
      throw new InputError(`this is not a mixed space with a member ${index}`);
    return wrap(new FunctionSpace(domain, member));
  });
  return {
    ufl_element: wrap(element),
    ufl_domain: wrap(domain),
    mesh: wrap(domain),
    value_shape: tuple(element.shape.map(scalar)),
    sub,
  };
}

function attributesOf(content: object): Attributes {
  if (content instanceof Cell) return cellAttributes(content);
  if (content instanceof Domain) return domainAttributes(content);
  if (content instanceof FunctionSpace) return spaceAttributes(content);
  const element = asElement({ kind: "object", what: "", content });
  return element === undefined ? {} : elementAttributes(element);
}

function isPrint(node: Expression): boolean {
  return node.kind === "call" && node.callee.kind === "name" && node.callee.name === "print";
}

export class UflDialect implements Dialect {
  private readonly declared: Declarations;
  private readonly names: Names;
  private readonly checker: Checker;

  constructor(declared: Declarations, names: Names) {
    this.declared = declared;
    this.names = names;
    this.checker = declared.checker;
  }

  statement(statement: Statement, scope: Scope): boolean {
    if (statement.kind === "assign") return this.assign(statement, scope);
    if (statement.kind === "moduleImport") {
      this.names.bind(statement, scope);
      return true;
    }
    if (statement.kind !== "expression") return false;
    const value = isPrint(statement.value) ? NONE : evaluate(this.checker, statement.value, scope);
    if (value.kind === "form") {
      const hint = "if it continues the line above, put brackets round the whole form";
      this.checker.warn(`nothing uses this form; ${hint}`, statement.place);
    }
    return true;
  }

  attribute(target: Value, { name, place }: Name): Value | undefined {
    if (target.kind === "list") return listMethod(target, name);
    if (target.kind === "form" && name === "arguments") {
      return tuple(this.declared.argumentsIn(integrandsOf(target.terms)).map(({ value }) => value));
    }
    if (target.kind === "tensor") return this.formulaAttribute(target, name);
    if (target.kind !== "object") return undefined;
    if (target.content instanceof Module) {
      const member = this.names.member(target.content, name);
      return member.kind === "deferred" ? member.read(this.checker, place) : member;
    }
    const attributes = attributesOf(target.content);
    if (Object.hasOwn(attributes, name)) return attributes[name];
    const hint = didYouMean(name, Object.keys(attributes));
    throw new InputError(`\`.${name}\` of ${target.what} is not supported${hint}`, place);
  }

  call(callee: Value, args: Arguments): Value | undefined {
    if (callee.kind === "measure") return callMeasure(this.declared, callee, args);
    if (args.keywords.size > 0) return undefined;
    if (callee.kind === "form") return applyForm(this.declared, callee, args.positional);
    // Many a method of one release of UFL is a property in another.
    const isNumber = callee.kind === "tensor" && callee.components[0].kind === "constant";
    const isProperty = isNumber || isSequence(callee) || ["object", "text"].includes(callee.kind);
    return isProperty && args.positional.length === 0 ? callee : undefined;
  }

  index(target: Value, subscripts: readonly Subscript[]): Value | undefined {
    const [first] = subscripts;
    const element = asElement(target);
    if (element !== undefined && first.kind === "text") {
      return wrap(restrictedElement(this.checker, element, first));
    }
    const at = subscripts.findIndex((one) => one.kind === "object" && one.what === "an ellipsis");
    if (at < 0) return undefined;
    const { shape } = toTensor(entryAt(target, new Map()));
    const count = Math.max(0, shape.length - subscripts.length + 1);
    const all = subscripts.toSpliced(
      at,
      1,
      ...range(count).map(() => ({ kind: "slice" }) as const),
    );
    return all.length === 0 ? target : indexInto(this.checker, target, all);
  }

  arithmetic(
    operator: ArithmeticOperator,
    left: Value,
    right: Value,
    places: readonly [Place, Place],
  ): Value | undefined {
    if (operator === "^") return this.gathered(left, right, places[1]);
    if (operator === "*" && left.kind === "measure" && right.kind === "measure") {
      throw unsupported("products of measures are");
    }
    const isProduct = operator === "*" || operator === "@";
    if (isProduct && left.kind === "form" && this.declared.find(right) !== undefined) {
      return action(this.declared, left, right);
    }
    const [a, b] = [asElement(left), asElement(right)];
    if (a && b && operator === "*") return wrap(new MixedElement([a, b]));
    if (a && b && operator === "+") return wrap(enriched([a, b]));
    const spaces = [left, right].map(contentOf).filter((one) => one instanceof FunctionSpace);
    if (operator === "*" && spaces.length === 2) {
      // Firedrake's product of spaces is flat, where that of elements nests.
      const members = spaces.flatMap(({ domain, element }) =>
        (element instanceof MixedElement ? element.members : [element]).map(
          (one) => new FunctionSpace(domain, one),
        ),
      );
      return wrap(mixedSpace(members));
    }
    return onSequences(this.checker, operator, left, right);
  }

  /** `A[i, j]^(j, i)` */
  private gathered(left: Value, right: Value, place: Place): Value {
    const items = isSequence(right) ? toItems(right) : [right];
    const indices = items.filter((item) => item.kind === "index");
    if (indices.length === 0 || indices.length < items.length) {
      throw new InputError(
        `in UFL \`^\` takes free indices, but this is ${describe(right)}; write \`**\` for a power`,
        place,
      );
    }
    return {
      ...asTensor(left, indices),
      notation: call("as_tensor", notationOf(left), notationOf(right)),
    };
  }

  private formulaAttribute(target: Value & { kind: "tensor" }, name: string): Value | undefined {
    const { domain } = this.declared;
    if (name === "geometric_dimension" && domain) return scalar(domain.cell.dimension);
    if (name === "ufl_domain" && domain) return wrap(domain);
    const space = this.declared.find(target)?.space;
    if (space === undefined) return undefined;
    if (name === "ufl_element") return wrap(space.element);
    return name === "ufl_function_space" || name === "function_space" ? wrap(space) : undefined;
  }

  private assign({ targets, value }: StatementOf<"assign">, scope: Scope): boolean {
    const [target] = targets;
    this.noteDestinations(target, value);
    if (target.kind !== "index" || targets.length > 1) return false;
    const [item, whole, ...keys] = [value, target.target, ...target.indices].map((node) =>
      evaluate(this.checker, node, scope),
    );
    assignItem(this.checker, whole, keys.length === 1 ? keys[0] : tuple(keys), item);
    return true;
  }

  /** So that in `f, g = Coefficient(V), Coefficient(V)` each gets its own name. */
  private noteDestinations(target: Expression, value: Expression): void {
    const targets = target.kind === "tuple" || target.kind === "list" ? target.items : [target];
    if (value.kind === "tuple" || value.kind === "list") {
      for (const [index, item] of value.items.entries()) {
        this.noteDestinations(targets[index] ?? target, item);
      }
    } else if (value.kind === "comprehension") {
      this.noteDestinations(target, value.item);
    } else if (targets.length > 0 && targets.every((one) => one.kind === "name")) {
      this.declared.destinations.set(
        value.place,
        targets.map(({ name }) => name),
      );
    }
  }
}
