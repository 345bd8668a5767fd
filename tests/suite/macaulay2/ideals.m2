-- Only buildERing and the operation under test are egbd's. Orbits and signs are worked out here.

shapes = {"full", "distinct", "symmetric", "offDiagonal", "skew", "rows", "ranges"}
pick = L -> L#(random(#L))

-- The variable v of a ring with its indices moved, in W.
moved = (W, v, images) -> (
    name := baseName v;
    if instance(name, Symbol) then return W_name;
    I := sequence name#1;
    fixed := if shape == "ranges" and name#0 === symbol u then 1 else 0;
    J := apply(drop(I, fixed), i -> images#(i - offset) + offset);
    sign := if shape == "skew" and #J == 2 and J#0 < J#1 then -1 else 1;
    if member(shape, {"symmetric", "offDiagonal", "skew"}) then J = toSequence rsort toList J;
    sign * W_(new IndexedVariable from {name#0, unsequence join(take(I, fixed), J)}))

-- The ideal of the shifts or permutations of F that lie below the width n.
fitting = (F, n) -> (
    W := buildERing(R, n);
    ideal prepend(0_W, flatten for f in F list (
        used := sort unique flatten apply(support f, v -> if instance(baseName v, Symbol) then {} else
            apply(toList drop(sequence (baseName v)#1, if shape == "ranges" and (baseName v)#0 === symbol u then 1 else 0), i -> i - offset));
        maps := if symmetric then apply(flatten(permutations \ subsets(n, #used)), p -> hashTable apply(used, p, identity))
            else subsets(n, width f);
        for images in maps list (map(W, ring f, apply(gens ring f, v -> if member(v, support f) then moved(W, v, images) else 0_W))) f)))

-- Whether J is the part below the width n of the ideals that `wide` gives. A few more indices must show all of it.
isPart = (J, n, wide) -> any(n..n + 4, N -> (
    I := wide N;
    part' := sub(eliminate(select(gens ring I, v -> width v > n), I), ring J);
    assert isSubset(part', J);
    part' == J))

randomMonomial = (S, d) -> product(d, i -> pick gens S)
randomPolynomial = () -> (
    S := buildERing(R, pick {2, 2, 3});
    d := pick {1, 2, 2};
    randomMonomial(S, d) + pick {0, -1, -1, 2} * randomMonomial(S, if homogeneous then d else pick {d, d, 1}))

counts = new MutableHashTable

-- The limit only chooses what is compared: whatever ends within it must be right.
limited = {TimeLimit => 1/4}
check' = (name, operation, holds) -> (
    answer := try operation() else (egbPartial(); return);
    if not holds answer then error("seed ", toString seed, ": ", name, " of ", toString(F, G));
    for key in {name, shape} do counts#key = if counts#?key then counts#key + 1 else 1)

trial = () -> (
    setRandomSeed seed;
    shape = shapes#(seed % #shapes);
    (offset, symmetric, homogeneous) = (random 2, random 2 == 0, random 3 > 0);
    settings := (MonomialOrder => pick {Lex, GRevLex, DegRevLex, DegLex, Width}, FirstIndex => offset);
    K := pick {QQ, ZZ/3, ZZ/101};
    R = if shape == "rows" then buildERing splice({symbol z, symbol u, symbol v}, {0, 1, 1}, K, 3, settings)
        else if shape == "ranges" then buildERing splice({symbol u, symbol v}, {1, 1}, K, 3, Ranges => {{2}, {}}, settings)
        else buildERing splice({symbol u, symbol v}, {2, 1}, K, 3, Shapes => {shape, "full"}, settings);
    (F, G) = (apply(1 + random 2, i -> randomPolynomial()), {randomPolynomial()});
    o := new OptionTable from append(limited, Symmetrize => symmetric);
    cut := H -> if #H == 0 then ideal 0_R else egbTruncate(H, 3);
    (I, J) := try (egbTruncate(F, 3, o), egbTruncate(G, 3, o)) else (egbPartial(); return);
    check'("truncate", () -> I, I -> isPart(I, 3, N -> fitting(F, N)));
    check'("shifts", () -> egbTruncate(F, 3, ShiftsOnly => true, o),
        A -> A == fitting(F, 3) and set(A_*) === set apply(first entries gens gb A, g -> (leadCoefficient g)^-1 * g));
    check'("intersect", () -> egbIntersect(F, G, o), H -> cut H == intersect(I, J));
    check'("product", () -> egbProduct(F, G, o), H -> isPart(cut H, 3, N -> egbTruncate(F, N, Symmetrize => symmetric) * egbTruncate(G, N, Symmetrize => symmetric)));
    gone := pick {symbol u, symbol v};
    check'("eliminate", () -> egbEliminate({gone}, F, o),
        H -> cut H == eliminate(select(gens R, w -> instance(baseName w, IndexedVariable) and (baseName w)#0 === gone), I));
    P := apply(join(G, F, gens R, apply(I_*, f -> f * pick gens R), apply(I_*, f -> product support f)), f -> promote(f, R));
    check'("contains", () -> egbContains(F, P, o), V -> V == apply(P, f -> f % I == 0));
    check'("radical", () -> egbContains(F, P, InRadical => true, o), V -> V == apply(P, f -> f == 0 or saturate(I, f) == 1));
    if homogeneous and member(shape, {"rows", "ranges"}) then check'("growth", () -> egbGrowth(F, Width => 6, o), H -> (
        found := apply(toList(1..6), n -> (A := egbTruncate(F, n, Symmetrize => symmetric); {dim A, degree A}));
        onLine := n -> found#(n - 1)#0 == H#"slope" * n + H#"intercept";
        H#"values" == found and all(H#"from"..6, onLine) and (H#"from" == 1 or not onLine(H#"from" - 1)))))

compare = (first', end') -> (
    for s from first' to end' - 1 do (seed = s; trial());
    scan(sort pairs counts, (key, n) -> print(key | " " | toString n)))
