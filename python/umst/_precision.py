"""Noticing whole numbers that have more digits than a double holds."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

# From this size on, not every whole number is a double.
_MIN_ROUNDED = 2.0**53


def rounding_warning(values: ArrayLike, doubles: NDArray[Any], name: str) -> str | None:
    """The warning to give if turning `values` into `doubles` has changed a whole number."""
    kind = getattr(values, "dtype", None)
    is_exact = isinstance(kind, np.dtype) and (kind.itemsize < 8 or kind == np.float64)
    if is_exact or not doubles.size:
        return None
    large = np.flatnonzero(np.isfinite(doubles) & (np.abs(doubles) >= _MIN_ROUNDED))
    if not large.size:
        return None
    # A list that also has a float becomes an array of doubles at once, so it is read as objects.
    originals = np.asarray(values, object if kind is None else None).reshape(-1)
    for original, double in zip(originals[large], doubles.reshape(-1)[large], strict=True):
        if int(original) != int(double):
            return (
                f"{name}: {int(original)} has become {int(double)}, since a double holds whole "
                "numbers only up to 2**53, and the forest may be wrong: "
                "subtract a common base first"
            )
    return None
