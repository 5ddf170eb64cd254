"""A matrix Q, dense or sparse, as the model "minimise x'Qx"."""

import re
import warnings
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy

from ._content import is_instance
from ._errors import DscWarning, refuse
from ._numbers import as_printed
from ._source import Source, written_source

SAME_LABELS = "the rows and columns of a matrix must have the same labels, each once"


def matrix_source(matrix: Any) -> Source:
    if is_instance(matrix, "pandas", "DataFrame"):
        return _frame_source(matrix)
    if not hasattr(matrix, "tocoo"):
        try:
            matrix = numpy.asarray(matrix)
        except ValueError:
            refuse("the rows of the matrix differ in length", code="ragged-matrix")
    _check_square(matrix)
    order = range(matrix.shape[0])
    text = _qubo_of(matrix, len(order), order, order)
    return Source(text, {"format": "qubo", "file": "matrix"}, {}, {f"x[{at}]": at for at in order}, order)


def labelled_qubo(text: str, kind: str, labels: Sequence[Hashable]) -> Source:
    return written_source(text, "qubo", kind, {f"x[{at}]": label for at, label in enumerate(labels)})


def qubo_text(size: int, rows: Any, columns: Any, entries: Any) -> str:
    """In qbsolv's format, where each entry counts once."""
    diagonal = int(numpy.count_nonzero(rows == columns))
    lines = map("{} {} {!r}\n".format, rows.tolist(), columns.tolist(), entries.astype(float).tolist())
    return f"p qubo 0 {size} {diagonal} {len(entries) - diagonal}\n{''.join(lines)}"


def _frame_source(frame: Any) -> Source:
    labels, of_row, of_column, doubt = _variables_of(frame)
    entries = numpy.zeros(frame.shape)
    for at, (_, column) in enumerate(frame.items()):
        entries[:, at] = _real(numpy.asarray(as_printed(column)))
    text = _qubo_of(entries, len(labels), of_row, of_column)
    if doubt is not None:
        # Past this function, `matrix_source`, `source_of` and the package's function.
        warnings.warn(doubt, DscWarning, stacklevel=5)
    return labelled_qubo(text, "matrix", labels)


def _variables_of(frame: Any) -> tuple[list[Any], Sequence[int], Sequence[int], str | None]:
    """The variables' labels, the variable of each row and of each column, and what to warn of."""
    rows, columns = list(frame.index), list(frame.columns)
    # `read_csv` makes texts of the columns' labels, so 7 fits "7", unless the labels fit as they are.
    key: Callable[[Any], Hashable] = (lambda label: label) if set(rows) == set(columns) else str
    down, across = [key(label) for label in rows], [key(label) for label in columns]
    is_pairs = set(down) != set(across) and _are_pairs(frame)
    if not is_pairs:
        _check_square(frame)
    if len(set(down)) < len(down) or len(set(across)) < len(across):
        refuse(SAME_LABELS, code="bad-labels")

    labels, doubt = columns if _counts(rows) else rows, None
    if is_pairs:
        labels = sorted({int(label) for label in [*rows, *columns]})
        doubt = f"the rows and the columns have different labels, so these name {len(labels)} variables in all"
    elif set(down) != set(across):
        if not _counts(rows) and not _counts(columns):
            refuse(SAME_LABELS, code="bad-labels")
        if set(down) & set(across):
            doubt = "one side of the matrix only counts from 0, so it is taken to be in the order of the other's labels"
        return labels, range(len(rows)), range(len(rows)), doubt
    places = {key(label): at for at, label in enumerate(labels)}
    return labels, [places[label] for label in down], [places[label] for label in across], doubt


def _are_pairs(frame: Any) -> bool:
    """A pivoted list of pairs of whole numbers, whose sides each lack some labels. The rules are those for a file."""
    if not all(re.fullmatch(r"0|-?[1-9]\d*", str(label)) for label in [*frame.index, *frame.columns]):
        return False
    down, across = [int(label) for label in frame.index], [int(label) for label in frame.columns]
    if frame.index.name is None or _is_default(frame.columns):
        return False
    labels = sorted({*down, *across})
    return len(down) != len(across) or len(labels) < len(down) + len(across) or _counts_from_0_or_1(labels)


def _counts(labels: Any) -> bool:
    return list(labels) == list(range(len(labels)))


def _counts_from_0_or_1(numbers: list[int]) -> bool:
    return _counts(numbers) or _counts([0, *numbers])


def _is_default(side: Any) -> bool:
    return is_instance(side, "pandas", "RangeIndex") and side.name is None and _counts(side)


def _check_square(matrix: Any) -> None:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        refuse(f"the matrix must be square, but its shape is {matrix.shape}", code="not-square")


def _qubo_of(matrix: Any, size: int, of_row: Sequence[int], of_column: Sequence[int]) -> str:
    """`of_row` and `of_column` give the variable of each row and column."""
    if hasattr(matrix, "tocoo"):
        sparse = matrix.tocoo()
        rows, columns, entries = sparse.row, sparse.col, _real(sparse.data)
    else:
        dense = _real(matrix)
        rows, columns = dense.nonzero()
        entries = dense[rows, columns]
    for at in numpy.flatnonzero(~numpy.isfinite(entries))[:1]:
        refuse(f"the entry [{rows[at]}, {columns[at]}] is {entries[at]}, not a finite number", code="bad-number")
    return qubo_text(size, numpy.asarray(of_row, int)[rows], numpy.asarray(of_column, int)[columns], entries)


def _real(entries: Any) -> Any:
    try:
        if entries.dtype.kind == "O":
            entries = numpy.frompyfunc(as_printed, 1, 1)(entries)
        if entries.dtype.kind in "biufO":
            return as_printed(entries).astype(float)
    except (TypeError, ValueError):
        pass
    return refuse("the matrix must hold real numbers only", code="bad-number")
