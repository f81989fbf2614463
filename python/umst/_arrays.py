"""The caller's arguments as the types that the compiled code takes."""

import operator
from collections.abc import Callable
from typing import Any, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError, warn
from ._precision import rounding_warning

Table: TypeAlias = NDArray[np.void]
Columns: TypeAlias = tuple[NDArray[Any], ...]

ANSWERS = np.dtype([("edge", np.uint32), ("lower", np.float64), ("upper", np.float64)])
DISTANCES = np.dtype([("first", np.uint32), ("second", np.uint32), ("distance", np.float64)])

# The compiled code writes an edge's number as a whole word.
_PADDED_ANSWERS = np.dtype([("edge", np.uint64), ("lower", np.float64), ("upper", np.float64)])
_ROWS_MOVED_AT_ONCE = 4096
_MAX_INDEX = 2**32 - 1


def whole(value: SupportsIndex, name: str) -> int:
    """A count, or the number of an edge or an item."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(
            f"{name} has the type {type(value).__name__}: give a whole number"
        ) from None
    if not 0 <= number <= _MAX_INDEX:
        raise InputError(f"{name} is {number}: give a number from 0 to {_MAX_INDEX}")
    return number


def check_function(function: object, name: str) -> None:
    if not callable(function):
        raise TypeError(f"`{name}` has the type {type(function).__name__}: give a function")


def numbers(
    values: ArrayLike, name: str, on_rounding: Callable[[str], None] = warn
) -> NDArray[np.float64]:
    """The values as an array of doubles, which is a copy only if it must be.

    `on_rounding` gets a warning if a whole number does not survive that.
    """
    return _doubles(values, _flat(values, name, "biuf", "real numbers"), name, on_rounding)


def rows(values: ArrayLike, name: str) -> tuple[NDArray[np.float64], float]:
    """A row of numbers for each item as doubles, and the machine epsilon of their own type."""
    array = _typed(values, f"the array of {name}", "biuf", "real numbers")
    if array.shape == (0,):
        array = array.reshape(0, 1)
    if array.ndim != 2 or not array.shape[1]:
        raise InputError(
            f"{name} have the shape {array.shape}: give a row of numbers for each item, "
            "as `numbers[:, None]` does for a single one"
        )
    epsilon = float(np.finfo(array.dtype).eps) if array.dtype.kind == "f" else 0.0
    return _doubles(values, array, name, warn), epsilon


def indices(values: ArrayLike, name: str) -> NDArray[np.uint32]:
    """Numbers of vertices, edges or items as an array, which is a copy only if it must be."""
    array = _flat(values, name, "iu", "whole numbers")
    if array.dtype != np.uint32 and array.size:
        for place in (array.argmin(), array.argmax()):
            whole(array[place], f"entry {place} of {name}")
    if array.dtype == np.int32:
        array = array.view(np.uint32)
    return np.require(array, np.uint32, ["C_CONTIGUOUS", "ALIGNED"])


def table(words: NDArray[np.uint64], row: np.dtype[np.void]) -> Table:
    """The rows that the compiled code has written as words.

    It makes no copy, so that the answers can still be returned when memory has run out.
    """
    if row == DISTANCES:
        return words.view(row)
    padded = words.view(_PADDED_ANSWERS)
    rows = words.view(np.uint8)[: len(padded) * row.itemsize].view(row)
    # The packed rows overwrite the padded ones from the front, a few at a time.
    for start in range(0, len(rows), _ROWS_MOVED_AT_ONCE):
        part = slice(start, start + _ROWS_MOVED_AT_ONCE)
        rows[part] = padded[part].copy()
    return rows


def columns(rows: ArrayLike, row: np.dtype[np.void]) -> Columns:
    """The columns of a table such as `table` makes, or of a list of triples."""
    array = _array(rows, "`answers`")
    fields = row.names or ()
    if array.dtype.names == fields:
        parts = [array[field] for field in fields]
    elif array.dtype.kind in "iuf" and (array.shape[1:] == (3,) or not array.size):
        if array.dtype.kind == "f":
            array = _doubles(rows, array, "`answers`", warn)
        parts = list(array.reshape(-1, 3).T)
    else:
        raise InputError(f"the answers must be rows of {', '.join(fields)}")
    return tuple(
        _column(part, row[field], field) for part, field in zip(parts, fields, strict=True)
    )


def _column(values: NDArray[Any], kind: np.dtype[Any], field: str) -> NDArray[Any]:
    name = f"the answers' `{field}`"
    if kind == np.float64:
        return numbers(values, name)
    # In a list of triples the weights have made every entry a float.
    is_whole = np.all((values == np.floor(values)) & (np.abs(values) <= _MAX_INDEX))
    return indices(values.astype(np.int64) if is_whole else values, name)


def _doubles(
    values: ArrayLike, array: NDArray[Any], name: str, on_rounding: Callable[[str], None]
) -> NDArray[np.float64]:
    """The `array` that was made of `values`, in the type and layout of the compiled code."""
    doubles = np.require(array, np.float64, ["C_CONTIGUOUS", "ALIGNED"])
    if message := rounding_warning(values, doubles, name):
        on_rounding(message)
    return doubles


def _array(values: ArrayLike, name: str) -> NDArray[Any]:
    try:
        return np.asarray(values)
    except ValueError as error:
        raise InputError(f"{name} is no array: {error}") from error


def _typed(values: ArrayLike, name: str, kinds: str, wanted: str) -> NDArray[Any]:
    """The values as an array of one of NumPy's `kinds`, which a message calls `wanted`."""
    if np.ma.is_masked(values):
        raise InputError(f"{name} has masked entries: fill them in")
    array = _array(values, name)
    if array.dtype.kind not in kinds and array.size:
        found = array.dtype if array.ndim else type(values).__name__
        raise TypeError(f"{name} has the type {found}: give an array of {wanted}")
    return array


def _flat(values: ArrayLike, name: str, kinds: str, wanted: str) -> NDArray[Any]:
    """As `_typed`, for an array of one dimension."""
    array = _typed(values, name, kinds, wanted)
    if array.ndim != 1:
        raise InputError(f"{name} has the shape {array.shape}: give an array of one dimension")
    return array
