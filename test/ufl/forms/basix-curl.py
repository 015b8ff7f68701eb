"""Vector elements on tetrahedra, in the dialect of `basix.ufl`."""

import basix.ufl
import ufl
from basix.ufl import mixed_element
from ufl import curl, dS, ds, dx, inner
from ufl import FacetNormal as Normal

mesh = ufl.Mesh(basix.ufl.element("Lagrange", "tetrahedron", 1, shape=(3,)))
families = [("N1curl", 1), ("BDM", 1), ("DG", 0), ("CR", 1)]
W = ufl.FunctionSpace(
    mesh, mixed_element([basix.ufl.element(name, "tetrahedron", k) for name, k in families])
)
S = ufl.FunctionSpace(mesh, basix.ufl.element("N2curl", "tetrahedron", 2))

E, B, p, c = ufl.TrialFunctions(W)
F, C, q, d = ufl.TestFunctions(W)
state = ufl.Coefficient(W)
E0, B0, p0, c0 = ufl.split(state)
mu = ufl.Constant(mesh, shape=(3, 3))
n, x = Normal(mesh), ufl.SpatialCoordinate(mesh)

a = (inner(mu * curl(E), C) + p0 * inner(B, curl(F)) + ufl.div(B) * q + c.dx(2) * d) * dx
a += inner(ufl.cross(E, n), ufl.cross(F, n)) / ufl.FacetArea(mesh) * ds(1)
a += ufl.jump(p) * ufl.jump(q + d) / ufl.FacetArea(mesh) * dS
L = (inner(ufl.cross(E0, B0), F) + c0 * ufl.div(C) + x[2] * q + x[0] * d) * dx
second = (inner(x, F) + x[1] ** 2 * (q + d + C[0])) * dx

s, t = ufl.TrialFunction(S), ufl.TestFunction(S)
rich = (inner(curl(s), curl(t)) + s[0] * t[1]) * dx
third = x[0] ** 3 * t[1] * dx

sizes = ufl.Circumradius(mesh) * ufl.MinCellEdgeLength(mesh) + ufl.MaxCellEdgeLength(mesh) ** 2
M = (sizes + ufl.CellDiameter(mesh) * ufl.CellVolume(mesh)) * dx + ufl.avg(sizes) * dS

mass = (inner(E, F) + inner(B, C) + p * q + c * d) * dx
mass_rich = inner(s, t) * dx
forms = [mass, mass_rich, a, L, second, rich, third, M]
