"""The lower bounds that are built in."""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import rows, whole
from ._errors import InputError

_NORMS = {1: "sum", 2: "euclidean", math.inf: "maximum"}


class _Rows:
    """A bound that is computed from a row of numbers for each item."""

    def __init__(self, array: ArrayLike, name: str, kind: str, radius: int = 0) -> None:
        self._name = name
        self._kind = kind
        self._radius = radius
        self._rows, self._epsilon = rows(array, name)


class Features(_Rows):
    """The bound is the norm of the difference of two rows of `array`. The norm is 1, 2 or `inf`.

    Features are such things as coordinates for routes, or halved counts of letters for edit
    distances. With few of them, hardly any bound needs computing.
    """

    def __init__(self, array: ArrayLike, norm: float = 2) -> None:
        if not isinstance(norm, int | float | np.number) or norm not in _NORMS:
            raise InputError(f"`norm` is {norm!r}: give 1, 2 or math.inf")
        super().__init__(array, "the features", _NORMS[float(norm)])


class Envelopes(_Rows):
    """The bound is LB_Keogh both ways, on the rows of `series`.

    It holds for dynamic time warping as the root of the summed squares, where the steps `i` and `j`
    are matched only if `abs(i - j) <= radius`. In dtaidistance that is `window=radius + 1`.
    """

    def __init__(self, series: ArrayLike, radius: int) -> None:
        super().__init__(series, "the series", "envelopes", whole(radius, "`radius`"))


class Pivots:
    """The bound is the triangle inequality on the distances to `count` items. Only for a metric.

    It first calls the distance `count` times for each item.
    """

    def __init__(self, count: int) -> None:
        self._count = whole(count, "the count of pivots")


Function: TypeAlias = Callable[[int, NDArray[np.intp]], ArrayLike]
Lower: TypeAlias = Function | Features | Envelopes | Pivots


def check_lower(lower: object) -> None:
    if not callable(lower) and not isinstance(lower, Features | Envelopes | Pivots):
        raise TypeError(
            f"`lower` has the type {type(lower).__name__}: "
            "give a function, or umst.Features, umst.Envelopes or umst.Pivots"
        )
