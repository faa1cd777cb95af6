// A tube 1000 mm long and 50 mm wide, whose last 400 mm are a second medium.
// gmsh -2 -format msh22 layered-tube.geo
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 600, 50};
Rectangle(2) = {600, 0, 0, 400, 50};
BooleanFragments{ Surface{:}; Delete; }{}
Physical Surface("air") = {1};
Physical Surface("sample") = {2};
Physical Curve("inlet") = Curve In BoundingBox{-1, -1, -1, 1, 51, 1};
Physical Curve("end") = Curve In BoundingBox{999, -1, -1, 1001, 51, 1};
MeshSize{ Point{:} } = 60;
