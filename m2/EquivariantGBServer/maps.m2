-- Equivariant maps.

protect \ {blockImages, mappedDomain}

buildEMonomialMap = method()
buildEMonomialMap(Ring, Ring, List) := (T, S, images) -> (
    (D, E) := (familyOf S, familyOf T);
    if #images != #D.arities then error("expected ", toString(#D.arities), " images, one for each block of the source");
    images = apply(images, D.arities, (f, k) -> (
        if not isInFamily f then return promote(asScalar(E, f), T);
        if not isSameRing((ring f).family, E) then error("expected images in the target ring, not ", toString f);
        if width f > k then error("expected the image of a variable with ", toString k,
            " indices to have only indices below ", toString k, ", not ", toString f);
        f));
    T = ringOfWidth(E, width S);
    m := map(T, S, apply(S.places, (b, I) -> relabel(T, images#b, i -> I#i)));
    -- The source may be too narrow to hold the variables that these are the images of.
    m.cache.blockImages = images;
    m)

-- For each block of the source, the image of its variable with the indices 0, 1, ...
imagesOfBlocks = m -> (
    if m.cache.?blockImages then return m.cache.blockImages;
    S := source m;
    arity := (familyOf S).arities;
    if width S < max arity then error("expected a source of width at least ", toString max arity);
    apply(#arity, b -> m variableOf(S, b, 0 ..< arity#b)))

listOf = x -> if instance(x, List) then x else {x}

ringSpelt = (spelt, K, n) -> buildERing(spelt#"symbols", spelt#"indices", K, n,
    Shapes => if spelt#?"shapes" then spelt#"shapes",
    Ranges => if spelt#?"ranges" then spelt#"ranges", FirstIndex => if spelt#?"firstIndex" then spelt#"firstIndex")

buildEMap = method(Options => {Where => {}, Ranges => {}, Shapes => {}, FirstIndex => null, CoefficientRing => QQ})
buildEMap String := buildEMap List := o -> maps -> (
    K := o.CoefficientRing;
    named := key -> try hashTable apply(listOf o#key, setting -> (toString setting#0, setting#1))
        else error("expected ", toString key, " to be a list of options, each from a name to its value");
    spelt := resultOf request("buildMap", jsonObject {
        "maps" => listOf maps, "where" => listOf o.Where, "ranges" => named Ranges, "shapes" => named Shapes,
        "field" => (describeField(K, {})).parameter, "firstIndex" => o.FirstIndex}, identity);
    n := max prepend(1, spelt#"source"#"indices");
    T := ringSpelt(spelt#"target", K, n);
    m := buildEMonomialMap(T, ringSpelt(spelt#"source", K, n), fromTexts(T.family, spelt#"images", n));
    m.cache.mappedDomain = spelt#"domain";
    m)
