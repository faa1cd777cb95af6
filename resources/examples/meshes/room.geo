// A room of 5 m by 4 m, whose ceiling slopes from 2.4 m to 3 m.
// gmsh -3 -format msh22 room.geo
SetFactory("OpenCASCADE");
Wedge(1) = {0, 0, 0, 3, 5, 4, 2.4};
// The wedge's x is the height: turn it upright.
Rotate {{1, 1, 1}, {0, 0, 0}, -2 * Pi / 3} { Volume{1}; }
Physical Volume("air") = {1};
floor() = Surface In BoundingBox{-1, -1, -0.1, 6, 5, 0.1};
ceiling() = Surface In BoundingBox{-1, -1, 2.3, 6, 5, 3.1};
walls() = Surface{:};
walls() -= {floor(), ceiling()};
Physical Surface("floor") = floor();
Physical Surface("ceiling") = ceiling();
Physical Surface("walls") = walls();
MeshSize{ Point{:} } = 1.4;
