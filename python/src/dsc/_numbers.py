"""What NumPy's floats stand for: a float32 is the decimal that it prints as, 0.1 and not 0.10000000149."""

from typing import Any


def as_printed(value: Any) -> Any:
    """An array or a scalar of NumPy's floats, as doubles. Any other value stays as it is."""
    dtype = getattr(value, "dtype", None)
    if dtype is None or getattr(dtype, "kind", None) != "f":
        return value
    # pandas' nullable and sparse types wrap one of NumPy's.
    if hasattr(value, "to_numpy"):
        stored = getattr(dtype, "numpy_dtype", getattr(dtype, "subtype", dtype))
        return as_printed(value.to_numpy(stored, na_value=float("nan")))
    return value.astype(str).astype(float) if dtype.itemsize < 8 else value.astype(float, copy=False)


def plain(value: Any) -> Any:
    """An array or a scalar of NumPy or pandas, as Python's lists and values."""
    # Their own `tolist` would give nanoseconds.
    if getattr(getattr(value, "dtype", None), "kind", None) in ("M", "m") and not hasattr(value, "to_numpy"):
        value = value.astype(f"{value.dtype.kind}8[us]")
    return as_printed(value).tolist()
