"""Frames, arrays and lists as JSON, in which a number stays a number and a label a label.

pandas' own JSON would round the numbers. The compiler's json-layouts.ts reads what is written here.
"""

import datetime
import json
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import partial
from numbers import Real
from typing import Any

from ._content import Content, file_content, is_instance
from ._numbers import plain


def data_content(value: Any, name: str = "") -> Content:
    """`name` is that of the file that the value stands in for."""
    if (content := file_content(value)) is not None:
        return content
    is_workbook = name.lower().endswith((".xlsx", ".xlsm"))
    if isinstance(value, Mapping) and any(is_instance(sheet, "pandas", "DataFrame") for sheet in value.values()):
        value, is_workbook = {"$sheets": {str(key): _sheet(frame) for key, frame in value.items()}}, True
    else:
        value = _table(value)
    return json.dumps(value, default=partial(_cell, is_workbook=is_workbook))


def _table(value: Any) -> object:
    # The frames of Polars and Arrow iterate over their columns, which would be taken for rows.
    if hasattr(value, "to_pandas"):
        value = value.to_pandas()
    if is_instance(value, "pandas", "Series"):
        value = value.to_frame("value" if value.name is None else value.name)
    if is_instance(value, "pandas", "DataFrame"):
        return _frame(value)
    if hasattr(value, "toarray"):
        return value.toarray()
    if names := getattr(getattr(value, "dtype", None), "names", None):
        return {"columns": names, "data": list(zip(*(plain(value[name]) for name in names), strict=True))}
    if getattr(value, "ndim", None) == 1:
        return [[item] for item in plain(value)]
    if isinstance(value, list | tuple | range) and all(isinstance(item, Real | Decimal) for item in value):
        return [[item] for item in value]
    return value


def _frame(frame: Any) -> dict[str, Any]:
    """A named index is a column for `read`, and the labels for `matrix`."""
    index, header = frame.index, _header(frame.columns)
    columns = [_cells(column) for _, column in frame.items()]
    is_numbered = header == list(range(len(header)))
    if index.names == [None]:
        # Beside columns that have numbers of their own, those of the rows are no leftovers either.
        is_leftover = index.dtype.kind in "iu" and (is_numbered or frame.columns.dtype.kind not in "iu")
        labels: dict[str, Any] = {"$numbers" if is_leftover else "index": _labels(index)}
    elif all(name is not None and name in header for name in index.names):
        labels = {"$numbers": _labels(index)}
    else:
        levels = frame.iloc[:, :0].set_axis([], axis=1).reset_index()
        header, columns = [*levels.columns, *header], [*(_cells(level) for _, level in levels.items()), *columns]
        labels = {"$keyed": True} if index.nlevels == 1 else {}
    rows = {"data": list(zip(*columns, strict=True)), **labels}
    return rows if is_numbered and index.dtype.kind in "iu" and "$numbers" in labels else {"columns": header, **rows}


def _sheet(frame: Any) -> object:
    """`read_excel` keeps a sheet's titles, margins and empty rows. The compiler finds the table among them."""
    if not is_instance(frame, "pandas", "DataFrame"):
        return _table(frame)
    written = _frame(frame)
    if "index" in written:
        rows = [(label, *row) for label, row in zip(written["index"], written["data"], strict=True)]
        written = {"columns": ["", *written["columns"]], "data": rows, "$keyed": True}
    if "columns" not in written:
        return written["data"] if frame.isna().to_numpy().any() else written
    if any(re.fullmatch(r"Unnamed: [1-9]\d*", str(name)) for name in written["columns"]):
        return [written["columns"], *written["data"]]
    kept = [at for at, row in enumerate(written["data"]) if any(cell is not None for cell in row)]
    return written | {key: [written[key][at] for at in kept] for key in ("data", "$numbers") if key in written}


def _header(columns: Any) -> list[Any]:
    """A pivot that names no values has one outer level too many."""
    while columns.nlevels > 1 and columns.get_level_values(0).nunique() == 1:
        columns = columns.droplevel(0)
    return _labels(columns)


def _labels(index: Any) -> list[Any]:
    return [
        " ".join(map(str, label)).strip() if isinstance(label, tuple) else label for label in _cells(index.to_series())
    ]


def _cells(column: Any) -> list[Any]:
    """Column by column, since one array for all would make floats of long integers."""
    values = plain(column.to_numpy() if column.dtype.name == "category" else column)
    return [None if is_missing else value for value, is_missing in zip(values, column.isna().tolist(), strict=True)]


def _cell(value: Any, is_workbook: bool) -> Any:
    """For what JSON has no notation for."""
    if is_instance(value, "pandas._libs.missing", "NAType") or is_instance(value, "pandas._libs.tslibs", "NaTType"):
        return None
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if is_workbook and isinstance(value, datetime.datetime | datetime.time | datetime.timedelta):
        return _as_in_workbook(value)
    if hasattr(value, "tolist"):
        return plain(value)
    if isinstance(value, Decimal):
        return _decimal(value)
    if isinstance(value, Real):
        return float(value)
    if isinstance(value, Iterable):
        return dict(value) if isinstance(value, Mapping) else list(value)
    return str(value)


def _decimal(value: Decimal) -> float | int | str:
    """Only one with more digits than a float prints goes as text, and no decimal mark can misread so many."""
    if value.is_finite() and value == value.to_integral_value() and value.adjusted() < 400:
        return int(value)
    return float(value) if not value.is_finite() or Decimal(repr(float(value))) == value else str(value)


def _as_in_workbook(value: datetime.datetime | datetime.time | datetime.timedelta) -> str:
    """To the second, which is left out if it is 0."""
    if isinstance(value, datetime.datetime):
        rounded = value + datetime.timedelta(seconds=0.5)
        return f"{rounded:%Y-%m-%d %H:%M:%S}".removesuffix(":00").removesuffix(" 00:00")
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value.replace(tzinfo=None)) - datetime.datetime.min
    minutes, seconds = divmod(abs(round(value.total_seconds())), 60)
    sign = "-" if value.total_seconds() < 0 else ""
    return f"{sign}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}".removesuffix(":00")
