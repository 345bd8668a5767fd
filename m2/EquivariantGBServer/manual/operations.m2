doc ///
Key
  egbContains
  (egbContains, List, List)
  (egbContains, List, RingElement)
  (egbContains, Ideal, List)
  (egbContains, Ideal, RingElement)
  (egbContains, EquivariantIdeal, List)
  (egbContains, EquivariantIdeal, RingElement)
  InRadical
  [egbContains, InRadical]
Headline
  membership in an ideal or in its radical
Usage
  egbContains(F, f)
Inputs
  F:List
    of generators, a basis or not; or an ideal
  f:RingElement
    or a list of them
  InRadical => Boolean
    whether a power of {\tt f} will do
Outputs
  :Boolean
    or a list for a list
Description
  Example
    R = buildERing({symbol x}, {1}, QQ, 3);
    egbContains({x_1^2}, {x_2^3, x_2, x_0})
    egbContains({x_1^2}, {x_2^3, x_2, x_0}, InRadical => true)
///

doc ///
Key
  egbIntersect
  (egbIntersect, List, List)
Headline
  the basis of an intersection
Usage
  egbIntersect(F, G)
Inputs
  F:List
  G:List
    of generators
Outputs
  :List
    the reduced basis of the intersection of their ideals
Description
  Example
    R = buildERing({symbol u, symbol v}, {1, 1}, QQ, 1);
    egbIntersect({u_0}, {v_0})
SeeAlso
  EquivariantIdeal
///

doc ///
Key
  egbProduct
  (egbProduct, List, List)
Headline
  the basis of a product
Usage
  egbProduct(F, G)
Inputs
  F:List
  G:List
    of generators
Outputs
  :List
    the reduced basis of the product of their ideals
Description
  Text
    The products of the generators are not enough, for each factor is shifted on its own.
  Example
    R = buildERing({symbol x}, {1}, QQ, 1);
    egbProduct({x_0}, {x_0})
SeeAlso
  EquivariantIdeal
///

doc ///
Key
  egbEliminate
  (egbEliminate, List, List)
Headline
  the part of an ideal that is free of some symbols
Usage
  egbEliminate(X, F)
Inputs
  X:List
    of symbols of the ring, which may stand anywhere in it
  F:List
    of generators
Outputs
  :List
    the reduced basis of that part, in the ring's order
Description
  Example
    R = buildERing({symbol u, symbol v, symbol t}, {1, 1, 0}, QQ, 1);
    egbEliminate({symbol t}, {u_0 - t*v_0})
SeeAlso
  EquivariantIdeal
///

doc ///
Key
  egbTruncate
  (egbTruncate, List, ZZ)
  (egbTruncate, Ideal, ZZ)
  (egbTruncate, EquivariantIdeal, ZZ)
  ShiftsOnly
  [egbTruncate, ShiftsOnly]
Headline
  the ordinary ideal for one number of indices
Usage
  egbTruncate(F, n)
Inputs
  F:List
    of generators, or an ideal
  n:ZZ
  ShiftsOnly => Boolean
    whether to take only the ideal of those shifts of the generators that fit, which may be smaller
Outputs
  :Ideal
    of all members that lie in the ring of width {\tt n}. Its generators are its reduced Gröbner basis.
Description
  Example
    R = buildERing({symbol x}, {1}, QQ, 2);
    egbTruncate({x_0 + x_1}, 2)
    egbTruncate({x_0 + x_1}, 2, ShiftsOnly => true)
///

doc ///
Key
  egbGrowth
  (egbGrowth, List)
  (egbGrowth, Ideal)
  (egbGrowth, EquivariantIdeal)
  [egbGrowth, Width]
Headline
  the dimension as a function of n
Usage
  H = egbGrowth F
Inputs
  F:List
    or an ideal, as for @TO egbHilbertSeries@
  Width => ZZ
    list the dimension and the degree for each $n$ from 1 up to this
Outputs
  H:HashTable
    such that $R_n / I \cap R_n$ has dimension {\tt H#"slope"*n + H#"intercept"} from {\tt H#"from"} on.
    The list is {\tt H#"values"}.
Description
  Example
    R = buildERing({symbol u, symbol v}, {1, 1}, QQ, 2);
    egbGrowth({u_1*v_0 - u_0*v_1}, Width => 4)
///
