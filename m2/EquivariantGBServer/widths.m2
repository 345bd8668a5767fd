-- Results change rings, and building a ring rebinds its symbols. So that users need not keep track,
-- things of two widths meet in the wider ring.

protect \ {family, indexBound, places, variableAt, inclusions}

-- An element, matrix, ideal or module f in S, a ring of its family that has its variables.
moveTo = (S, f) -> (
    R := ring f;
    if R === S then return f;
    if not R.inclusions#?S then R.inclusions#S = map(S, R,
        apply(R.places, place -> if S.variableAt#?place then S.variableAt#place else 0_S));
    R.inclusions#S f)

hasRing = x -> any({RingElement, Ideal, Matrix}, T -> instance(x, T))
isNested = x -> instance(x, VisibleList) or instance(x, Option)
ringsIn = x -> if hasRing x then {ring x} else if isNested x then flatten(ringsIn \ toList x) else {}

-- The arguments, with all that lies in the family E in the widest ring among them.
meet = (E, arguments) -> (
    ours := select(ringsIn arguments, R -> R.?family and R.family === E);
    widest := ours#(maxPosition apply(ours, R -> R.indexBound));
    move := null;
    move = x -> if isNested x then apply(x, move) else if hasRing x and member(ring x, ours) then moveTo(widest, x) else x;
    move arguments)

operators = {symbol +, symbol -, symbol *, symbol /, symbol //, symbol %, symbol ==, symbol ?}

-- These take a variable or a monomial by its number in its own ring, or refuse two rings.
functionsOfTwo = {degree, coefficient, diff, contract, gcd, lcm, quotientRemainder, homogenize}

relate = (narrow, wide) -> (
    promote(narrow, wide) := (f, S) -> moveTo(wide, f);
    promote(Matrix, narrow, wide) := (m, R, S) -> moveTo(wide, m);
    promote(Module, narrow, wide) := (M, R, S) -> moveTo(wide, M);
    promote(List, narrow, wide) := (multidegrees, R, S) -> multidegrees;
    scan(operators | functionsOfTwo, key -> (
        operation := if instance(key, Symbol) then value("(f, g) -> f " | toString key | " g") else key;
        installMethod(key, narrow, wide, (f, g) -> operation(moveTo(wide, f), g));
        installMethod(key, wide, narrow, (f, g) -> operation(f, moveTo(wide, g))))))

-- Methods in which a variable stands beside something whose type does not tell its ring.
methodsWithVariables = {
    (substitute, RingElement, Option), (substitute, RingElement, List), (coefficients, RingElement), (monomials, RingElement),
    (diff, RingElement, Matrix), (contract, RingElement, Matrix), (homogenize, Ideal, RingElement),
    (eliminate, RingElement, Ideal), (eliminate, Ideal, RingElement), (saturate, Ideal, RingElement),
    (quotient, Ideal, RingElement), (resultant, RingElement, RingElement, RingElement), (discriminant, RingElement, RingElement)}

meetOtherWidths = R -> scan(methodsWithVariables, key -> if (general := lookup key) =!= null then (
    withOptions := o -> arguments -> (
        (met, values') := meet(R.family, (arguments, toList \ pairs o));
        (general new OptionTable from apply(values', pair -> pair#0 => pair#1)) met);
    installMethod append(apply(key, T -> if T === RingElement then R else T),
        if options first key === null then arguments -> general meet(R.family, arguments) else withOptions)))
