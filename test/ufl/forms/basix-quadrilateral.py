"""Interior penalties and a symmetric tensor, on quadrilaterals that are not parallelograms."""

import math

from basix.ufl import blocked_element, element
from ufl import *

domain = Mesh(element("Lagrange", "quadrilateral", 1, shape=(2,)))
V = FunctionSpace(domain, element("Lagrange", "quadrilateral", 2, discontinuous=True))
scalar = element("Q", "quadrilateral", 1)
T = FunctionSpace(domain, blocked_element(scalar, shape=(2, 2), symmetry=True))
dx = Measure("dx", domain=domain, metadata={"quadrature_degree": 7})
dS = dS(degree=7)

u, v = TrialFunction(V), TestFunction(V)
S, R = TrialFunction(T), TestFunction(T)
kappa = Coefficient(FunctionSpace(domain, scalar))
x, n = SpatialCoordinate(domain), FacetNormal(domain)
flux = lambda w: kappa * grad(w)

terms = [inner(flux(u), grad(v)) * dx(1)]
terms.append(-inner(avg(flux(u)), jump(v, n)) * dS)
terms += [10 / avg(CellDiameter(domain)) * jump(u) * jump(v) * dS]
a = sum(terms)
L = sin(math.pi * x[0]) * v * dx + Dn(v) * ds(2, degree=7)
second = conditional(gt(x[1], 0.4), exp(x[0]), kappa) * v * dx
hessian = inner(grad(grad(u)), R) * dx
stress = inner(outer(x, grad(kappa)), R) * dx

mass = u * v * dx
mass_tensor = inner(S, R) * dx
forms = [mass, mass_tensor, a, L, second, hessian, stress]
