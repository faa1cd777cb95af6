// An eighth of the space round a sphere of radius 0.1 m, out to 0.3 m.
// gmsh -3 -format msh22 sphere-octant.geo
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 0.1};
Sphere(2) = {0, 0, 0, 0.3, 0, Pi / 2, Pi / 2};
BooleanDifference(3) = { Volume{2}; Delete; }{ Volume{1}; Delete; };
Physical Volume("air") = {3};
e = 0.001;
sphere() = Surface In BoundingBox{-1, -1, -1, 0.15, 0.15, 0.15};
planes() = Surface In BoundingBox{-e, -1, -1, e, 1, 1};
planes() += Surface In BoundingBox{-1, -e, -1, 1, e, 1};
planes() += Surface In BoundingBox{-1, -1, -e, 1, 1, e};
outer() = Surface{:};
outer() -= {sphere(), planes()};
Physical Surface("sphere") = sphere();
Physical Surface("symmetry") = planes();
Physical Surface("outer") = outer();
Field[1] = MathEval;
Field[1].F = "Min(0.06, 0.012 + 0.5 * (Sqrt(x^2 + y^2 + z^2) - 0.1))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
