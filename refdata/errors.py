"""The errors that refdata raises on purpose. Each message is fit to show to a user."""

from collections.abc import Iterable

_QUOTED_LENGTH = 60


class RefdataError(Exception):
    """Base of every error that refdata raises on purpose."""


class InputError(RefdataError, ValueError):
    """A quantity, size, option or file that cannot be read, or can be read in two ways."""


class UnknownNameError(InputError):
    """No series, size, table, fitting or method has this name."""


class OutOfRangeError(InputError):
    """The table does not reach this far."""


class StoreError(RefdataError):
    """The user's store cannot be read or written."""


def quoted(text: object) -> str:
    """A user's text for a message: in quotes, on one line, and short."""
    shown = str(text)
    return repr(shown if len(shown) <= _QUOTED_LENGTH else shown[:_QUOTED_LENGTH] + "…")


def unknown_name(what: str, name: object, known: Iterable[str]) -> UnknownNameError:
    """The error for a name that is not known. A near miss suggests; it never answers."""
    from difflib import get_close_matches

    names = list(known)
    wanted = str(name)[:_QUOTED_LENGTH].casefold()
    begun = [candidate for candidate in names if wanted and candidate.casefold().startswith(wanted)]
    near = begun or get_close_matches(wanted, names, n=3)
    hint = f"Did you mean {' or '.join(near)}?" if near else f"Known: {', '.join(names)}."
    return UnknownNameError(f"Unknown {what} {quoted(name)}. {hint}")
