-- A ring with infinitely many variables is a family of Macaulay2 rings, one for each width, built on demand.
-- A symbol has one block for each tuple of its finite subscripts. A variable's place is (block, indices), with
-- the indices as a sequence, and counted from 0 whatever the ring's first index is.

protect \ {variableNames, blockValues, symbols, blockNames, blocks, arities, shapes, rangeCounts, firstIndex,
    scalars, field, byWidth, boundWidths, spelling}

familyOf = R -> if R.?family then R.family else error "expected a ring made by buildERing, or elements of one"

width Ring := R -> (familyOf R; R.indexBound)

-- x, x_3 or y_(1,0): the subscript of a variable with indices.
subscriptOf = I -> if #I == 1 then I#0 else I

-- The number of a place's symbol, and all that is written below it.
writtenAs = (E, place) -> (
    (s, subscripts) := E.blocks#(place#0);
    (s, apply(join(subscripts, place#1), i -> i + E.firstIndex)))

variableSymbol = (E, place) -> (
    (s, I) := writtenAs(E, place);
    if #I == 0 then E.symbols#s else (E.symbols#s)_(subscriptOf I))

placesOf = (E, names) -> (
    symbolNumbers := hashTable apply(#E.blockNames, s -> (E.blockNames#s, s));
    blockNumbers := hashTable apply(#E.blocks, b -> (E.blocks#b, b));
    apply(names, name -> (
        parts := select("[A-Za-z0-9]+", name);
        s := symbolNumbers#(first parts);
        I := toSequence apply(drop(parts, 1), i -> value i - E.firstIndex);
        (blockNumbers#(s, take(I, E.rangeCounts#s)), drop(I, E.rangeCounts#s)))))

isSortedShape = shape -> member(shape, {"symmetric", "offDiagonal", "skew"})

-- What a block and indices in any order stand for in R. A variable that R lacks is 0.
variableOf = (R, b, I) -> (
    shape := R.family.shapes#b;
    place := (b, if isSortedShape shape then toSequence rsort toList I else I);
    if not R.variableAt#?place then 0_R
    else if shape == "skew" and odd number(subsets(toList I, 2), pair -> pair#0 < pair#1) then -R.variableAt#place
    else R.variableAt#place)

-- Binds the symbols of R, and with them y_(0,1) where the variable is y_(1,0).
bind = R -> (
    use R;
    for place in R.places do if isSortedShape R.family.shapes#(place#0) then
        for I in toSequence \ uniquePermutations toList place#1 do
            variableSymbol(R.family, (place#0, I)) <- variableOf(R, place#0, I))

-- The daemon checks the ring, and says which variables it has and in what order.
askForRing = (parameter', n) -> resultOf request("buildERing", merge(parameter', hashTable {"width" => n}, last), identity)

truncation = (E, n) -> (
    answer := askForRing(E.parameter, n);
    P := placesOf(E, answer#"variables");
    weights := apply(P, (b, I) -> answer#"ring"#"degrees"#(E.blocks#b#0));
    R := E.scalars[apply(P, place -> variableSymbol(E, place)),
        MonomialOrder => monomialOrderFor(answer#"ring"#"monomialOrder", P, weights),
        Degrees => weights, DegreeRank => 1];
    R.family = E;
    R.indexBound = n;
    R.places = P;
    R.variableNames = answer#"variables";
    R.variableAt = hashTable apply(P, gens R, identity);
    written := apply(P, gens R, (place, x) -> append(writtenAs(E, place), x));
    R.blockValues = apply(#E.symbols, s -> (
        own := hashTable for entry in written list if entry#0 == s then (subscriptOf entry#1, entry#2) else continue;
        if own#?() then own#() else own));
    R.inclusions = new MutableHashTable;
    scan(pairs E.byWidth, (m, S) -> if m < n then relate(S, R) else relate(R, S));
    meetOtherWidths R;
    R)

-- A width binds its symbols when it is first needed after a call of buildERing, as if it were built anew.
ringOfWidth = (E, n) -> (
    if not E.byWidth#?n then E.byWidth#n = truncation(E, n);
    if not E.boundWidths#?n then (E.boundWidths#n = true; bind E.byWidth#n);
    E.byWidth#n)

-- After one ring is built, `x` is no longer the bare symbol that it was.
blockSymbol = x -> (
    if instance(x, String) then getSymbol x
    else try baseName x else error("expected a symbol for each block, such as `symbol x`, not ", toString x))

-- The tuples below these sizes, descending.
tuplesBelow = sizes -> if #sizes == 0 then {()} else
    flatten table(reverse toList(0 ..< first sizes), tuplesBelow drop(sizes, 1), prepend)

-- `filled` is the ring as the daemon spells it.
newFamily = (X, K, k, parameter', filled) -> (
    given := (key, default) -> if filled#?key then filled#key else toList(#X : default);
    ranges := given("ranges", {});
    B := flatten apply(#X, s -> apply(tuplesBelow ranges#s, subscripts -> (s, subscripts)));
    new MutableHashTable from {
        symbols => X, blockNames => filled#"symbols", rangeCounts => length \ ranges,
        blocks => B, arities => (filled#"indices")_(first \ B), shapes => (given("shapes", "full"))_(first \ B),
        firstIndex => if filled#?"firstIndex" then filled#"firstIndex" else 0,
        scalars => K, field => k, parameter => parameter', spelling => filled, byWidth => new MutableHashTable})

-- Equal calls give the very same rings.
families = new MutableHashTable

buildERing = method(Options => {MonomialOrder => Lex, Degrees => {}, Shapes => null, Ranges => null, FirstIndex => null})
buildERing(Ring, ZZ) := o -> (R, n) -> ringOfWidth(familyOf R, n)
buildERing(List, List, Ring, ZZ) := o -> (X, I, K, n) -> (
    X = blockSymbol \ X;
    names := wireNames(X, {});
    k := describeField(K, names);
    parameter' := jsonObject {
        "symbols" => names, "indices" => I, "field" => k.parameter, "monomialOrder" => toString o.MonomialOrder,
        "degrees" => if o.Degrees =!= {} then flatten splice o.Degrees,
        "shapes" => o.Shapes, "ranges" => o.Ranges, "firstIndex" => o.FirstIndex};
    filled := (askForRing(parameter', 0))#"ring";
    key := (X, K, filled);
    if not families#?key then families#key = newFamily(X, K, k, parameter', filled);
    families#key.boundWidths = new MutableHashTable;
    ringOfWidth(families#key, n))
