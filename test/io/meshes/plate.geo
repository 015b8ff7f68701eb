// Two materials side by side, of areas 1 and 2, with a tagged line between them.
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {3, 0, 0};
Point(4) = {3, 1, 0}; Point(5) = {1, 1, 0}; Point(6) = {0, 1, 0};
Point(7) = {5, 5, 5};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5};
Line(5) = {5, 6}; Line(6) = {6, 1}; Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {7, -4, -3, -2}; Plane Surface(2) = {2};
Transfinite Curve{1:7} = 3; Transfinite Surface{2}; Recombine Surface{2};
Periodic Curve{3} = {-6} Translate{3, 0, 0};
Physical Point("corner", 9) = {1};
Physical Curve("inlet", 1) = {6};
Physical Curve("outer wall", 2) = {1, 2, -4, 5};
Physical Curve("côté", 3) = {1};
Physical Curve(7) = {7};
Physical Surface("sand", 1) = {1};
Physical Surface("all", 5) = {1, 2};
