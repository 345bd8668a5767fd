"""The daemon's methods, typed."""

import itertools
import os
import weakref
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing
from typing import Any, Literal, Self, TypedDict, Unpack

from ._errors import UNKNOWN_BASIS, DaemonError, LimitReached, RpcError, from_reply
from ._http import Http
from ._notation import Notation
from ._stdio import Stdio
from ._transport import Transport
from ._values import Basis, Limits, P, Progress, Ring, Step, Verdict, Witness, given

PROTOCOL = 1

Algorithm = Literal["Buchberger", "Incremental", "Signature"]
Domain = Literal["all", "distinct", "decreasing"]


class Control(TypedDict, total=False):
    """The options of every long method."""

    limits: Limits | None
    progress: Callable[[Progress], object] | None


class Writing(Control, total=False):
    """And of those that give a basis. They can stop at a degree, if the ideal is homogeneous, and
    save their state in a directory, given a daemon from `start`."""

    through_degree: int | None
    checkpoint: str | os.PathLike[str] | None


def start(binary: str | os.PathLike[str] | None = None, *, flags: Sequence[str] = ()) -> "Client":
    """Runs `egbd serve --stdio` with `flags`. The binary is by default $EGBD, or found on PATH."""
    program = os.fspath(binary or os.environ.get("EGBD") or "egbd")
    return Client(Stdio([program, "serve", "--stdio", *flags]))


def connect(url: str, *, token: str | None = None) -> "Client":
    """Reaches the `egbd serve --listen` at `url`, with its bearer token if it has one."""
    return Client(Http(url, token))


class Client:
    """Made by `start` or `connect`. Threads may share it, and their calls run side by side.

    A method answers in SymPy if any polynomial given to it is SymPy, and otherwise in strings.
    KeyboardInterrupt, or an exception in the `progress` callback, cancels the daemon's work.
    """

    def __init__(self, transport: Transport) -> None:
        self._transport = transport
        self._ids = itertools.count(1)
        self._kept: tuple[object, str] | None = None
        self._close = weakref.finalize(self, transport.close)
        try:
            daemon = self.call("version")
            if daemon["protocol"] != PROTOCOL:
                raise DaemonError(
                    f"egbd {daemon['version']} speaks protocol {daemon['protocol']} and this "
                    f"package speaks {PROTOCOL}: install both from the same release"
                )
        except BaseException:
            self.close()
            raise
        self.version: str = daemon["version"]

    def close(self) -> None:
        """Ends a daemon from `start`, with its work. One from `connect` is left running."""
        self._close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def call(
        self,
        method: str,
        params: Mapping[str, Any] | None = None,
        *,
        limits: Limits | None = None,
        progress: Callable[[Progress], object] | None = None,
    ) -> Any:
        """Calls any method, with JSON values in and out."""
        params = dict(params or {})
        if limits is not None:
            params["limits"] = limits.to_json()
        if progress is not None:
            params["progress"] = True
        request = {"jsonrpc": "2.0", "id": next(self._ids), "method": method, "params": params}
        with closing(self._transport.exchange(request)) as messages:
            while "method" in (message := next(messages)):
                if progress is not None and message["method"] == "$/progress":
                    progress(Progress.from_json(message["params"]))
        if "error" in message:
            raise from_reply(message["error"])
        return message["result"]

    def variables(self, ring: Ring, width: int) -> list[str]:
        """The variables whose indices are below `width`, descending."""
        return list(self.call("buildERing", ring.to_json() | {"width": width})["variables"])

    def egb(
        self,
        ring: Ring,
        generators: Iterable[P],
        *,
        symmetrize: bool = False,
        algorithm: Algorithm | None = None,
        principal_syzygies: bool | None = None,
        **options: Unpack[Writing],
    ) -> Basis[P]:
        """The basis of the ideal of all shifts of `generators`, or of all their permutations."""
        notation = Notation()
        params = _ideal(notation, ring, generators, symmetrize)
        params |= given(algorithm=algorithm, principalSyzygies=principal_syzygies)
        return self._basis("egb", params, notation, **options)

    def kernel(
        self,
        source: Ring,
        target: Ring,
        images: Iterable[P],
        *,
        domain: Domain = "all",
        **options: Unpack[Writing],
    ) -> Basis[P]:
        """The kernel of the map that sends each block's variable at (0, 1, …) to its image."""
        notation = Notation()
        params = _map(notation, source, target, images, domain)
        return self._basis("kernel", params, notation, **options)

    def egb_toric(
        self,
        source: Ring,
        target: Ring,
        images: Iterable[P],
        *,
        domain: Domain = "all",
        **options: Unpack[Writing],
    ) -> Basis[P]:
        """As `kernel`, for images that are monomials."""
        notation = Notation()
        params = _map(notation, source, target, images, domain)
        return self._basis("egbToric", params, notation, **options)

    def reduce(
        self,
        ring: Ring,
        polynomial: P,
        basis: Iterable[P],
        *,
        completely: bool = False,
        **options: Unpack[Control],
    ) -> P:
        """The remainder by all shifts of `basis`. Without `completely`, only leads are reduced."""
        remainders: list[P] = self.reduce_all(
            ring, [polynomial], basis, completely=completely, **options
        )
        return remainders[0]

    def reduce_all(
        self,
        ring: Ring,
        polynomials: Iterable[P],
        basis: Iterable[P],
        *,
        completely: bool = False,
        **options: Unpack[Control],
    ) -> list[P]:
        """The remainder of each polynomial, in one request."""
        notation = Notation()
        params = {"polynomials": notation.write_all(polynomials), "completely": completely}
        reply = self._reduce(ring, basis, params, notation, options)
        return notation.read_all(reply["remainders"])

    def certify(
        self,
        ring: Ring,
        polynomial: P,
        basis: Iterable[P],
        *,
        completely: bool = False,
        **options: Unpack[Control],
    ) -> tuple[P, list[Step[P]]]:
        """The remainder, and the steps that add up to `polynomial` minus the remainder."""
        notation = Notation()
        text = notation.write(polynomial)
        params = {"polynomial": text, "completely": completely, "certificate": True}
        reply = self._reduce(ring, basis, params, notation, options)
        steps = [
            Step(step["element"], step["shift"], notation.read(step["multiplier"]))
            for step in reply["certificate"]
        ]
        return notation.read(reply["remainder"]), steps

    def inc_orbit(
        self,
        ring: Ring,
        polynomials: Iterable[P],
        width: int,
        *,
        symmetrize: bool = False,
        **options: Unpack[Control],
    ) -> list[P]:
        """The shifts of `polynomials`, or their permutations, with indices below `width`."""
        notation = Notation()
        texts = notation.write_all(polynomials)
        params = given(ring=ring.to_json(), polynomials=texts, width=width, symmetrize=symmetrize)
        return notation.read_all(self._run("incOrbit", params, notation, options)["orbit"])

    def verify(
        self,
        ring: Ring,
        basis: Iterable[P],
        *,
        mode: Literal["pruned", "textbook"] = "pruned",
        **options: Unpack[Control],
    ) -> Verdict[P]:
        """Whether `basis` is an equivariant Gröbner basis and, if not, a pair that shows it."""
        notation = Notation()
        params = given(ring=ring.to_json(), basis=notation.write_all(basis), mode=mode)
        reply = self._run("verify", params, notation, options)
        if reply["isBasis"]:
            return Verdict(None)
        pair = reply["witness"]
        return Verdict(Witness(pair["elements"], pair["shifts"], notation.read(pair["remainder"])))

    def minimal_generators(
        self,
        ring: Ring,
        generators: Iterable[P],
        *,
        symmetrize: bool = False,
        **options: Unpack[Control],
    ) -> list[P]:
        """Minimal generators of a homogeneous ideal, up to shifts or up to all permutations."""
        notation = Notation()
        params = _ideal(notation, ring, generators, symmetrize)
        reply = self._run("minimalGenerators", params, notation, options)
        return notation.read_all(reply["generators"])

    def hilbert_series(
        self,
        ring: Ring,
        generators: Iterable[P],
        *,
        symmetrize: bool = False,
        **options: Unpack[Control],
    ) -> tuple[P, P]:
        """Numerator and denominator of the series in s (for the width) and t (for the degree)."""
        notation = Notation()
        params = _ideal(notation, ring, generators, symmetrize)
        reply = self._run("hilbertSeries", params, notation, options)
        plain = notation.plain()  # this s and t are not the ring's, if it has any
        return plain.read(reply["numerator"]), plain.read(reply["denominator"])

    def _run(
        self, method: str, params: dict[str, Any], notation: Notation, options: Control
    ) -> Any:
        try:
            return self.call(method, params, **options)
        except LimitReached as reached:
            reached.partial = notation.read_all(reached.partial)
            raise

    def _basis(
        self,
        method: str,
        params: dict[str, Any],
        notation: Notation,
        checkpoint: str | os.PathLike[str] | None = None,
        through_degree: int | None = None,
        **options: Unpack[Control],
    ) -> Basis[Any]:
        if checkpoint is not None:
            params["checkpoint"] = os.path.abspath(checkpoint)
        reply = self._run(method, params | given(throughDegree=through_degree), notation, options)
        elements = notation.read_all(reply["basis"])
        return Basis(elements, reply["width"], reply["stats"], reply.get("throughDegree"))

    def _reduce(
        self,
        ring: Ring,
        basis: Iterable[object],
        params: dict[str, Any],
        notation: Notation,
        options: Control,
    ) -> Any:
        """Names the last basis by its id for as long as the daemon keeps it."""
        texts = notation.write_all(basis)
        params["ring"] = ring.to_json()
        key, kept = (params["ring"], texts), self._kept
        if kept is not None and kept[0] == key:
            try:
                return self._run("reduce", params | {"basisId": kept[1]}, notation, options)
            except RpcError as error:
                if error.code != UNKNOWN_BASIS:
                    raise
        reply = self._run("reduce", params | {"basis": texts, "keep": True}, notation, options)
        self._kept = (key, reply["basisId"])
        return reply


def _ideal(
    notation: Notation, ring: Ring, generators: Iterable[object], symmetrize: bool
) -> dict[str, Any]:
    texts = notation.write_all(generators)
    return given(ring=ring.to_json(), generators=texts, symmetrize=symmetrize)


def _map(
    notation: Notation, source: Ring, target: Ring, images: Iterable[object], domain: Domain
) -> dict[str, Any]:
    texts = notation.write_all(images)
    return given(source=source.to_json(), target=target.to_json(), images=texts, domain=domain)
