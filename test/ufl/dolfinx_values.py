"""Writes dolfinx-values.json: what DOLFINx 0.5 assembles for each file in forms/.

The quantities do not depend on the basis. With M the form named mass… on a vector's space, b the
first vector on a space and c the last, they are bᵀM⁻¹v and vᵀM⁻¹v for a vector v, and
(M⁻¹b)ᵀ A (M⁻¹c) and tr(M⁻¹ A M⁻¹ Aᵀ) for a matrix A.
"""

import itertools
import json
import math
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import ufl
from dolfinx import fem, mesh as meshes
from mpi4py import MPI

HERE = Path(__file__).parent
CELLS = {
    "legacy-mixed.ufl": "triangle",
    "demo-dialect.py": "triangle",
    "basix-curl.py": "tetrahedron",
    "basix-quadrilateral.py": "quadrilateral",
}


def lattice(cell):
    """A unit square or cube with its vertices moved a little, and cells of either orientation."""
    dimension, n = (3, 1) if cell == "tetrahedron" else (2, 3)
    points = list(itertools.product(range(n + 1), repeat=dimension))
    vertices = [
        [round(c / n + 0.06 * math.sin(7 * index + 3 * axis), 4) for axis, c in enumerate(point)]
        for index, point in enumerate(points)
    ]
    steps = np.eye(dimension, dtype=int)
    if cell == "quadrilateral":
        shapes = [[(0, 0), (1, 0), (0, 1), (1, 1)]]
    else:
        shapes = [np.cumsum([0 * steps[0], *path], 0) for path in itertools.permutations(steps)]
    corners = itertools.product(range(n), repeat=dimension)
    cells = [[points.index(tuple(np.add(c, s))) for s in shape] for c in corners for shape in shapes]
    return vertices, cells


def tags(mesh, dimension, tag_of):
    mesh.topology.create_connectivity(dimension, mesh.topology.dim)
    entities = np.arange(mesh.topology.index_map(dimension).size_local, dtype=np.int32)
    centres = meshes.compute_midpoints(mesh, dimension, entities)
    return meshes.meshtags(mesh, dimension, entities, np.int32([tag_of(c) for c in centres]))


def later_dialects():
    """The constructors that this release of UFL lacks, in terms of those that it has."""

    def blocked(base, shape=(), symmetry=None):
        if len(shape) < 2:
            return ufl.VectorElement(base, dim=shape[0]) if shape else base
        return ufl.TensorElement(base, shape=shape, symmetry=symmetry)

    def element(family, cell, degree, shape=(), discontinuous=False):
        return blocked(ufl.FiniteElement("DG" if discontinuous else family, cell, degree), shape)

    def mixed(members):
        return ufl.MixedElement([mixed(m) if isinstance(m, list) else m for m in members])

    basix = SimpleNamespace(element=element, blocked_element=blocked, mixed_element=mixed)
    basix.ufl = basix
    utils = SimpleNamespace(
        FiniteElement=lambda family, cell, degree, *_: element(family, cell, degree),
        LagrangeElement=lambda cell, degree, shape=(): element("P", cell, degree, shape),
        MixedElement=mixed,
    )
    labels = SimpleNamespace(contravariant_piola=0, identity_pullback=0, L2=0, HDiv=0)
    return {"basix.ufl": basix, "utils": utils, "ufl.pullback": labels, "ufl.sobolevspace": labels}


def ufl_on(mesh):
    """UFL's names, with every space, constant and measure on this mesh."""
    dimension = mesh.topology.dim
    cells = tags(mesh, dimension, lambda centre: 1 if centre[0] < 0.55 else 2)
    facets = tags(mesh, dimension - 1, lambda c: 1 if c[1] < 0.3 else 2 if c[0] > 0.7 else 3)
    spaces = {}

    def space(given):
        if isinstance(given, fem.FunctionSpace):
            return given
        return spaces.setdefault(given, fem.FunctionSpace(mesh, given))

    def constant(_, shape=()):
        return fem.Constant(mesh, np.zeros(shape))

    def measure(kind, domain=None, **rest):
        return ufl.Measure(kind, mesh, subdomain_data=cells if kind == "dx" else facets, **rest)

    names = {name: getattr(ufl, name) for name in ufl.__all__}
    names.update({kind: measure(kind) for kind in ["dx", "ds", "dS"]})
    for name in ["TestFunction", "TrialFunction", "TestFunctions", "TrialFunctions"]:
        names[name] = lambda given, make=names[name]: make(space(given))
    for name, make in list(names.items()):
        if isinstance(make, type) and issubclass(make, ufl.geometry.GeometricQuantity):
            names[name] = lambda _, make=make: make(mesh)
    return names | {
        "Mesh": lambda _: mesh,
        "Measure": measure,
        "FunctionSpace": lambda _, element: space(element),
        "Coefficient": lambda given: fem.Function(space(given)),
        "Constant": constant,
        "VectorConstant": lambda _: constant(_, dimension),
    }


def linear(seed, component):
    return lambda x: 1 + sum(math.sin(seed + 2 * component + 5 * a) * x[a] / 3 for a in range(3))


def fill(function, seed, first=0):
    """Linear data, whose interpolant is the same for every choice of moments."""
    element = function.ufl_element()
    if type(element) is ufl.MixedElement:
        for index in range(element.num_sub_elements()):
            first = fill(function.sub(index), seed, first)
        return first
    components = range(first, first + element.value_size())
    function.interpolate(lambda x: np.array([linear(seed, c)(x) for c in components]))
    return components.stop


def read(path, mesh):
    """The file's names. Each coefficient and constant has values that follow from its name."""
    names = ufl_on(mesh)
    modules = later_dialects() | {"ufl": SimpleNamespace(**names), "math": math}
    scope = {"__builtins__": vars(__import__("builtins")) | {"__import__": lambda m, *_: modules[m]}}
    scope |= names
    exec(path.read_text(), scope)
    for name, value in scope.items():
        seed = sum(map(ord, name))
        if isinstance(value, fem.Function):
            fill(value, seed)
        if isinstance(value, fem.Constant):
            value.value = (2 + np.sin(seed + np.arange(value.value.size))).reshape(value.ufl_shape)
    return scope


def assemble(form):
    rank, compiled = len(form.arguments()), fem.form(form)
    if rank < 2:
        return fem.assemble_vector(compiled).array.copy() if rank else fem.assemble_scalar(compiled)
    matrix = fem.petsc.assemble_matrix(compiled)
    matrix.assemble()
    return matrix.convert("dense").getDenseArray().copy()


def invariants(assembled):
    masses = {len(m): np.linalg.inv(m) for name, m in assembled.items() if name.startswith("mass")}
    vectors = [one for one in assembled.values() if np.ndim(one) == 1]

    def probe(size, which):
        return masses[size] @ [one for one in vectors if len(one) == size][which]

    def of(one):
        if np.ndim(one) == 0:
            return [one]
        if np.ndim(one) == 1:
            return [len(one), probe(len(one), 0) @ one, one @ masses[len(one)] @ one]
        rows, columns = one.shape
        norm = np.trace(masses[rows] @ one @ masses[columns] @ one.T)
        return [rows, columns, probe(rows, 0) @ one @ probe(columns, -1), norm]

    return {name: of(one) for name, one in assembled.items()}


def mesh_of(cell):
    vertices, cells = lattice(cell)
    domain = ufl.Mesh(ufl.VectorElement("Lagrange", cell, 1))
    return meshes.create_mesh(MPI.COMM_SELF, np.int64(cells), np.array(vertices), domain)


def case(file, cell):
    scope = read(HERE / "forms" / file, mesh_of(cell))
    named = {id(value): name for name, value in scope.items()}
    vertices, cells = lattice(cell)
    values = invariants({named[id(form)]: assemble(form) for form in scope["forms"]})
    return {"file": file, "vertices": vertices, "cells": cells, "values": values}


if __name__ == "__main__":
    cases = [json.dumps(case(file, cell)) for file, cell in CELLS.items()]
    (HERE / "dolfinx-values.json").write_text("[\n" + ",\n".join(cases) + "\n]\n")
