doc ///
Key
  EquivariantIdeal
  (member, RingElement, EquivariantIdeal)
  (member, Number, EquivariantIdeal)
  (symbol %, RingElement, EquivariantIdeal)
  (symbol %, Number, EquivariantIdeal)
  (isSubset, EquivariantIdeal, EquivariantIdeal)
  (symbol ==, EquivariantIdeal, EquivariantIdeal)
  (symbol +, EquivariantIdeal, EquivariantIdeal)
  (symbol *, EquivariantIdeal, EquivariantIdeal)
  (intersect, EquivariantIdeal, EquivariantIdeal)
  (eliminate, Thing, EquivariantIdeal)
  (eliminate, EquivariantIdeal, Thing)
  (symbol _*, EquivariantIdeal)
  (numgens, EquivariantIdeal)
  (ring, EquivariantIdeal)
  (expression, EquivariantIdeal)
  (net, EquivariantIdeal)
  (toString, EquivariantIdeal)
Headline
  an ideal that is closed under shifts or permutations
Description
  Text
    It computes its basis when that is first needed, and keeps it. {\tt egb I} returns the basis, and takes limits.
    {\tt I_*} lists the generators.
  Example
    R = buildERing({symbol x}, {1}, QQ, 4);
    I = equivariantIdeal {x_1*x_0};
    J = equivariantIdeal {x_0^2};
    member(x_3*x_1^2, I), isSubset(I, J)
    (x_2 + x_3)^2 % I
    intersect(I, J)
    I*J == intersect(I, J)
    egb(I + J)
  Text
    {\tt eliminate} takes a symbol or a list of them, and removes all their variables.
  Example
    R = buildERing({symbol t, symbol u, symbol v}, {0, 1, 1}, QQ, 1);
    eliminate(symbol t, equivariantIdeal {u_0 - t*v_0})
Subnodes
  equivariantIdeal
///

doc ///
Key
  equivariantIdeal
  (equivariantIdeal, List)
  (equivariantIdeal, RingElement)
  (equivariantIdeal, Ideal)
Headline
  the ideal of all shifts of some polynomials
Usage
  I = equivariantIdeal F
Inputs
  F:List
    of elements of a ring made by @TO buildERing@, or one of them, or an ideal
Outputs
  I:EquivariantIdeal
Description
  Example
    R = buildERing({symbol x}, {1}, QQ, 2);
    member(x_1*x_0^2, equivariantIdeal(x_1^2*x_0))
    member(x_1*x_0^2, equivariantIdeal(x_1^2*x_0, Symmetrize => true))
///
