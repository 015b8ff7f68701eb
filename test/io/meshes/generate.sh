#!/bin/sh
# Writes the meshes in this folder. Needs Gmsh, and a Python with meshio and VTK.
set -e
cd "$(dirname "$0")"
mesh() {
  name=$1
  shift
  gmsh "$@" -3 -v 1 -o "$name.msh"
}
incomplete="Mesh.SecondOrderIncomplete=1;"
for version in 22 41; do
  mesh "plate-$version" plate.geo -format "msh$version"
  mesh "plate-$version-binary" plate.geo -format "msh$version" -bin
  mesh "plate-$version-all" plate.geo -format "msh$version" -save_all
  mesh "plate-$version-parametric" plate.geo -format "msh$version" -save_parametric
done
mesh plate-41-partitioned plate.geo -part 2
mesh plate-quad8 plate.geo -order 2 -string "$incomplete"
mesh disc disc.geo -order 2
mesh disc-fine disc.geo -order 2 -clscale 0.5
mesh sector-tet4 sector.geo
mesh sector-tet10 sector.geo -order 2
mesh sector-hex8 sector.geo -setnumber hexahedra 1
mesh sector-hex27 sector.geo -setnumber hexahedra 1 -order 2
mesh sector-hex20 sector.geo -setnumber hexahedra 1 -order 2 -string "$incomplete"
"${PYTHON:-python3}" convert.py
