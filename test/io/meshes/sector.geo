// A quarter of a pipe with radii 1 and 1.25 and height 1, in tetrahedra or hexahedra.
DefineConstant[ hexahedra = 0 ];
Point(1) = {1, 0, 0}; Point(2) = {1.25, 0, 0}; Line(1) = {1, 2};
Transfinite Curve{1} = 2;
If (hexahedra)
  base[] = Extrude {{0, 0, 1}, {0, 0, 0}, Pi/2} { Curve{1}; Layers{5}; Recombine; };
  body[] = Extrude {0, 0, 1} { Surface{base[1]}; Layers{1}; Recombine; };
Else
  base[] = Extrude {{0, 0, 1}, {0, 0, 0}, Pi/2} { Curve{1}; Layers{5}; };
  body[] = Extrude {0, 0, 1} { Surface{base[1]}; Layers{1}; };
EndIf
Physical Surface("top", 1) = {body[0]};
Physical Volume("pipe", 2) = {body[1]};
