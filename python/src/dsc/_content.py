"""Python's values as the protocol takes them: files, and the literals of `set`."""

import base64
import json
import math
import os
import re
import sys
from collections.abc import Mapping, Set
from numbers import Integral
from typing import Any

from ._errors import refuse
from ._numbers import plain

Content = str | dict[str, str]


def is_instance(value: object, module: str, name: str) -> bool:
    """Without importing the module: if nobody has, the value is not one of its."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def file_content(value: object) -> Content | None:
    """For a path, a text, bytes or an open file."""
    if isinstance(value, os.PathLike) or (isinstance(value, str) and _is_path(value)):
        return {"$path": os.path.expanduser(os.fsdecode(value))}
    if isinstance(value, bytes | bytearray):
        return {"$bytes": base64.b64encode(value).decode()}
    if callable(read := getattr(type(value), "read", None)):
        content = read(value)
        return content if isinstance(content, str) else file_content(content)
    return value if isinstance(value, str) else None


def _is_path(text: str) -> bool:
    return "\n" not in text and (os.path.exists(text) or re.search(r"^[^\s{\[]\S*$|\.[A-Za-z]\w*$", text) is not None)


def setting(value: Any) -> str:
    """A value of `set`. A string goes as it is, as after `--set`."""
    return value if isinstance(value, str) else _literal(list(value) if isinstance(value, tuple) else value)


def _literal(value: Any) -> str:
    if hasattr(value, "tolist"):
        value = plain(value)
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, Integral):
        return str(int(value))
    if isinstance(value, tuple):
        return f"({', '.join(map(_literal, value))})"
    if isinstance(value, Set):
        return f"{{{', '.join(map(_literal, sorted(value, key=lambda item: (isinstance(item, str), item))))}}}"
    if isinstance(value, list | range):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, Mapping) or not hasattr(value, "__float__") or math.isnan(value):
        refuse(f"cannot set a param to {value!r}: give a number, a text, a list or a set", "usage", "bad-set")
    return str(value)
