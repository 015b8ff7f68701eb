/** The syntax tree. A node's `place` starts at its first character and spans it on that line. */
import type { Place } from "../../runtime/errors.ts";

interface Node {
  readonly place: Place;
}

export interface Name extends Node {
  readonly kind: "name";
  readonly name: string;
}

/** `^` is read as `**`, except in Python. */
export type ArithmeticOperator = "+" | "-" | "*" | "/" | "//" | "%" | "**" | "@" | "|" | "&" | "^";
export type ComparisonOperator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "not in";

export interface Argument extends Node {
  readonly keyword?: string;
  /** Written `*values`. */
  readonly spread?: boolean;
  readonly value: Expression;
}

export interface ComprehensionClause {
  /** A name, or a tuple of targets. */
  readonly target: Expression;
  readonly values: Expression;
  readonly conditions: readonly Expression[];
}

export type Expression = Name | (Node & UnplacedExpression);

/** `True`, `False` and `None` are plain names. `is` and `is not` are read as `==` and `!=`. */
type UnplacedExpression =
  /** Only a param's default may have a unit. */
  | { readonly kind: "number"; readonly value: number; readonly unit?: string }
  | { readonly kind: "string"; readonly value: string }
  | { readonly kind: "list" | "tuple"; readonly items: readonly Expression[] }
  | {
      readonly kind: "dict";
      readonly entries: readonly { readonly key: Expression; readonly value: Expression }[];
    }
  /** A list or a generator; with `key`, a dict. */
  | {
      readonly kind: "comprehension";
      readonly key?: Expression;
      readonly item: Expression;
      readonly clauses: readonly ComprehensionClause[];
    }
  | { readonly kind: "unary"; readonly operator: "-" | "+" | "not"; readonly operand: Expression }
  /** `a < b < c` is read as `a < b and b < c`. */
  | {
      readonly kind: "binary";
      readonly operator: ArithmeticOperator | ComparisonOperator | "and" | "or";
      readonly operatorPlace: Place;
      readonly left: Expression;
      readonly right: Expression;
    }
  | {
      readonly kind: "conditional";
      readonly condition: Expression;
      readonly whenTrue: Expression;
      readonly whenFalse: Expression;
    }
  /** Only in Python. */
  | { readonly kind: "lambda"; readonly definition: StatementOf<"def"> }
  | { readonly kind: "call"; readonly callee: Expression; readonly args: readonly Argument[] }
  | { readonly kind: "index"; readonly target: Expression; readonly indices: readonly Expression[] }
  /** Only among the indices. */
  | {
      readonly kind: "slice";
      readonly start?: Expression;
      readonly stop?: Expression;
      readonly step?: Expression;
    }
  | { readonly kind: "attribute"; readonly target: Expression; readonly name: Name }
  /** `(S on REGION)`, in brackets. Several regions are a tuple, here and in statements. */
  | { readonly kind: "on"; readonly space: Expression; readonly region: Expression };

/** `left == right`, split at the loosest `==`. */
export interface Equation extends Node {
  readonly left: Expression;
  readonly right: Expression;
}

/** A trailing `, name=value`. */
export interface Option extends Node {
  readonly name: Name;
  readonly value: Expression;
}

export interface Parameter {
  readonly name: Name;
  readonly fallback?: Expression;
}

export type Statement = Node & UnplacedStatement;

type UnplacedStatement =
  /** `a = b = value`. A target is a name, a tuple or list of targets, or an indexed value. */
  | { readonly kind: "assign"; readonly targets: readonly Expression[]; readonly value: Expression }
  /** `target += value`, and its kin. */
  | {
      readonly kind: "update";
      readonly target: Name;
      readonly operator: ArithmeticOperator;
      readonly value: Expression;
    }
  /** A call such as `periodic(u, "left", "right")`. Docstrings and `pass` leave no statement. */
  | { readonly kind: "expression"; readonly value: Expression }
  /**
   * `left == right [on REGION] [for m in SPACE] [, degree=12]`: any statement that is an
   * expression with `==` outermost. The checker allows it in `solve`, `spectrum` and `local`.
   */
  | {
      readonly kind: "equation";
      readonly equation: Equation;
      readonly region?: Expression;
      readonly test?: { readonly name: Name; readonly space: Expression };
      readonly options: readonly Option[];
    }
  | { readonly kind: "param"; readonly name: Name; readonly value: Expression }
  | {
      readonly kind: "field";
      readonly name: Name;
      readonly space: Expression;
      readonly region?: Expression;
      readonly test?: Name;
    }
  | {
      readonly kind: "def";
      readonly name: Name;
      readonly parameters: readonly Parameter[];
      readonly body: readonly Statement[];
    }
  | { readonly kind: "return"; readonly value?: Expression }
  /** `elif` is an `if` alone in `otherwise`. */
  | {
      readonly kind: "if";
      readonly condition: Expression;
      readonly body: readonly Statement[];
      readonly otherwise: readonly Statement[];
    }
  /** `from "scheme.form" import a, b as c`; with `*`, `names` is absent. */
  | {
      readonly kind: "import";
      readonly path: string;
      readonly names?: readonly { readonly name: Name; readonly alias?: Name }[];
    }
  /** Python's `import a.b [as c]` (no `names`), or `from a.b import x, y as z` (`*` is none). */
  | {
      readonly kind: "moduleImport";
      readonly module: string;
      readonly alias?: Name;
      readonly names?: readonly { readonly name: Name; readonly alias?: Name }[];
    }
  | {
      readonly kind: "set";
      readonly target: Expression;
      readonly value: Expression;
      readonly region?: Expression;
      readonly options: readonly Option[];
    }
  /** `solve a == L for u, p[:]`. An unknown may be any expression, such as a list of fields. */
  | {
      readonly kind: "solve";
      readonly equation: Equation;
      readonly unknowns: readonly Expression[];
      readonly body: readonly Statement[];
    }
  /** `spectrum s of a, m for u, p[:]` */
  | {
      readonly kind: "spectrum";
      readonly name: Name;
      readonly stiffness: Expression;
      readonly mass: Expression;
      readonly unknowns: readonly Expression[];
      readonly body: readonly Statement[];
    }
  /** `local G in SPACE [on REGION] [test T]:` */
  | {
      readonly kind: "local";
      readonly name: Name;
      readonly space: Expression;
      readonly region?: Expression;
      readonly test?: Name;
      readonly body: readonly Statement[];
    }
  /** `iterate m until CONDITION[, limit=200]:` */
  | {
      readonly kind: "iterate";
      readonly counter: Name;
      readonly until: Expression;
      readonly options: readonly Option[];
      readonly body: readonly Statement[];
    }
  | {
      readonly kind: "for";
      readonly target: Expression;
      readonly values: Expression;
      readonly body: readonly Statement[];
    }
  /** `adapt until CONDITION[, limit=100]:` */
  | {
      readonly kind: "adapt";
      readonly until: Expression;
      readonly options: readonly Option[];
      readonly body: readonly Statement[];
    }
  /** `refine bulk(e, 0.5)` or `refine where CONDITION`, either with trailing options. */
  | {
      readonly kind: "refine";
      readonly where: boolean;
      readonly marking: Expression;
      readonly options: readonly Option[];
    }
  /** `assert CONDITION[, "message"]` */
  | { readonly kind: "assert"; readonly condition: Expression; readonly message?: Expression }
  /** `report name = value`; a bare `report name` has that name as its value. */
  | { readonly kind: "report"; readonly name: Name; readonly value: Expression }
  /** `save u, speed=norm(u) to PATH[, name=value]`, and `plot` alike. */
  | {
      readonly kind: "save" | "plot";
      readonly items: readonly Argument[];
      readonly path: Expression;
      readonly options: readonly Option[];
    };

export type StatementOf<Kind extends Statement["kind"]> = Statement & { readonly kind: Kind };
export type ExpressionOf<Kind extends Expression["kind"]> = Expression & { readonly kind: Kind };
