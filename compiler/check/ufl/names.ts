/** The names that a UFL file may use, the modules that they come from, and those we refuse. */
import { InputError } from "../../../runtime/errors.ts";
import { didYouMean } from "../../../runtime/suggest.ts";
import type { StatementOf } from "../../syntax/ast.ts";
import { BESSEL } from "../builtins/bessel.ts";
import { predefined } from "../builtins/index.ts";
import { Scope } from "../scope.ts";
import { deferred, type Value } from "../values/value.ts";
import type { Declarations } from "./declarations.ts";
import { ELEMENTS } from "./elements.ts";
import { formBuiltins } from "./form-operators.ts";
import { functionBuiltins } from "./functions.ts";
import { geometryBuiltins } from "./geometry.ts";
import { measureBuiltins } from "./measures.ts";
import { Module, unsupported, wrap } from "./objects.ts";
import { operatorBuiltins } from "./operators.ts";
import { PYTHON_BUILTINS } from "./python.ts";

function words(text: string): string[] {
  return text.split(/\s+/);
}

/** These mean the same in our own language. */
const SHARED =
  words(`True False None range len sum min max zip enumerate str pi sign sqrt exp ln erf
  sin cos tan asin acos atan atan2 sinh cosh tanh abs min_value max_value inner dot cross perp tr dev
  sym skew det inv cofac diag diag_vector elem_mult elem_div elem_pow Identity unit_vector zero
  as_vector as_matrix as_tensor conditional lt le gt ge eq ne And Or Not i j k l indices grad
  nabla_grad div nabla_div curl rot Dx variable diff jump avg dx ds dS`);

const SYNONYMS: Readonly<Record<string, string>> = {
  Max: "max_value",
  Min: "min_value",
  atan_2: "atan2",
  Variable: "variable",
  Zero: "zero",
  CellSize: "CellDiameter",
};

/** What `math` and NumPy call the functions that make sense in a form file. */
const NUMERICAL: ReadonlyMap<string, string> = new Map([
  ...words("pi e sqrt exp erf sin cos tan asin acos atan atan2 sinh cosh tanh abs pow").map(
    (name) => [name, name] as const,
  ),
  ...Object.entries({ log: "ln", fabs: "abs", arctan: "atan", arctan2: "atan2" }),
  ...Object.entries({ array: "as_tensor", float64: "float" }),
]);

/** Constants of which only the name matters. */
const LABELS = words(`H1 H2 L2 HDiv HCurl HInf HEin HDivDiv identity_pullback identity_pull_back
  contravariant_piola covariant_piola l2_piola double_contravariant_piola double_covariant_piola`);

const ENUMERATIONS = words(
  "CellType ElementFamily LagrangeVariant DPCVariant MapType SobolevSpace",
);
const LIBRARIES = words("ufl ufl_legacy basix finat dolfin dolfinx fenics firedrake ffc ffcx");
const SUBMODULES = words(`ufl fem finiteelement classes algorithms geometry pullback pull_back
  sobolevspace operators tensors cell quadrature finite_element`);

const ASSEMBLE_IT = "keep only the forms in this file, and assemble them in your program";

/** Names, what they are, and a remedy. */
const LACKING: readonly (readonly [string, string, string?])[] = [
  ["imag complex complex64 complex128", "complex numbers", "write two real forms"],
  ["cell_avg facet_avg", "averages over a cell or facet", "a `.form` file has `project`"],
  ["dP dr", "integrals over vertices and ridges"],
  ["dc dC dI dO", "custom and cut-cell integrals"],
  ["ds_b ds_t ds_v ds_tb dS_h dS_v TensorProductCell", "extruded meshes"],
  ["TensorProductElement HDivElement HCurlElement", "products of elements on different cells"],
  ["custom_element create_custom_element", "custom elements"],
  ["prism pyramid vertex", "such cells"],
  ["CellNormal CellOrientation", "manifolds"],
  ["MeshView MeshSequence", "forms on several meshes"],
  [
    "Cofunction Coargument Matrix Action Adjoint FormSum ExternalOperator Interpolate",
    "dual spaces and external operators",
  ],
  ["Expression UserExpression", "expressions", "use `SpatialCoordinate` or a `Coefficient`"],
  ["make_quadrature string_to_type string_to_family", "Basix's own points and tables"],
  [
    "solve assemble assemble_system project interpolate DirichletBC dirichletbc plot File XDMFFile",
    "the steps of a solver script",
    ASSEMBLE_IT,
  ],
];

function refusal(name: string): Value | undefined {
  const [, what, remedy] = LACKING.find(([names]) => words(names).includes(name)) ?? [];
  if (what === undefined) return undefined;
  return deferred(() => {
    throw unsupported(`\`${name}\`: ${what} are`, remedy);
  });
}

function failing(message: string): Value {
  return deferred(() => {
    throw new InputError(message);
  });
}

export class Names {
  /** As after `from ufl import *`, which a `.ufl` file implies. */
  readonly scope = new Scope(undefined, { file: "", folder: "." });

  constructor(declared: Declarations) {
    const { values } = this.scope;
    for (const [name, value] of predefined().values) {
      if (SHARED.includes(name)) values.set(name, value);
    }
    const own = [
      functionBuiltins,
      geometryBuiltins,
      measureBuiltins,
      formBuiltins,
      operatorBuiltins,
    ];
    for (const item of [
      PYTHON_BUILTINS,
      BESSEL,
      ELEMENTS,
      ...own.map((make) => make(declared)),
    ].flat()) {
      if ("kind" in item) values.set(item.name, item);
      else values.set(...item);
    }
    for (const name of LABELS) values.set(name, { kind: "text", value: name });
    for (const name of ENUMERATIONS) values.set(name, wrap(new Module(name)));
    const others = [
      ...Object.entries(SYNONYMS).map(([name, usual]) => [name, values.get(usual)] as const),
      ...LACKING.flatMap(([names]) => words(names)).map((name) => [name, refusal(name)] as const),
    ];
    for (const [name, value] of others) if (value !== undefined) values.set(name, value);
  }

  /** All the modules of FEniCS are one here. A missing member is an error only where it is used. */
  member({ name: path }: Module, name: string): Value {
    const [root] = path.split(".");
    const { values } = this.scope;
    if (ENUMERATIONS.includes(root)) return { kind: "text", value: name };
    if (root === "math" || root === "numpy") {
      const found = values.get(NUMERICAL.get(name) ?? "") ?? refusal(name);
      return found ?? failing(`\`${root}.${name}\` is not supported; no Python is run`);
    }
    if (!LIBRARIES.includes(root)) {
      // UFL's own demos take their elements from a file beside them.
      const found = name.endsWith("Element") ? values.get(name) : undefined;
      const remedy = "copy its definition into this file";
      return found ?? failing(`\`${name}\` comes from \`${path}\`, which is not read; ${remedy}`);
    }
    if (SUBMODULES.includes(name)) return wrap(new Module(`${path}.${name}`));
    const hint = didYouMean(name, values.keys());
    return values.get(name) ?? failing(`\`${path}.${name}\` is not supported${hint}`);
  }

  /** An import reads nothing; it only gives names to what is known already. */
  bind({ module: path, alias, names }: StatementOf<"moduleImport">, { values }: Scope): void {
    const module = new Module(path);
    const [root] = path.split(".");
    if (names === undefined) {
      values.set(alias?.name ?? root, wrap(alias ? module : new Module(root)));
    } else if (names.length === 0 && (root === "math" || root === "numpy")) {
      for (const name of NUMERICAL.keys()) values.set(name, this.member(module, name));
    }
    for (const { name, alias: own = name } of names ?? []) {
      values.set(own.name, this.member(module, name.name));
    }
  }
}
