import { expect } from "vitest";
import { parse } from "../../compiler/syntax/index.ts";

/** The statements of a text that must have no error. */
export function statements(text: string) {
  const parsed = parse(text, "a.form");
  expect(parsed.diagnostics).toEqual([]);
  return parsed.statements;
}

export function errors(text: string) {
  return parse(text, "a.form").diagnostics.map(({ place, message }) =>
    place === undefined ? message : `${place.line}:${place.column} ${message}`,
  );
}

/** A tree as short text, without places: operators in brackets, other nodes as `kind{field=…}`. */
export function show(node): string {
  if (Array.isArray(node)) return `[${node.map(show).join(" ")}]`;
  if (typeof node !== "object") return String(node);
  if (node.kind === "name") return node.name;
  if (node.kind === "string") return JSON.stringify(node.value);
  if (node.kind === "number" && node.unit === undefined) return String(node.value);
  if (node.kind === "unary") return `(${node.operator} ${show(node.operand)})`;
  if (node.kind === "binary") return `(${show(node.left)} ${node.operator} ${show(node.right)})`;
  if (node.kind === "call") return `${show(node.callee)}(${node.args.map(show).join(" ")})`;
  const { kind = "", place: _place, ...fields } = node;
  const entries = Object.entries(fields);
  if (kind === "" && entries.length === 1 && "value" in fields) return show(fields.value);
  return `${kind}{${entries.map(([key, value]) => `${key}=${show(value)}`).join(" ")}}`;
}

export function tree(text: string) {
  return statements(text).map(show).join("\n");
}

export const SAMPLE = `"""Every kind of statement."""
from "scheme.form" import flow, drag as resistance
param K = 100 mD
mesh = unit_square(8, cell="triangle")
field u in vector(P(2)) on "fluid" test v
set u = [y*(1 - y), 0] on "left", degree=4

def lifted(w, scale=1):
    local G in broken(RT(0)) test T:
        inner(G, T)*dx == scale*w*dot(T, n)*dK
    return G

F = inner(grad(u), grad(v))*dx   # viscous
  - sum(u[i]*v[i] for i in range(2))*dx({"a": 1}["a"])
for t in steps(0, 1, 0.5):
    iterate m until L2(u - last(u)) <= 1e-8, limit=20:
        solve F == 0 for u:
            if t > 0.5:
                u == [0, 0] on "top", "bottom"
            elif not t: pass
            else:
                u[1:] == 0 if K == 1 else 2 on boundary
adapt until unknowns > 1000:
    spectrum s of a, b for u
    refine where e >= 0.5*maximum(e)
report gap = s[0]**-2; F += 1
save u, speed=norm(u) to "flow.vtu"
`;
