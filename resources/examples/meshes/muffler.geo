// Half of a round expansion chamber, 300 mm long and 150 mm across, between pipes of 50 mm. Its outer 20 mm are a lining.
// gmsh -3 -format msh22 muffler.geo
SetFactory("OpenCASCADE");
Cylinder(1) = {-80, 0, 0, 460, 0, 0, 25, Pi};
Cylinder(2) = {0, 0, 0, 300, 0, 0, 55, Pi};
Cylinder(3) = {0, 0, 0, 300, 0, 0, 75, Pi};
BooleanDifference(4) = { Volume{3}; Delete; }{ Volume{2}; };
BooleanUnion(5) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
BooleanFragments{ Volume{:}; Delete; }{}
Physical Volume("air") = {5};
Physical Volume("lining") = {4};
Physical Surface("inlet") = Surface In BoundingBox{-81, -30, -30, -79, 30, 30};
Physical Surface("outlet") = Surface In BoundingBox{379, -30, -30, 381, 30, 30};
Mesh.MeshSizeMax = 45;
Mesh.MeshSizeFromCurvature = 10;
Mesh.OptimizeThreshold = 0.5;
Mesh.ElementOrder = 3;
