// The space round a cylinder of radius 0.1 m out to 0.3 m, in a ring 0.15 m thick.
// gmsh -2 -format msh22 cylinder-in-layer.geo
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 0.1};
Disk(2) = {0, 0, 0, 0.3};
Disk(3) = {0, 0, 0, 0.45};
BooleanDifference(4) = { Surface{3}; Delete; }{ Surface{2}; };
BooleanDifference(5) = { Surface{2}; Delete; }{ Surface{1}; Delete; };
BooleanFragments{ Surface{:}; Delete; }{}
Physical Surface("air") = {5};
Physical Surface("layer") = {4};
Physical Curve("cylinder") = Curve In BoundingBox{-0.11, -0.11, -1, 0.11, 0.11, 1};
Mesh.MeshSizeMax = 0.06;
Mesh.MeshSizeFromCurvature = 18;
Mesh.ElementOrder = 3;
