"""An action, declared once: its keys, footer entry, help line and palette entry all come from here."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from inspect import isawaitable

Action = Callable[[], Awaitable[object] | object]

_KEY_NAMES = {"escape": "esc", "pageup": "pgup", "pagedown": "pgdn", " ": "space"}


class Unavailable(Exception):
    """Why an action cannot be done now. The screen shows it."""


@dataclass(frozen=True)
class Command:
    keys: tuple[str, ...]  # the characters themselves, or Textual's names for other keys
    name: str
    help: str
    run: Action
    in_footer: bool = False

    @property
    def key_names(self) -> list[str]:
        return [_KEY_NAMES.get(key, key) for key in self.keys]


async def finished(result: object) -> None:
    """Actions may be plain functions or coroutines."""
    if isawaitable(result):
        await result
