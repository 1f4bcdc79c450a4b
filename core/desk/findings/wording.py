"""Changed values in words."""

from collections.abc import Sequence

from studydesk.core.review.causes import Edit
from studydesk.core.text import some, spelled_out

_LONGEST = 200  # characters of a value, which is all that a transport file holds
_MOST = 3


def edit_text(edit: Edit, dataset: str = "") -> str:
    name = f"{dataset}.{edit.variable}" if dataset else edit.variable
    if edit.old is None:
        return f"{name} was added to the dataset, and is {_quoted(edit.new or '')}"
    if edit.new is None:
        return f"{name} was dropped from the dataset, and was {_quoted(edit.old)}"
    return f"{name} changed from {_quoted(edit.old)} to {_quoted(edit.new)}"


def edits_text(edits: Sequence[Edit]) -> str:
    text = "; ".join(map(edit_text, edits[:_MOST]))
    if rest := list(dict.fromkeys(edit.variable for edit in edits[_MOST:])):
        text += f"; and {some(rest)} changed too"
    return text


def _quoted(value: str) -> str:
    """The quotes show leading blanks, which can be the very fault."""
    if not value:
        return "blank"
    return f'"{spelled_out(value[:_LONGEST])}{".." if len(value) > _LONGEST else ""}"'
