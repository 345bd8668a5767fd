-- A ring with infinitely many variables is a family of Macaulay2 rings, one for each width, built on demand.
-- A variable's place is (block, indices), with the indices as a sequence.

protect \ {family, indexBound, places, variableNames, variableAt, blockValues, inclusions,
    symbols, blockNames, arities, scalars, field, byWidth}

familyOf = R -> if R.?family then R.family else error "expected a ring made by buildERing, or elements of one"

width Ring := R -> (familyOf R; R.indexBound)

-- x, x_3 or y_(1,0): the subscript of a variable with indices.
subscriptOf = I -> if #I == 1 then I#0 else I

placeOf = (blockNumbers, name) -> (
    parts := select("[A-Za-z0-9]+", name);
    (blockNumbers#(first parts), toSequence apply(drop(parts, 1), value)))

-- An element, matrix or module f in S, a ring of its family that has its variables.
moveTo = (S, f) -> (
    R := ring f;
    if R === S then return f;
    if not R.inclusions#?S then R.inclusions#S = map(S, R,
        apply(R.places, place -> if S.variableAt#?place then S.variableAt#place else 0_S));
    R.inclusions#S f)

-- Results change rings, and building a ring rebinds its symbols. So that users need not keep track,
-- elements of two widths meet in the wider ring.
relate = (narrow, wide) -> (
    promote(narrow, wide) := (f, S) -> moveTo(wide, f);
    promote(Matrix, narrow, wide) := (m, R, S) -> moveTo(wide, m);
    promote(Module, narrow, wide) := (M, R, S) -> moveTo(wide, M);
    promote(List, narrow, wide) := (multidegrees, R, S) -> multidegrees;
    scan({symbol +, symbol -, symbol *, symbol /, symbol //, symbol %, symbol ==, symbol ?}, operator -> (
        operation := value("(f, g) -> f " | toString operator | " g");
        installMethod(operator, narrow, wide, (f, g) -> operation(moveTo(wide, f), g));
        installMethod(operator, wide, narrow, (f, g) -> operation(f, moveTo(wide, g))))))

-- The daemon checks the ring, and says which variables it has and in what order.
truncation = (E, n) -> (
    answer := resultOf request("buildERing", merge(E.parameter, hashTable {"width" => n}, last), identity);
    names := answer#"variables";
    blockNumbers := hashTable apply(#E.blockNames, b -> (E.blockNames#b, b));
    P := apply(names, name -> placeOf(blockNumbers, name));
    weights := apply(P, (b, I) -> answer#"ring"#"degrees"#b);
    R := E.scalars[apply(P, (b, I) -> if #I == 0 then E.symbols#b else (E.symbols#b)_(subscriptOf I)),
        MonomialOrder => monomialOrderFor(answer#"ring"#"monomialOrder", P, weights),
        Degrees => weights, DegreeRank => 1];
    R.family = E;
    R.indexBound = n;
    R.places = P;
    R.variableNames = names;
    R.variableAt = hashTable apply(P, gens R, identity);
    R.blockValues = apply(#E.arities, b -> if E.arities#b == 0 then R.variableAt#(b, ())
        else hashTable for place in P list if place#0 == b then (subscriptOf place#1, R.variableAt#place) else continue);
    R.inclusions = new MutableHashTable;
    scan(pairs E.byWidth, (m, S) -> if m < n then relate(S, R) else relate(R, S));
    R)

ringOfWidth = (E, n) -> if E.byWidth#?n then E.byWidth#n else E.byWidth#n = truncation(E, n)

-- After one ring is built, `x` is no longer the bare symbol that it was.
blockSymbol = x -> (
    if instance(x, String) then getSymbol x
    else try baseName x else error("expected a symbol for each block, such as `symbol x`, not ", toString x))

buildERing = method(Options => {MonomialOrder => Lex, Degrees => {}})
buildERing(Ring, ZZ) := o -> (R, n) -> ringOfWidth(familyOf R, n)
buildERing(List, List, Ring, ZZ) := o -> (X, I, K, n) -> (
    X = blockSymbol \ X;
    names := wireNames(X, {});
    k := describeField(K, names);
    ringOfWidth(new MutableHashTable from {
        symbols => X, blockNames => names, arities => I, scalars => K, field => k, byWidth => new MutableHashTable,
        parameter => jsonObject {
            "symbols" => names, "indices" => I, "field" => k.parameter,
            "monomialOrder" => toString o.MonomialOrder,
            "degrees" => if o.Degrees =!= {} then flatten splice o.Degrees}}, n))
