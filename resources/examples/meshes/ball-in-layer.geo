// A ball of radius 0.3 m in a shell 0.2 m thick: a sector of 30° of its upper half.
// gmsh -3 -format msh22 ball-in-layer.geo
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 0.3, 0, Pi / 2, Pi / 6};
Sphere(2) = {0, 0, 0, 0.5, 0, Pi / 2, Pi / 6};
BooleanDifference(3) = { Volume{2}; Delete; }{ Volume{1}; };
BooleanFragments{ Volume{:}; Delete; }{}
Physical Volume("air") = {1};
Physical Volume("layer") = {3};
Mesh.MeshSizeMax = 0.12;
Mesh.ElementOrder = 3;
