"""The one callback through which long work reports, and is cancelled."""

from collections.abc import Callable

Progress = Callable[[str, int, int], None]
"""Called with the step, the amount done and the total. It cancels the work by raising errors.Cancelled."""


def silent(step: str, done: int, total: int) -> None:
    """Progress that nobody watches."""
