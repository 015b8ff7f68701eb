"""Writes some of the meshes again as VTU, through meshio and through VTK itself."""
import meshio
import vtk

for name in ["plate-22", "sector-tet10", "sector-hex20", "sector-hex27"]:
    mesh = meshio.read(f"{name}.msh")
    mesh.cell_sets, mesh.point_data = {}, {}
    mesh.write(f"{name}.vtu")

SETTINGS = {
    "ascii": ["SetDataModeToAscii"],
    "base64": ["SetDataModeToBinary", "SetCompressorTypeToNone", "SetHeaderTypeToUInt64"],
    "appended": ["SetDataModeToAppended", "SetByteOrderToBigEndian"],
    "raw": ["SetDataModeToAppended", "EncodeAppendedDataOff"],
}
reader = vtk.vtkXMLUnstructuredGridReader()
reader.SetFileName("plate-22.vtu")
for name, settings in SETTINGS.items():
    writer = vtk.vtkXMLUnstructuredGridWriter()
    writer.SetInputConnection(reader.GetOutputPort())
    writer.SetFileName(f"plate-{name}.vtu")
    writer.SetBlockSize(128)
    for setting in settings:
        getattr(writer, setting)()
    writer.Write()

for name in ["TRIANGLE", "QUADRILATERAL", "TETRAHEDRON", "HEXAHEDRON"]:
    source = vtk.vtkCellTypeSource()
    source.SetCellType(getattr(vtk, f"VTK_LAGRANGE_{name}"))
    source.SetCellOrder(3)
    source.SetBlocksDimensions(1, 1, 1)
    source.SetOutputPrecision(vtk.vtkAlgorithm.DOUBLE_PRECISION)
    source.Update()
    grid = source.GetOutput()
    grid.GetPointData().Initialize()
    for k in range(grid.GetNumberOfPoints()):
        x, y, z = grid.GetPoint(k)
        grid.GetPoints().SetPoint(k, x, y * (1 + x / 2) + x * x, z)
    writer = vtk.vtkXMLUnstructuredGridWriter()
    writer.SetInputData(grid)
    writer.SetFileName(f"lagrange-{name.lower()}.vtu")
    writer.Write()
