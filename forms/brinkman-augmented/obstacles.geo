// A channel with three obstacles, each a regular 16-gon inscribed in a circle of radius 1/3.
// gmsh -2 obstacles.geo
size = 0.25;

Point(1) = {0, 0, 0, size};
Point(2) = {8, 0, 0, size};
Point(3) = {8, 1, 0, size};
Point(4) = {0, 1, 0, size};
For side In {1:4}
  Line(side) = {side, side % 4 + 1};
EndFor
Curve Loop(4) = {1:4};

For disc In {1:3}
  first = 100*disc;
  For corner In {0:15}
    angle = corner*Pi/8;
    Point(first + corner) = {(7 + 8*disc)/6 + Cos(angle)/3, 0.5 + Sin(angle)/3, 0, size};
  EndFor
  For corner In {0:15}
    Line(first + corner) = {first + corner, first + (corner + 1) % 16};
  EndFor
  Curve Loop(disc) = {first:first + 15};
EndFor

Plane Surface(1) = {4, 1, 2, 3};

Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("walls") = {1, 3};
Physical Curve("obstacles") = {100:115, 200:215, 300:315};
Physical Surface("fluid") = {1};
