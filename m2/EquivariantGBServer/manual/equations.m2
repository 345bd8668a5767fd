doc ///
Key
  buildEMap
  (buildEMap, String)
  (buildEMap, List)
  Where
  [buildEMap, Where]
  [buildEMap, Ranges]
  [buildEMap, Shapes]
  [buildEMap, FirstIndex]
  [buildEMap, CoefficientRing]
Headline
  a map written with letters for indices
Usage
  m = buildEMap s
Inputs
  s:String
    or a list of them, for several maps at once
  Where => String
    a condition on the letters, such as {\tt "i>j"} or {\tt "i!=j"}, or a list of them
  Ranges => List
    the letters that are finite subscripts, each with its number of values
  Shapes => List
    the parameters that have a shape, as in {\tt "s" => "symmetric"}
  FirstIndex => ZZ
    0 or 1: where indices and subscripts start
  CoefficientRing => Ring
    a field, as for @TO buildERing@
Outputs
  m:RingMap
    between two rings that follow from the text. It remembers the conditions.
Description
  Text
    This is the model of no three-way interaction, for tables of size $2 \times 3 \times n$.
  Example
    m = buildEMap("p_(a,b,i) -> u_(a,b)*v_(a,i)*w_(b,i)", Ranges => {"a" => 2, "b" => 3});
    gens source m
    m p_(1,2,0)
SeeAlso
  egbEquations
  buildEMonomialMap
///

doc ///
Key
  egbEquations
  (egbEquations, RingMap)
  [egbEquations, Width]
  [egbMarkov, Width]
Headline
  the equations of a model, for every n
Usage
  (G, symmetric) = egbEquations m
Inputs
  m:RingMap
    from @TO buildEMap@ or @TO buildEMonomialMap@
  Width => ZZ
    list a minimal generating set for this one number of indices, in place of the orbits
Outputs
  G:List
    generators of the kernel, of which none can be left out
  symmetric:Boolean
    whether permutations of the indices keep the kernel. Then {\tt G} generates up to permutations, and else up to shifts.
Description
  Text
    There is no order or algorithm to choose. The two-factor model has one cubic and the pentad:
  Example
    (G, symmetric) = egbEquations buildEMap("y_(i,j) -> s_i*s_j + t_i*t_j", Where => "i>j");
    apply(G, g -> (degree g, width g, size g)), symmetric
Caveat
  Under {\tt "i>j"}, a permutation takes $y_{01}$ for $y_{10}$, or for $-y_{10}$ where the image is alternating.
  The option @TO Symmetrize@ does that in a ring with the right @TO Shapes@.
SeeAlso
  egbMarkov
  egbKernel
///

doc ///
Key
  egbMarkov
  (egbMarkov, RingMap)
Headline
  a Markov basis, for every n
Usage
  (G, symmetric) = egbMarkov m
Inputs
  m:RingMap
    whose images are monomials
Outputs
  G:List
    of binomials, as from @TO egbEquations@
  symmetric:Boolean
Description
  Text
    The moves on tables of size $2 \times 3 \times n$ with fixed two-way margins, and their number for $n = 4$:
  Example
    m = buildEMap("p_(a,b,i) -> u_(a,b)*v_(a,i)*w_(b,i)", Ranges => {"a" => 2, "b" => 3});
    netList first egbMarkov m
    #first egbMarkov(m, Width => 4)
///
