"""The result workbook's sheets of findings."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import takewhile

from studydesk.core.checks.compare import Compared, Status
from studydesk.core.checks.export import layout
from studydesk.core.checks.export.queries import in_order, in_plain_words, subject_of
from studydesk.core.checks.model import Finding, Result
from studydesk.core.checks.notebook import KNOWN, YES, ChecksNotebook
from studydesk.core.formats.xlsx.bulk import Cells, write_bulk
from studydesk.core.formats.xlsx.listing import fitting_height, fitting_width
from studydesk.core.formats.xlsx.styles import Look
from studydesk.core.formats.xlsx.workbook import Workbook
from studydesk.core.progress import Progress
from studydesk.core.review.causes import Cause
from studydesk.core.review.notebook import COMMENT, Place
from studydesk.core.text import bare

MAX_LISTED = 50_000
YELLOW = "FFFF00"

_OFFENDING = "F8CBAD"
_CAUSE_WIDTH = 60
_SAMPLE = 500  # rows that widths are fitted to

_Column = tuple[str, Callable[[Compared], str]]


class Listings:
    def __init__(
        self,
        workbook: Workbook,
        cells: Cells,
        notebook: ChecksNotebook,
        compared: bool,
        causes: Mapping[Hashable, Cause],
        progress: Progress,
    ) -> None:
        self._workbook, self._cells, self._notebook = workbook, cells, notebook
        self._compared, self._progress = compared, progress
        self._annotated, self._causes = notebook.annotated(), causes
        self._text = lru_cache(1 << 14)(self._literal)
        self._header = cells.style(Look(fill="D9D9D9", bold=True, wrap=True, vertical="top"))
        self._bold, self._new = cells.style(Look(bold=True)), cells.style(Look(fill=YELLOW, vertical="top"))
        self._plain, self._wrapped = (
            cells.style(Look(vertical="top", horizontal="left", wrap=wrap)) for wrap in (False, True)
        )
        self._offending = cells.style(Look(fill=_OFFENDING, vertical="top"))
        self.written: dict[Place, str] = {}  # each comment and decision
        self.cuts: dict[str, str] = {}  # what is said of each sheet that is cut

    def of_check(self, sheet: str, result: Result, rows: Sequence[Compared], back: int) -> None:
        """`back` is the check's row in Navigation."""
        columns, labels = _variable_columns(rows, result.labels)

        def variables(each: Compared) -> str:
            finding, cells = each.finding, [""] * len(labels)
            for name, value in zip(finding.names, finding.values, strict=True):
                style = self._offending if name in finding.offending else self._plain
                cells[columns[finding.domain, name]] = self._text(value, style)
            return "".join(cell or "<c/>" for cell in cells)

        widths = [0] * len(labels)
        for finding in (each.finding for each in rows[:_SAMPLE]):
            for name, value in zip(finding.names, finding.values, strict=True):
                widths[columns[finding.domain, name]] = max(widths[columns[finding.domain, name]], len(value))
        headers = {
            f"{name}\n{label or '-'}": min(44, max(width * 1.2 + 2, len(name) + 5, len(label) / 2 + 4, 12))
            for (name, label), width in zip(labels.items(), widths, strict=True)
        }
        title = f"{result.id} ({result.severity}): {result.description}"
        self._write(sheet, title, rows, back, [], headers, variables)

    def of_gone(self, sheet: str, title: str, rows: Sequence[Compared], descriptions: Mapping[str, str]) -> None:
        before: list[_Column] = [
            ("Check", lambda each: each.finding.check),
            ("Description", lambda each: descriptions.get(each.finding.check, "")),
        ]
        if any(each.doubt for each in rows):
            before.append(("Why", lambda each: each.doubt))
        self._write(
            sheet,
            title,
            rows,
            0,
            before,
            {"Values": _width("Values", (_pairs(each.finding) for each in rows[:_SAMPLE]))},
            lambda e: self._text(_pairs(e.finding), self._wrapped),
        )

    def of_queries(self, rows: Sequence[Compared], results: Mapping[str, Result]) -> None:
        listed, text = sorted(self._listed(layout.QUERIES, rows), key=in_order), self._text
        texts, comments = self._comments(listed)
        has_causes = self._has_causes(listed)
        own = layout.QUERY_WIDTHS | ({layout.STATUS: 11} if self._compared else {})
        own |= ({layout.CAUSE: _CAUSE_WIDTH} if has_causes else {}) | {layout.KNOWN: 10}
        # A reviewer's column that is named like one of this sheet's own stays on its check's sheet.
        comments = {key: header for key, header in comments.items() if key not in map(bare, own)}
        own["Subject"] = int(fitting_width("Subject", (subject_of(each.finding) for each in listed[:_SAMPLE])))
        widths = [*own.items(), *((header, 40) for header in comments.values()), (layout.KEY, 25)]

        def lines() -> Iterator[tuple[str, float]]:
            for each in listed:
                finding, result = each.finding, results[each.finding.check]
                query, said = in_plain_words(finding, result), [texts.get(finding.key, {}).get(c, "") for c in comments]
                status = text(each.status.capitalize(), self._new if each.status == Status.NEW else self._plain)
                cells = (
                    *(text(value, self._wrapped) for value in (finding.site, subject_of(finding), finding.visit)),
                    text(finding.dataset, self._plain),
                    self._cells.number(finding.record, self._plain) if finding.record else "<c/>",
                    *(text(value, self._wrapped) for value in (finding.spid, query, result.id, result.severity)),
                    status if self._compared else "",
                    text(self._cause(each), self._wrapped) if has_causes else "",
                    *(text(value, self._wrapped) for value in ("", *said)),
                    self._cells.text(finding.key, self._plain),
                )
                sizes = [(query, own["Query"]), (finding.visit, own["Visit"]), *((value, 40) for value in said)]
                if has_causes:
                    sizes.append((self._cause(each), _CAUSE_WIDTH))
                yield "".join(cells), fitting_height(sizes)

        title = "Open findings, by site and subject. Comment here or on a check's sheet."
        top = [
            self._cells.link("Back to Navigation", layout.NAVIGATION, 0),
            text(f"{title}  {self.cuts.get(layout.QUERIES, '')}".strip(), self._bold),
            "".join(text(header, self._header) for header, _ in widths),
        ]
        sizes = [width for _, width in widths]
        write_bulk(self._workbook, layout.QUERIES, top, lines(), len(listed), sizes, progress=self._progress)

    def _write(
        self,
        sheet: str,
        title: str,
        rows: Sequence[Compared],
        back: int,
        before: Sequence[_Column],
        middle: Mapping[str, float],
        middle_cells: Callable[[Compared], str],
    ) -> None:
        listed, text = self._listed(sheet, rows), self._text
        status = self._compared or bool(before)
        leading: list[_Column] = [*before, ("Reason", lambda each: each.finding.detail)]
        if self._has_causes(listed):
            leading.append((layout.CAUSE, self._cause))
        texts, comments = self._comments(listed)

        def lines() -> Iterator[str]:
            for each in listed:
                finding, own = each.finding, texts.get(each.finding.key, {})
                style = self._new if each.status == Status.NEW else self._plain
                yield "".join(
                    (
                        text(each.status.capitalize(), style) if status else "",
                        *(text(value(each), self._wrapped) for _, value in leading),
                        text(finding.dataset, self._plain),
                        self._cells.number(finding.record, self._plain) if finding.record else "<c/>",
                        text(finding.usubjid, self._plain),
                        middle_cells(each),
                        text(YES if finding.key in texts and self._notebook.is_known(finding.key) else "", self._plain),
                        *(text(own.get(column, ""), self._wrapped) for column in comments),
                        self._cells.text(finding.key, self._plain),
                    )
                )

        sample = listed[:_SAMPLE]
        widths = [(layout.STATUS, 16.0 if before else 11.0)] if status else []
        widths += [(header, _width(header, map(value, sample))) for header, value in leading]
        widths += [
            ("Dataset", 12),
            ("Record", 11),
            ("Subject", fitting_width("Subject", (e.finding.usubjid for e in sample))),
        ]
        widths += [
            *middle.items(),
            (layout.KNOWN, 11),
            *((header, 40) for header in comments.values()),
            (layout.KEY, 25),
        ]
        top = [
            self._cells.link("Back to Navigation", layout.NAVIGATION, back),
            text(f"{title}  {self.cuts.get(sheet, '')}".strip(), self._bold),
            "".join(text(header, self._header) for header, _ in widths),
        ]
        sizes = [width for _, width in widths]
        height = fitting_height(widths)
        write_bulk(
            self._workbook, sheet, top, lines(), len(listed), sizes, header_height=height, progress=self._progress
        )

    def _has_causes(self, listed: Sequence[Compared]) -> bool:
        return bool(self._causes) and any(each.finding.key in self._causes for each in listed)

    def _cause(self, each: Compared) -> str:
        cause = self._causes.get(each.finding.key)
        return cause.text if cause else ""

    def _comments(self, listed: Sequence[Compared]) -> tuple[dict[str, dict[str, str]], dict[str, str]]:
        """Each annotated finding's comments by column, and the header of each column that the sheet needs."""
        keys = (each.finding.key for each in listed)
        texts = {key: self._notebook.texts(key) for key in keys if key in self._annotated}
        used = {COMMENT, *(column for own in texts.values() for column in own)}
        for key, own in texts.items():
            known = {KNOWN: YES} if self._notebook.is_known(key) else {}
            self.written |= {(key, column): value for column, value in (own | known).items()}
        return texts, {key: header for key, header in self._notebook.columns.items() if key in used}

    def _listed(self, sheet: str, rows: Sequence[Compared]) -> list[Compared]:
        """New findings come first. A cut never leaves out one that has a comment."""
        ordered = sorted(rows, key=lambda each: each.status not in (Status.NEW, Status.RESOLVED))
        listed = [each for at, each in enumerate(ordered) if at < MAX_LISTED or each.finding.key in self._annotated]
        if len(listed) < len(rows):
            self.cuts[sheet] = f"This listing is cut: it has {len(listed):,} of {len(rows):,} findings."
        return listed

    def _literal(self, text: str, style: int) -> str:
        """Text that starts like a formula stays text even when someone edits its cell."""
        if text.startswith(("=", "+", "-", "@")):
            style = self._workbook.styles.derive(style, Look(literal=True))
        return self._cells.text(text, style)


def _variable_columns(
    rows: Sequence[Compared], labels: Mapping[str, str]
) -> tuple[dict[tuple[str, str], int], dict[str, str]]:
    """Each domain's variable's column, and each column's name and label. AESEQ and CMSEQ share one, as --SEQ."""
    shapes = dict.fromkeys(
        (each.finding.domain, tuple(each.finding.names), tuple(each.finding.offending)) for each in rows
    )
    offending = [(domain, name) for domain, names, marked in shapes for name in names if name in marked]
    used = list(dict.fromkeys([*offending, *((domain, name) for domain, names, _ in shapes for name in names)]))
    generic = {
        (d, name): f"--{name[2:]}" if len(d) == 2 and name.startswith(d) and name[2:] else name for d, name in used
    }
    sharing = Counter(generic.values())
    members = defaultdict(list)
    for pair in used:
        members[generic[pair] if sharing[generic[pair]] > 1 else pair[1]].append(pair)
    columns = {pair: at for at, pairs in enumerate(members.values()) for pair in pairs}
    return columns, {name: _common([labels.get(own, "") for _, own in pairs]) for name, pairs in members.items()}


def _width(header: str, texts: Iterable[str]) -> float:
    return min(90, max([len(header) + 5, *(len(text) * 1.1 + 2 for text in texts)]))


def _common(labels: list[str]) -> str:
    """`Start Date/Time of Adverse Event` and `Start Date/Time of Medication` give `Start Date/Time`."""
    if len(set(labels)) == 1:
        return labels[0]
    words = [
        same[0] for same in takewhile(lambda each: len(set(each)) == 1, zip(*map(str.split, labels), strict=False))
    ]
    words = words[:-1] if words[-1:] in (["of"], ["for"]) else words
    return " ".join(words) if words and words != ["Study"] else " / ".join(dict.fromkeys(filter(None, labels)))[:60]


def _pairs(finding: Finding) -> str:
    if tuple(finding.names) == ("Values",):  # as it was read from such a sheet
        return finding.values[0]
    return "; ".join(f"{name}={value}" for name, value in finding.variables.items() if value)
