"""What goes into a request and comes out of a reply."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

from sympy import Expr, IndexedBase, Symbol

P = TypeVar("P", str, Expr)
"""A polynomial: a string in Macaulay2's syntax, or a SymPy expression."""

Shape = Literal["full", "distinct", "symmetric", "offDiagonal", "skew"]
Domain = Literal["all", "distinct", "decreasing", "ascending", "nonincreasing", "nondecreasing"]


def given(**params: Any) -> dict[str, Any]:
    """The parameters that are not None, so that the defaults are the daemon's."""
    return {name: value for name, value in params.items() if value is not None}


@dataclass(frozen=True)
class Ring:
    """`blocks` maps each symbol to its number of indices. The first block is the largest.

    `shapes` and `ranges` name the symbols that have one, as in `shapes={"y": "symmetric"}` and
    `ranges={"p": [2, 3]}`.
    """

    blocks: Mapping[str, int]
    field: str | Mapping[str, Any] = "QQ"
    order: str = "Lex"
    degrees: Sequence[int] | None = None
    shapes: Mapping[str, Shape] | None = None
    ranges: Mapping[str, Sequence[int]] | None = None
    first_index: int = 0

    def __post_init__(self) -> None:
        for name in [*(self.shapes or {}), *(self.ranges or {})]:
            if name not in self.blocks:
                raise ValueError(f"the ring has no symbol {name}")

    @classmethod
    def from_json(cls, ring: Mapping[str, Any]) -> "Ring":
        """From a ring in a reply."""
        names = ring["symbols"]
        shapes, ranges = (
            dict(zip(names, ring[key], strict=True)) if key in ring else None
            for key in ["shapes", "ranges"]
        )
        blocks = dict(zip(names, ring["indices"], strict=True))
        order, first_index = ring["monomialOrder"], ring.get("firstIndex", 0)
        return cls(blocks, ring["field"], order, ring["degrees"], shapes, ranges, first_index)

    def symbols(self) -> tuple[Expr, ...]:
        """For each block, a SymPy `IndexedBase`, or a `Symbol` if it has no index."""
        return tuple(
            IndexedBase(name) if n or (self.ranges or {}).get(name) else Symbol(name)
            for name, n in self.blocks.items()
        )

    def to_json(self) -> dict[str, Any]:
        """The ring as a parameter for `Client.call`."""
        shapes, ranges = self.shapes, self.ranges
        return given(
            symbols=list(self.blocks),
            indices=list(self.blocks.values()),
            field=self.field if isinstance(self.field, str) else dict(self.field),
            monomialOrder=self.order,
            degrees=None if self.degrees is None else list(self.degrees),
            shapes=[shapes.get(name, "full") for name in self.blocks] if shapes else None,
            ranges=[list(ranges.get(name, ())) for name in self.blocks] if ranges else None,
            firstIndex=self.first_index or None,
        )


@dataclass(frozen=True)
class Map(Generic[P]):
    """`images` has, for each block of `source`, the image of its variable at (0, 1, …)."""

    source: Ring
    target: Ring
    images: Sequence[P]
    domain: Domain = "all"


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Bounds on one call. Reaching one raises `LimitReached`."""

    seconds: float | None = None
    width: int | None = None
    degree: int | None = None
    memory_mib: int | None = None

    def to_json(self) -> dict[str, Any]:
        """The limits as a parameter for `Client.call`."""
        return given(
            seconds=self.seconds, width=self.width, degree=self.degree, memoryMiB=self.memory_mib
        )


@dataclass(frozen=True)
class Progress:
    """Where a running computation stands. For a kernel, `route` is the one whose turn it is."""

    basis_size: int
    pairs_left: int
    width: int
    degree: int
    route: str | None = None
    stage: str | None = None

    @classmethod
    def from_json(cls, note: Mapping[str, Any]) -> "Progress":
        """From the parameters of a `$/progress` notification."""
        figures = (note["basisSize"], note["pairsLeft"], note["width"], note["degree"])
        return cls(*figures, note.get("route"), note.get("stage"))


class Basis(list[P]):
    """A proved, reduced equivariant Gröbner basis, ascending by lead.

    Unless `through_degree` is None, it is only the part up to that degree.
    """

    def __init__(
        self,
        elements: Iterable[P],
        width: int,
        stats: Mapping[str, int],
        through_degree: int | None = None,
    ) -> None:
        super().__init__(elements)
        self.width = width
        self.stats = stats
        self.through_degree = through_degree


class Equations(list[P]):
    """Generators of a kernel, of which none can be left out.

    They generate up to permutations if `symmetric`, and else up to shifts. Where one width was
    asked for they generate as they stand, and `variables` has the variables of that width.
    """

    def __init__(
        self,
        generators: Iterable[P],
        symmetric: bool,
        variables: list[P] | None = None,
        through_degree: int | None = None,
    ) -> None:
        super().__init__(generators)
        self.symmetric = symmetric
        self.variables: list[P] | None = variables
        self.through_degree = through_degree


@dataclass(frozen=True)
class Growth:
    """The dimension is `slope * n + intercept` from n = `start` on.

    `values` has the dimension and the degree for n = 1, 2, ….
    """

    slope: int
    intercept: int
    start: int
    values: list[tuple[int, int]]


@dataclass(frozen=True)
class Step(Generic[P]):
    """`multiplier` times the basis's `element`, with each index i replaced by `shift[i]`."""

    element: int
    shift: list[int]
    multiplier: P


@dataclass(frozen=True)
class Witness(Generic[P]):
    """Two elements of a list, with their shifts, whose S-polynomial leaves `remainder`."""

    elements: list[int]
    shifts: list[list[int]]
    remainder: P


@dataclass(frozen=True)
class Verdict(Generic[P]):
    """True for a basis. For any other list it is false, and has a `witness`."""

    witness: Witness[P] | None

    def __bool__(self) -> bool:
        return self.witness is None
