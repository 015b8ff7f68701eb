// The unit disc.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 1};
Mesh.MeshSizeMin = 0.8; Mesh.MeshSizeMax = 0.8;
Physical Curve("rim", 1) = {1};
Physical Surface("disc", 2) = {1};
