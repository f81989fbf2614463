"""Minimum spanning trees and exact clusters, for few calls of a costly function.

For items with a slow distance and a cheap lower bound, use `cluster`, or an `ItemSession`.
For a graph whose weights are known as intervals, make a `Problem`, and use `solve` or a `Session`.
"""

from . import _native
from ._bounds import Envelopes, Features, Pivots
from ._clustering import Clustering
from ._edges import Options, Session, Solution, solve
from ._errors import AnswerError, Error, InputError, JournalError, paid_answers
from ._items import ItemSession, cluster, single_linkage
from ._problem import Optimum, Problem, optimum, verify
from ._progress import Statistics

__version__: str = _native.VERSION

__all__ = [
    "AnswerError",
    "Clustering",
    "Envelopes",
    "Error",
    "Features",
    "InputError",
    "ItemSession",
    "JournalError",
    "Optimum",
    "Options",
    "Pivots",
    "Problem",
    "Session",
    "Solution",
    "Statistics",
    "cluster",
    "optimum",
    "paid_answers",
    "single_linkage",
    "solve",
    "verify",
]
