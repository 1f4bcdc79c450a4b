"""What followed from the data for the findings, in a sentence or two with no data values."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from studydesk.core.review.causes import Cause, Kind, tally
from studydesk.core.text import counted


class Group(NamedTuple):
    """The findings of one rule in one dataset."""

    label: str  # such as SD0009 in AE
    new: Sequence[Cause]
    gone: Sequence[Cause]
    is_resolved: bool  # it has no findings left


def story_of(groups: Sequence[Group], source: str) -> list[str]:
    """`source` is what has the findings. Where nothing could be traced, there is nothing to tell."""
    new, gone = [c for group in groups for c in group.new], [c for group in groups for c in group.gone]
    sentences = []
    if corrected := [group for group in groups if _corrections(group)]:
        sentences.append(_corrected(max(corrected, key=lambda g: (g.is_resolved, len(g.gone)))))
    elif any(cause.kind != Kind.UNKNOWN for cause in gone):
        sentences.append(f"Findings gone from {source}: {tally(gone)}.")
    if any(cause.kind != Kind.UNKNOWN for cause in new):
        sentences.append(f"New findings in {source}: {tally(new)}.")
    return sentences


def _corrections(group: Group) -> Counter[str]:
    """Records, by the variables that were corrected."""
    counts: Counter[str] = Counter()
    for cause in group.gone:
        if cause.kind == Kind.CORRECTED and not cause.doubt:
            counts[cause.variables] += cause.records
    return counts


def _corrected(group: Group) -> str:
    lead = (
        f"{group.label} is resolved"
        if group.is_resolved
        else f"{group.label} lost {counted(len(group.gone), 'finding')}"
    )
    counts = _corrections(group)
    if len(counts) > 1 or any(cause.kind != Kind.CORRECTED or cause.doubt for cause in group.gone):
        return f"{lead}: {tally(group.gone)}."
    ((names, records),) = counts.items()
    return f"{lead}: {names} {'were' if ' and ' in names else 'was'} corrected for {counted(records, 'record')}."
