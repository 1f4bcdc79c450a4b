"""The footer, which teaches a screen's keys."""

from collections.abc import Callable, Sequence

from rich.text import Text
from textual import events
from textual.widget import Widget

from studydesk.tui.commands import Command


class KeyBar(Widget):
    def __init__(self, commands: Sequence[Command], run: Callable[[Command], object]) -> None:
        super().__init__()
        self._commands = [command for command in commands if command.in_footer]
        self._run = run

    def render(self) -> Text:
        return Text("  ").join(map(_label, self._fitting()))

    def on_click(self, event: events.Click) -> None:
        edge = 0
        for command in self._fitting():
            edge += len(_label(command)) + 2
            if event.x < edge:
                self._run(command)
                return

    def _fitting(self) -> list[Command]:
        """The last one, which is help or the way out, always stays."""
        shown = list(self._commands)
        while len(shown) > 1 and sum(len(_label(command)) + 2 for command in shown) - 2 > self.size.width:
            del shown[-2]
        return shown


def _label(command: Command) -> Text:
    return Text.assemble((command.key_names[0], "bold cyan"), " ", command.name)
