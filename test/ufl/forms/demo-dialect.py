"""Derivatives of an energy, with elements as UFL's own demos declare them."""

from ufl import *
from ufl.pullback import contravariant_piola, identity_pullback
from ufl.sobolevspace import L2, HDiv
from utils import FiniteElement, LagrangeElement, MixedElement

cell = triangle
domain = Mesh(LagrangeElement(cell, 1, (2,)))
flux = FiniteElement("Raviart-Thomas", cell, 1, (2,), contravariant_piola, HDiv)
pressure = FiniteElement("Discontinuous Lagrange", cell, 1, (), identity_pullback, L2)
W = FunctionSpace(domain, MixedElement([LagrangeElement(cell, 2, (2,)), [flux, pressure]]))

w, earlier = Coefficient(W), Coefficient(W)
u = as_vector([w[0], w[1]])
sigma, p = as_vector([w[2], w[3]]), w[4]
lmbda = Constant(domain)
x = SpatialCoordinate(domain)


def energy(C, power=2):
    strain = (C - Identity(2)) / 2
    return lmbda * tr(strain) ** power + inner(dev(strain), strain)


G = variable(Identity(2) + grad(u))
C = (G[k, i] * G[k, j]) ^ (i, j)
M = (energy(C) + p * det(G) + p**2 * dot(sigma, sigma) + div(sigma) * u[0]) * dx
M += jump(p * sigma[0] * sigma[1]) ** 2 * dS

z, dw = TestFunction(W), TrialFunction(W)
F = derivative(M, w)
J = derivative(F, w, dw)
piola = inner(diff(energy(C), G), grad(as_vector([z[0], z[1]]))) * dx
lagged = replace(F, {w: 2 * earlier - w})
applied = action(J, earlier)
along = derivative(M, w, earlier)

mass = inner(dw, z) * dx
forms = [mass, M, F, J, piola, lagged, applied, along]
