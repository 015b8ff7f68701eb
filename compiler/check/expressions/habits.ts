/** Names that people bring from Python and FEniCS, each with what to write here instead. */
const HABITS: readonly (readonly [string, string])[] = [
  ["np numpy math ufl", "call functions by their bare names, as in `sin(pi*x)`"],
  ["e", "write `exp(…)`"],
  ["Constant", "write the number itself, or declare it with `param`"],
  ["Expression", "write the formula itself, in `x`, `y` and `z`"],
  ["Function Coefficient TrialFunction TestFunction", "write `field u in P(1) test v`"],
  ["FunctionSpace VectorFunctionSpace", "a space is written `P(1)` or `vector(P(2))`"],
  ["DirichletBC dirichletbc", "write `u == g on boundary` in the block of the `solve`"],
  ["UnitSquareMesh", "write `unit_square(16)`"],
  ["derivative", "the compiler derives the Jacobian, so write `solve F == 0 for u`"],
  ["assemble", "write `integral(…)`"],
  ["interpolate", "write `set u = …`"],
  ["print", "write `report name = …`"],
  ["laplace laplacian", "write `div(grad(…))`"],
  ["cell_avg", "write `project(…, DG(0))`"],
  ["facet_avg", "write `project(…, Trace(0))`"],
  ["Circumradius MaxCellEdgeLength", "the cell's diameter is `h`"],
  ["inf", "the largest value of `e` is `maximum(abs(e))`"],
  ["hypot", "write `norm([a, b])`"],
  ["dict", 'write `{"name": value}`'],
  ["triangle quadrilateral tetrahedron hexahedron", "a kind of cell goes in quotes"],
  ["pow", "write `a**b`"],
];

export function habitAdvice(name: string): string | undefined {
  const found = HABITS.find(([names]) => names.split(" ").includes(name));
  return found && `; ${found[1]}`;
}
