// A room of 5 m by 4 m by 2.6 m, with an alcove.
// gmsh -3 -format msh22 room.geo
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 5, 4, 2.6};
Box(2) = {3.5, 3, 0, 1.5, 1, 2.6};
BooleanDifference(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
Physical Volume("air") = {3};
floor() = Surface In BoundingBox{-1, -1, -0.1, 6, 5, 0.1};
ceiling() = Surface In BoundingBox{-1, -1, 2.5, 6, 5, 2.7};
walls() = Surface{:};
walls() -= {floor(), ceiling()};
Physical Surface("floor") = floor();
Physical Surface("ceiling") = ceiling();
Physical Surface("walls") = walls();
MeshSize{ Point{:} } = 1.1;
