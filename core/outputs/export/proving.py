"""Reading a redline back both ways, so that a change that it could not track is never passed over in silence."""

import gc
import hashlib
import zlib
from collections.abc import Container, Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.rtf.moulds import ROW
from studydesk.core.formats.rtf.opening import parse
from studydesk.core.formats.rtf.tracking import Tracker
from studydesk.core.outputs.comparing.alignment import Alignment, read_side
from studydesk.core.outputs.comparing.rows import Pair
from studydesk.core.outputs.model import Options
from studydesk.core.outputs.reading.lines import Line, Side

LARGE = 30_000_000  # characters of source


class Trial(NamedTuple):
    """A redline's source, compressed, with the digests of what accepting and rejecting should give.

    It holds no document, so that both can be let go before a third is read.
    """

    packed: bytes
    accepted: str
    rejected: str


def whole_trial(tracker: Tracker, alignment: Alignment) -> Trial:
    return Trial(packed(tracker.source()), words_of(alignment.new), words_of(alignment.old))


def short_trial(tracker: Tracker, script: Sequence[Pair], alignment: Alignment) -> Trial | None:
    """Without the rows that both files have and that no edit comes near, as they prove nothing."""
    runs = _quiet_runs(script, alignment.new.document.source, tracker)
    if not runs:
        return None
    left_out = {line for _, pairs in runs for pair in pairs for line in pair[:2]}
    source = packed(tracker.source([stretch for stretch, _ in runs]), level=0)  # it is not kept
    return Trial(source, words_of(alignment.new, left_out), words_of(alignment.old, left_out))


def packed(parts: Iterable[str], level: int = 1) -> bytes:
    packer = zlib.compressobj(level)
    return b"".join(packer.compress(part.encode("latin-1")) for part in parts) + packer.flush()


def is_faithful_docx(data: bytes, alignment: Alignment, options: Options) -> bool:
    from studydesk.core.formats.word.reading import WordFile

    try:
        documents = (parse(WordFile(data, "", rejecting).converted.source, "") for rejecting in (False, True))
        found = [words_of(read_side(document, options)) for document in documents]
    except StudydeskError:
        return False
    return found == [words_of(alignment.new), words_of(alignment.old)]


def words_of(side: Side, left_out: Container[Line | None] = ()) -> str:
    """A digest of a document's words: its body, its notes, and its headers and footers without their repeats."""

    def words(lines: list[Line]) -> str:
        return " ".join(" ".join([line.key for line in lines if line not in left_out]).split())

    texts = [words(page.lines) for page in side.pages]
    texts += sorted(words(side.stories[story]) for story in side.document.notes)
    for kind in sorted({story.kind for story in side.document.margins}):
        margins = (words(side.stories[story]) for story in side.document.margins if story.kind == kind)
        texts += (text for text, _ in groupby(margins))
    return hashlib.sha256(" ".join(filter(None, texts)).encode("utf-8", "surrogatepass")).hexdigest()


def reads_back(trial: Trial, options: Options) -> bool:
    source = zlib.decompress(trial.packed).decode("latin-1")
    for expected, rejecting in ((trial.accepted, False), (trial.rejected, True)):
        if len(source) > LARGE:
            gc.collect(0)  # all that has been made since collection was turned off
        try:
            found = words_of(read_side(parse(source, "", encoding=options.encoding, rejecting=rejecting), options))
        except StudydeskError:
            return False
        if found != expected:
            return False
    return True


def _quiet_runs(script: Sequence[Pair], source: str, tracker: Tracker) -> list[tuple[tuple[int, int], list[Pair]]]:
    """Each stretch of the source with its rows. A run's first and last rows stay, as edits can be beside them."""
    runs = []
    for page, run in groupby(script, _page_if_quiet):
        pairs = list(run)
        second, last = (pairs[1].new, pairs[-1].new) if len(pairs) > 2 else (None, None)
        if not (page and second and last):
            continue
        start, end = second.block.start, last.block.start
        is_whole = source.startswith(ROW, start) and source.count("{", start, end) == source.count("}", start, end)
        if is_whole and source.startswith(ROW, end):
            runs.append(((start, end), pairs[1:-1]))
    return [run for run, is_quiet in zip(runs, tracker.untouched([run[0] for run in runs]), strict=True) if is_quiet]


def _page_if_quiet(pair: Pair) -> int:
    old, new, _ = pair
    if old and new and old.key == new.key and new.block.depth == 1 and not (new.changed or new.ignored):
        return new.block.page
    return 0
