// A wedge of 15° of the space round a sphere of radius 0.1 m out to 0.2 m, in a shell 0.2 m thick.
// gmsh -3 -format msh22 sphere-in-layer.geo
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 0.1};
Sphere(2) = {0, 0, 0, 0.2, -Pi / 2, Pi / 2, Pi / 12};
Sphere(3) = {0, 0, 0, 0.4, -Pi / 2, Pi / 2, Pi / 12};
BooleanDifference(4) = { Volume{3}; Delete; }{ Volume{2}; };
BooleanDifference(5) = { Volume{2}; Delete; }{ Volume{1}; Delete; };
BooleanFragments{ Volume{:}; Delete; }{}
Physical Volume("air") = {5};
Physical Volume("layer") = {4};
Physical Surface("sphere") = Surface In BoundingBox{-0.15, -0.15, -0.15, 0.15, 0.15, 0.15};
Mesh.MeshSizeMax = 0.075;
Mesh.MeshSizeFromCurvature = 16;
Mesh.ElementOrder = 3;
