"""A data comparison in a few sentences. They name subjects, datasets and variables, and give no other value."""

from collections.abc import Iterator, Mapping, Sequence

from studydesk.core.data.kinds import Kind, Rank
from studydesk.core.data.model import Comparison, Status
from studydesk.core.text import counted, some

_NAMED = 3  # of subjects, and of changes
_GRAVE = ("death", "seriousness")
_CONCERNS = (*_GRAVE, "treatment", "date")  # the gravest first


def what_changed(comparison: Comparison, kinds: Mapping[str, Sequence[Kind]], name: str) -> str:
    """`name` is what the data is called: SDTM or ADaM."""
    told = f"{name}: {'; '.join([*_subjects(comparison), *_datasets(comparison)])}."
    within = (kind for own in kinds.values() for kind in own if kind.result.status == Status.DIFFERENT)
    telling = sorted((kind for kind in within if kind.rank <= Rank.ADDED or kind.concern), key=_gravity)
    changes = [_told(kind) for kind in telling[:_NAMED]]
    if rest := len(telling) - len(changes):
        changes.append(f"and {counted(rest, 'other change')}")
    return f"{told} {'; '.join(changes)}." if changes else told


def gravest(kinds: Sequence[Kind]) -> str:
    """Of kinds that nobody has called expected, those that a team must not miss. Blank if there are none."""
    grave = [kind for kind in kinds if kind.rank == Rank.VANISHED or kind.concern in _GRAVE]
    return some([_name_of(kind) for kind in sorted(grave, key=_gravity)], _NAMED + 1)


def _subjects(comparison: Comparison) -> Iterator[str]:
    for subjects, verb in ((comparison.subjects_added, "came"), (comparison.subjects_removed, "went")):
        if subjects:
            yield f"{counted(len(subjects), 'subject')} {verb} ({some(subjects, _NAMED)})"


def _datasets(comparison: Comparison) -> Iterator[str]:
    results = comparison.datasets.values()
    names = {status: [each.name for each in results if each.status == status] for status in Status}
    compared, different = len(names[Status.EQUAL]) + len(names[Status.DIFFERENT]), len(names[Status.DIFFERENT])
    if different:
        yield f"{different:,} of {counted(compared, 'dataset')} changed"
    elif compared:
        hidden = any(each.tolerated for each in results)
        yield f"no value changed{' beyond the tolerance' if hidden else ''} in {counted(compared, 'dataset')}"
    outcomes = {Status.ADDED: "came", Status.REMOVED: "went", Status.UNREADABLE: "could not be read"}
    for status, outcome in outcomes.items():
        if names[status]:
            yield f"{some(names[status], _NAMED)} {outcome}"
    if comparison.unread:
        yield f"{some(comparison.unread, _NAMED)} {'was' if len(comparison.unread) == 1 else 'were'} not read"


def _gravity(kind: Kind) -> tuple[int, ...]:
    """A death or seriousness comes even before records that have vanished, and trial design last.

    Among equals, what is said of the subject comes first: other datasets copy it.
    """
    concern = _CONCERNS.index(kind.concern) if kind.concern in _CONCERNS else len(_CONCERNS)
    is_of_events = kind.result.name not in ("DM", "ADSL")
    return kind.concern not in _GRAVE, not kind.result.subject, kind.rank, concern, is_of_events, -len(kind.members)


def _name_of(kind: Kind) -> str:
    if kind.variable:
        return f"{kind.result.name}.{kind.variable}"
    return f"{kind.result.name} ({'a new record of a death' if kind.dead else kind.name})"


def _variables(kind: Kind) -> list[str]:
    return [detail.old or detail.new for detail in kind.details]


def _told(kind: Kind) -> str:
    result = kind.result
    if not kind.variable:
        what = counted(len(kind.members), "record") if len(kind.members) else some(_variables(kind), _NAMED)
        death = f", with the death of {some(kind.dead, _NAMED)}" if kind.dead else ""
        return f"{result.name} {'lost' if kind.rank == Rank.VANISHED else 'gained'} {what}{death}"
    subjects = result.subjects_of(result.new, result.pairs.new[result.cells[kind.variable]])
    verb = "was recoded" if kind.rank == Rank.RECODED else "changed"
    if not subjects:
        return f"{_name_of(kind)} {verb} on {counted(len(kind.members), 'record')}"
    whom = f"subject {subjects[0]}" if len(subjects) == 1 else counted(len(subjects), "subject")
    return f"{_name_of(kind)} {verb} for {whom}"
