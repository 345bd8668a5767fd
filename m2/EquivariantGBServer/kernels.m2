-- Kernels of maps: their bases, and their minimal generators.

-- The result of a method on a map, and the polynomials under `key` in it.
computeOnMap = (name, key, m, params, o) -> (
    (D, E) := (familyOf source m, familyOf target m);
    if D.scalars =!= E.scalars then error "expected a source and a target with the same coefficient field";
    result := compute(name, D, join(params, {
        "source" => D.parameter, "target" => E.parameter, "images" => toTexts(E, imagesOfBlocks m),
        "domain" => if o.Domain === null and m.cache.?mappedDomain then m.cache.mappedDomain else o.Domain,
        "throughDegree" => finite o.ThroughDegree}), o);
    (fromTexts(D, result#key, width source m), result))

kernelOptions = join({Domain => null, ThroughDegree => null, Checkpoint => null}, controlOptions)

egbToric = method(Options => kernelOptions)
egbToric RingMap := o -> m -> first computeOnMap("egbToric", "basis", m, {}, o)

egbKernel = method(Options => kernelOptions)
egbKernel RingMap := o -> m -> first computeOnMap("kernel", "basis", m, {}, o)

equationsBy = (name, m, o) -> (
    (G, result) := computeOnMap(name, "generators", m, {"width" => o.Width}, o);
    (G, result#"symmetric"))

egbEquations = method(Options => prepend(Width => null, kernelOptions))
egbEquations RingMap := o -> m -> equationsBy("equations", m, o)

egbMarkov = method(Options => options egbEquations)
egbMarkov RingMap := o -> m -> equationsBy("markov", m, o)
