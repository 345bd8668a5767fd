-- What all long computations share: limits, the partial result, progress and checkpoints.

controlOptions = {OutFile => null, TimeLimit => null, WidthLimit => null, DegreeLimit => null, MemoryLimit => null}

limitReached = -32001
basisForgotten = -32002

finite = bound -> if bound =!= infinity then bound

limitsOf = o -> jsonObject apply(
    {("seconds", TimeLimit), ("width", WidthLimit), ("degree", DegreeLimit), ("memoryMiB", MemoryLimit)},
    (name, key) -> name => finite o#key)

-- The daemon has a working directory of its own.
checkpointOf = o -> if o.?Checkpoint and o.Checkpoint =!= null then (
    if not instance(o.Checkpoint, String) then error "expected Checkpoint to be the name of a directory";
    toAbsolutePath if match("^~/", o.Checkpoint) then homeDirectory | substring(2, o.Checkpoint) else o.Checkpoint)

openLog = out -> (
    if instance(out, String) then openOut out
    else if out === null or instance(out, File) and isOutputFile out then out
    else error "expected OutFile to be null, a file open for writing, or the name of a file")

progressLine = p -> concatenate(
    if p#?"route" then {p#"route", ", ", p#"stage", ": "},
    toString p#"basisSize", " elements, ", toString p#"pairsLeft", " pairs left, ",
    "width ", toString p#"width", ", degree ", toString p#"degree")

closingLine = reply -> (
    if reply#?"error" then return "stopped: " | reply#"error"#"message";
    stats := if reply#"result"#?"stats" then sort pairs reply#"result"#"stats" else {};
    demark(", ", prepend("done", apply(stats, (name, n) -> toLower replace("[A-Z]", " $&", name) | " " | toString n))))

-- The family and the texts of what the last computation had found when it reached a limit.
partial = null

egbPartial = method()
installMethod(egbPartial, () -> (
    if partial === null then error "the last computation did not reach a limit";
    fromTexts(partial#0, partial#1, 0)))

-- The result of a method whose polynomials lie in the family E, or null where the daemon has forgotten a basisId.
compute = (name, E, params, o) -> (
    partial = null;
    -- Progress is always asked for: each report also wakes a wait that an alarm has just missed.
    params = jsonObject join(params, {"limits" => limitsOf o, "checkpoint" => checkpointOf o, "progress" => true});
    out := openLog o.OutFile;
    logs := unique delete(null, {out, if gbTrace > 0 then stdio});
    report := line -> scan(logs, file -> file << "-- " << name << ": " << line << endl << flush);
    report "started";
    reply := request(name, params, p -> report progressLine p);
    if #logs > 0 then report closingLine reply;
    if instance(o.OutFile, String) then close out;
    if reply#?"error" then (
        failure := reply#"error";
        if failure#"code" == basisForgotten then return null;
        if failure#"code" == limitReached and failure#"data"#?"partial" then partial = (E, failure#"data"#"partial"));
    resultOf reply)
