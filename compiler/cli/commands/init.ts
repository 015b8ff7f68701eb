/** `weakform init` */
import { existsSync } from "node:fs";
import { host } from "#host";
import { InputError } from "../../../runtime/errors.ts";
import { print } from "../terminal.ts";

const STARTER = `# Poisson's equation, -div(grad(u)) = f, on the unit square.
param N = 16    # cells along each side
param k = 2     # polynomial degree

mesh = unit_square(N)

field u in P(k) test v

# The source is derived from a known solution, so that the error can be measured.
exact = sin(pi*x)*sin(pi*y)
f = -div(grad(exact))

solve inner(grad(u), grad(v))*dx == f*v*dx for u:
    u == 0 on boundary

report u_L2 = L2(u - exact)
save u to "poisson.vtu"
`;

export function init(name: string): void {
  const file = name.endsWith(".form") ? name : `${name}.form`;
  if (existsSync(file)) {
    throw new InputError(`${file} exists already; name another, as in \`weakform init new.form\``);
  }
  host.writeFile(file, STARTER);
  print(`wrote ${file}; solve it with \`weakform run ${file}\``);
}
