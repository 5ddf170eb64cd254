"""The objective's envelope and cuts at any point, as a generated separator gives them."""

import math
from typing import Any

from ._api import encoded, source_of
from ._errors import refuse
from ._results import Cut, Sense
from ._session import Session
from ._source import Source


class Separator:
    """A point is a sequence in the order of `variables`, or a mapping by name or label. Spins run from -1 to 1."""

    variables: list[Any]
    sense: Sense
    exact: bool
    """Whether every cut attains the envelope. Cuts are valid either way."""

    def __init__(self, session: Session, source: Source) -> None:
        self._session, self._source = session, source
        opening = session.opening
        self.variables = [self._source.labels.get(name, name) for name in opening["variables"]]
        self.sense, self.exact = opening["sense"], opening["exact"]

    def evaluate(self, x: object) -> float:
        """The objective at a 0-1 point."""
        return float(self._session.ask("evaluate", self._point(x))["value"])

    def envelope(self, x: object) -> Cut:
        """The best cut at the point."""
        return Cut(self._session.ask("envelope", self._point(x))["cut"])

    def separate(self, x: object, mu: float, tolerance: float | None = None) -> Cut | None:
        """That cut if the epigraph variable `mu` violates it by more than the tolerance, else None."""
        allowed = None if tolerance is None else _number_text("the tolerance", tolerance)
        cut = self._session.ask("separate", self._point(x), _number_text("mu", mu), allowed)["cut"]
        return None if cut is None else Cut(cut)

    def close(self) -> None:
        """Frees its Node process for other calls now, rather than when it is collected."""
        self._session.close()

    def __enter__(self) -> "Separator":
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"Separator(variables={len(self.variables)}, sense={self.sense!r}, exact={self.exact})"

    def _point(self, x: Any) -> Any:
        point = encoded(x, self._source)
        if not isinstance(point, list | dict):
            kind = type(x).__name__
            refuse(f"a point must be a sequence or a mapping of numbers, but this is a {kind}", "usage", "usage")
        # The compiler names the variable of any other bad value that JSON can carry.
        values = point.values() if isinstance(point, dict) else point
        if not all(isinstance(value, int | float | str | None) for value in values):
            refuse("the values of a point must be plain numbers", code="bad-point")
        return point


def separator(model: object, **options: Any) -> Separator:
    """Cuts for the objective in the model's own variables, for your own solver's callback or a loop of solves."""
    source = source_of(model, options)
    return Separator(Session("openSeparator", source, options), source)


def _number_text(name: str, value: Any) -> str:
    """As JavaScript reads it."""
    if not hasattr(value, "__float__"):
        refuse(f"{name} must be a number, but this is a {type(value).__name__}", "usage", "usage")
    number = float(value)
    return repr(number).replace("inf", "Infinity") if math.isinf(number) else repr(number)
