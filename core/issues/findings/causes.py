"""An issue's findings that came or went, and the tally of what changed in the data behind them."""

from studydesk.core.issues.findings.model import GONE, NEW, Pairing
from studydesk.core.issues.reading.details import Finding
from studydesk.core.review.causes import Causes, tally


def came_and_went(pairing: Pairing) -> list[tuple[str, Finding]]:
    """Each after its state, which is how a review's causes are keyed. A row that is unknown has no cause."""
    rows = (
        *zip(pairing.new_states(), pairing.new.findings, strict=True),
        *zip(pairing.old_states(), pairing.old.findings, strict=True),
    )
    return [row for row in rows if row[0] in (NEW, GONE)]


def tally_lines(pairing: Pairing | None, causes: Causes) -> list[str]:
    """Such as `12 new: 9 in new records, 3 after AESTDTC changed`."""
    if not (pairing and causes.by_finding):
        return []
    keys, lines = came_and_went(pairing), []
    for state, total, side in ((NEW, pairing.added, pairing.new), (GONE, pairing.gone, pairing.old)):
        own = [causes.by_finding.get(key) for key in keys if key[0] == state]
        own += [None] * (total - len(own))  # so many must have come or gone, but it is not known which
        if own:
            rest = f"; {side.unlisted:,} more are not in Details" if side.unlisted else ""
            lines.append(f"{total:,} {state}: {tally(own)}{rest}")
    return lines
