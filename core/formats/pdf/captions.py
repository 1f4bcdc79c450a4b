"""Telling a figure's caption from a table's footnote or cell that begins with the same word."""

import re
from collections.abc import Sequence

from studydesk.core.formats.pdf.lines import Box, Field
from studydesk.core.formats.pdf.rules import is_closed_above

_MOST_MENTIONS = 20
_TABLE_TITLE = re.compile(r"(?:table|listing)\s*[A-Z]?[.-]?\d", re.IGNORECASE)
_PROSE = re.compile(
    r"figure|Figure(?:-[a-z]|s? (?:\S*\d\S* )?(?:is|are|was|were|has|have|and|in|of|for|to|also|can|source|reference"
    r"|(?:show|present|display|plot|give|use|depict|illustrate|summari[sz]e|correspond|represent|include)s?)\b)"
)


def has_figure_caption(fields: Sequence[Field], strokes: Sequence[Box], blocks: Sequence[Box]) -> bool:
    """A few bars can pass for rules, so a text that begins with Figure is a caption unless two signs say otherwise."""
    mentions = [at for at, field in enumerate(fields) if field.text.lower().startswith("figure")]
    if len(mentions) > _MOST_MENTIONS:
        return True
    for at in mentions:
        is_under_a_tables_title = any(_TABLE_TITLE.match(field.text) for field in fields[:at])
        is_prose = bool(_PROSE.match(fields[at].text))
        is_under_a_table = at > 0 and is_closed_above(fields[at].box[1], strokes, blocks)
        if is_under_a_tables_title + is_prose + is_under_a_table < 2:
            return True
    return False
