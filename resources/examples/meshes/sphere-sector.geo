// The space round a sphere of radius 0.1 m, out to 0.3 m: a sector of 30° of its upper half.
// gmsh -3 -format msh22 sphere-sector.geo
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 0.1};
Sphere(2) = {0, 0, 0, 0.3, 0, Pi / 2, Pi / 6};
BooleanDifference(3) = { Volume{2}; Delete; }{ Volume{1}; Delete; };
Physical Volume("air") = {3};
sphere() = Surface In BoundingBox{-1, -1, -1, 0.15, 0.15, 0.15};
Physical Surface("sphere") = sphere();
Physical Surface("outer") = {1};
Mesh.MeshSizeMax = 0.07;
Mesh.MeshSizeFromCurvature = 16;
Mesh.ElementOrder = 3;
