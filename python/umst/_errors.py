"""The package's exceptions and warnings, and the answers that an exception carries out of a run."""

import sys
import warnings

import numpy as np
from numpy.typing import NDArray

_ATTRIBUTE = "_umst_answers"


class Error(Exception):
    """A fault that umst has found. Its text names the place and the remedy."""


class InputError(Error, ValueError):
    """A problem, a bound or an option is faulty."""


class AnswerError(Error, ValueError):
    """An answer does not fit its limits or another answer, or was not asked for."""


class JournalError(Error):
    """The journal cannot be read, written or used."""


class ForeignJournalError(JournalError, AnswerError):
    """A journal has a distance below its bound, so it may be that of other items."""


def warn(message: str) -> None:
    """Warns at the caller's line, which is the first outside this package."""
    level = 1
    frame = sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        level += 1
        frame = frame.f_back
    warnings.warn(message, stacklevel=level)


def paid_answers(error: BaseException) -> NDArray[np.void] | None:
    """The answers that `solve`, `cluster` or `single_linkage` had when `error` ended it.

    Pass them as `answers` to go on from there. Those that were refused come last, so that they can
    be used once a wrong bound or limit is fixed. They are None if the run had not begun.
    """
    answers: NDArray[np.void] | None = vars(error).get(_ATTRIBUTE)
    return answers


def attach_answers(error: BaseException, paid: NDArray[np.void]) -> None:
    """Stores what `paid_answers` returns, and says so in a note on the exception."""
    # Going through `vars` also works for a frozen dataclass, which forbids setting attributes.
    fields = vars(error)
    fields[_ATTRIBUTE] = paid
    if len(paid):
        note = f"umst.paid_answers(error) has the answers so far: {len(paid)}."
        fields["__notes__"] = [*fields.get("__notes__", []), note]
