"""The one exception that is meant for users."""

from collections.abc import Iterable
from difflib import get_close_matches


class UserError(Exception):
    """Something a user can fix. The message names the place, the cause and the fix."""


def unknown(what: str, found: object, allowed: Iterable[str]) -> str:
    """Say that a name is not among those allowed, and suggest the nearest."""
    names = list(allowed)
    nearest = get_close_matches(str(found), names, n=1)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    return f"{found!r} is not {what}.{hint} Choose from: {', '.join(names) or 'nothing'}."
