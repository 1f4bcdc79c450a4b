"""Which spans of which lines are left out of the comparison. When in doubt, a line is data and nothing is."""

from collections import Counter
from collections.abc import Iterator, Sequence

from studydesk.core.formats.rtf.characters import PICTURE
from studydesk.core.outputs.model import Kind, Options
from studydesk.core.outputs.reading import evidence, moments, signs, stamps
from studydesk.core.outputs.reading.lines import Line, Page, Span, is_numbered, is_numeric

_MOST_FIELDS = 4  # in a line about the run
_EDGE = 6  # lines from the top or bottom of a page
_LONGEST = 5_000


def ignore_in(lines: Sequence[Line], options: Options) -> None:
    """`lines` are one page's, or one header's, footer's or note's."""
    if options.exact:
        return
    written = [line for line in lines if line.key]
    if not options.patterns:  # most of a listing is rows of many values, which are data
        places = [
            at
            for at, line in enumerate(written)
            if (len(line.values) - line.values.count("") <= _MOST_FIELDS or line.part != "body")
            and stamps.may_have_any(line.key)
        ]
    else:
        places = list(range(len(written)))
    if not places:
        return
    widths = Counter([len(line.cells) for line in written if line.is_row])
    grid = next((width for width, rows in widths.most_common(1) if rows > 1), 0)
    found = [sorted((*_of_the_run(written, at, grid, options), *_matches(written[at], options))) for at in places]
    for at, spans in zip(places, found, strict=True):
        if spans:
            written[at].ignore(tuple(_joined(spans)))


def ignore_bare_page_numbers(pages: Sequence[Page]) -> None:
    """A number alone at the top or bottom is a page number if each page has its own there."""
    found = []
    for page in pages:
        written = [line for line in page.lines if line.key]
        numbers = [
            line for line in (*written[:2], *written[-2:]) if line.key == str(line.block.page) and not line.block.layout
        ]
        if not numbers:
            return
        found.append(numbers[-1])
    for line in found if len(found) > 1 else ():
        line.ignore((Span(0, 0, len(line.block.cells[0]), Kind.PAGE_NUMBER),))


def _of_the_run(lines: Sequence[Line], at: int, grid: int, options: Options) -> Iterator[Span]:
    line = lines[at]
    if not stamps.may_have_any(line.key):
        return
    values = [value for value in line.values if value]
    in_margin = line.part != "body"
    if len(line.key) > _LONGEST or not (in_margin or (len(values) <= _MOST_FIELDS and _is_free(lines, at, grid))):
        return
    program = signs.names_a_program(line.key)
    signed = program or any(map(signs.is_signed, values))
    unlabelled = in_margin or signed or moments.has_sas_stamp(line.key) or _stands_apart(lines, at)
    above, cells = _possible_label(lines[at - 1]) if at else "", line.block.cells
    is_last = _ends_the_titles(lines, at)
    for cell, text in enumerate(cells):
        left = "".join(f"{other.strip()}\t".replace("\n", " ") for other in cells[:cell] if other.strip())
        right = "".join(f"\t{other.strip()}" for other in cells[cell + 1 :])
        around = evidence.Around(above, left, right, unlabelled, is_last, program, options.made)
        for start, end, kind in stamps.find(text, around):
            if (
                kind != Kind.PAGE_NUMBER
                or text[start:end] == str(line.block.page)
                or not signs.may_cite_a_page(text, start)
            ):
                yield Span(cell, start, end, kind)


def _ends_the_titles(lines: Sequence[Line], at: int) -> bool:
    """Whether it stands alone, just above a table or at the end of a page header that has the output's number."""
    if not lines[at].is_text or lines[at].part == "footer":
        return False
    if at + 1 < len(lines):
        following = lines[at + 1]
        return following.is_marked_header or len(following.values) > 2
    return lines[at].part == "header" and any(is_numbered(line.key) for line in lines)


def _possible_label(line: Line) -> str:
    """The text of a line that may end with the label of a date below it. A row of values does not."""
    values = [value for value in line.values if value]
    is_of_values = len(values) > 1 and (line.is_row or line.has_numbers)
    return "" if is_of_values and not values[-1].endswith(":") else "\t".join(values)


def _is_free(lines: Sequence[Line], at: int, grid: int) -> bool:
    """Whether a line of the body stands outside the table or listing."""
    line = lines[at]
    values = [value for value in line.values if value]
    if len(line.values) == 1:
        if line.block.layout and not grid and _is_under_a_lone_header(lines, at):
            return signs.has_page_number(line.key) or signs.names_a_program(line.key)
        return not _hangs_from_data(lines, at) or signs.is_signed(line.key) or signs.names_a_program(line.key)
    if not line.is_row and moments.has_sas_stamp(line.key):  # a text file need not mark its pages
        return True
    if any(is_numeric(value) and not moments.is_moment(value) for value in values):
        return False
    signed = any(map(signs.is_signed, values))
    if line.is_row and len(line.cells) == grid:
        numbered = signs.has_page_number(line.key) and (at < _EDGE or at >= len(lines) - _EDGE)
        return numbered or (signed and line.is_text) or (signed and _is_outermost(lines, at) and grid <= 3)
    if not line.is_row and _is_in_columns(lines, at):
        return signs.has_page_number(line.key) or signs.is_signed(values[0])
    return signed or signs.names_a_program(line.key) or _stands_apart(lines, at)


def _is_under_a_lone_header(lines: Sequence[Line], at: int) -> bool:
    """In a table of one column, the rows are data though they look like footnotes."""
    if any(line.is_row or PICTURE in line.key for line in lines[:_EDGE]):
        return False
    return any(line.is_marked_header for line in lines[: min(at, _EDGE)])


def _is_outermost(lines: Sequence[Line], at: int) -> bool:
    """A first row has no column headers above it, so it is not data; nor is a row that begins with a run's label."""
    return at == 0 or signs.is_signed(lines[at].values[0])


def _is_in_columns(lines: Sequence[Line], at: int) -> bool:
    """Whether its last field begins where a field of a line above it does, as under a column header."""
    start = lines[at].fields()[-1].start
    above = (line for line in lines[max(0, at - 3) : at] if not line.block.layout and not line.is_text)
    return any(field.start == start for line in above for field in line.fields()[1:])


def _hangs_from_data(lines: Sequence[Line], at: int) -> bool:
    """A listing's line can wrap, and leave one value on a line of its own."""
    if not at or lines[at].block.layout or lines[at - 1].block.layout:
        return False
    above = lines[at - 1]
    adjacent = above.block.line + 1 == lines[at].block.line
    return adjacent and not above.is_text and not any(map(signs.is_signed, above.values))


def _stands_apart(lines: Sequence[Line], at: int) -> bool:
    """Whether a date and time with no label is above the titles, or alone beyond the end of the table."""
    line, near = lines[at], [*lines[max(0, at - 1) : at], *lines[at + 1 : at + 2]]
    if any(moments.is_moment(value) for other in near for value in other.values if other.is_text):
        return False
    if len(line.values) > 1:
        return at == 0 and len(lines) > 1 and len(lines[1].values) == 1
    if not moments.is_moment(line.key):
        return False
    if at < _EDGE and all(len(other.values) == 1 for other in lines[:at]):
        return not at or any(len(other.values) > 1 for other in lines[at : at + 2 * _EDGE]) or not line.block.layout
    below_table = any(len(other.values) > 1 for other in lines[:at]) or not line.block.layout
    return at >= len(lines) - _EDGE and below_table and all(len(other.values) == 1 for other in lines[at:])


def _matches(line: Line, options: Options) -> Iterator[Span]:
    for pattern in options.patterns:
        for cell, text in enumerate(line.block.cells):
            yield from (Span(cell, *found.span(), Kind.PATTERN) for found in pattern.finditer(text) if found[0])


def _joined(spans: Sequence[Span]) -> Iterator[Span]:
    """Spans that overlap become one."""
    last = spans[0]
    for span in spans[1:]:
        if span.cell == last.cell and span.start < last.end:
            last = last._replace(end=max(last.end, span.end))
        else:
            yield last
            last = span
    yield last
