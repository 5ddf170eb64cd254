"""Results: the fields of the command's JSON as attributes. The classes only declare the best known ones."""

from __future__ import annotations

import reprlib
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, Literal

from ._notebook import framed_page, result_html
from ._spelling import snake_case

if TYPE_CHECKING:
    import pandas

Status = Literal["optimal", "feasible", "infeasible", "unbounded", "unknown"]
Sense = Literal["min", "max"]


class Result:
    """A field is `result.stopped_by` or `result["stopped_by"]`. Users' own names, as in `values`, keep their case."""

    def __init__(self, fields: Mapping[str, Any], labels: Mapping[str, Any] | None = None) -> None:
        for name, value in fields.items():
            vars(self)[snake_case(name)] = _decoded(value, labels or {}, is_name=name == "name")

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...

    def __getitem__(self, name: str) -> Any:
        return vars(self)[snake_case(name)]

    def __iter__(self) -> Iterator[str]:
        return (name for name in vars(self) if not name.startswith("_"))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self.to_dict() == other.to_dict()

    def to_dict(self) -> dict[str, Any]:
        return {name: _plain(self[name]) for name in self}

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={reprlib.repr(_plain(self[name]))}" for name in self if name != "summary")
        return f"{type(self).__name__}({fields})"

    def _repr_html_(self) -> str:
        return result_html({name: self[name] for name in self})


class Table(dict[Any, Any]):
    """A dict whose entries are attributes too: `result.cut.constant`, `result.constraints["rent"].slack`."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self:
            raise AttributeError(name)
        return self[name]


class Progress(Result):
    stage: str
    objective: float | None = None
    bound: float | None = None


class SolveResult(Result):
    status: Status
    sense: Sense
    objective: float | None
    bound: float | None
    gap: float | None
    relative_gap: float | None
    values: dict[Any, float]
    """By name or label; empty if there is no solution."""

    def to_frame(self) -> pandas.DataFrame:
        """The columns `variable` and `value`, as in the command's CSV file."""
        import pandas

        return pandas.DataFrame(list(self.values.items()), columns=["variable", "value"])


class BoundResult(Result):
    sense: Sense
    bound: float | None
    textbook_bound: float | None
    exact: bool


class EnvelopeResult(Result):
    sense: Sense
    value: float
    exact: bool
    cut: Table


class Cut(Result):
    """objective >= constant + coefficients . x when minimising, and <= when maximising."""

    constant: float
    coefficients: list[float]
    """In the order of the separator's `variables`."""
    value: float
    """At the point."""
    exact: bool
    """Proven: `value` is the envelope. Otherwise it is a bound on it."""


class Order(Result):
    expected_profit: float
    quantities: dict[str, float]
    scenarios: list[Result]
    """Each has `name`, `probability`, `sales` by product, `revenue` and `profit`."""


class FileResult(Result):
    text: str | None = None
    """The file, if no `output` was named."""
    output: str | None = None


class Explanation(Result):
    """Prints as `dsc explain` does, and shows the picture report in a notebook."""

    sense: Sense
    exact: bool
    blocks: list[Result]
    _render: Callable[[str], str]

    def to_html(self) -> str:
        return self._render("report")

    def __str__(self) -> str:
        return self._render("describe")

    def _repr_html_(self) -> str:
        return framed_page(self.to_html())


def _decoded(value: Any, labels: Mapping[str, Any], is_name: bool) -> Any:
    """Objects in lists have fields; the keys of any other may be users' names. Names become labels again."""
    if isinstance(value, list):
        return [Result(item, labels) if isinstance(item, dict) else _decoded(item, labels, True) for item in value]
    if isinstance(value, dict):
        return Table((labels.get(key, key), _decoded(item, labels, False)) for key, item in value.items())
    return labels.get(value, value) if is_name and isinstance(value, str) else value


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return value.to_dict() if isinstance(value, Result) else value
