"""What else changed for a finding's subject, where its rule may rest on it. None of it is called the cause."""

from collections.abc import Collection, Iterator

from studydesk.core.data.model import NOWHERE
from studydesk.core.desk.findings.comparing import NotProved, TwoCuts
from studydesk.core.desk.findings.model import NEW, OLD, Rule
from studydesk.core.desk.findings.paired import Paired
from studydesk.core.desk.findings.wording import edit_text
from studydesk.core.text import counted, some


def in_other_datasets(cuts: TwoCuts, rule: Rule, own: str, subject: str, only_named: bool) -> Iterator[tuple[str, str]]:
    """Each after the dataset that changed. With `only_named`, just where the rule's variables there are known."""
    for name, variables in rule.reads.items():
        if name != own and cuts.has(name) and (variables or not only_named):
            try:
                paired = cuts.paired(name)
            except NotProved:
                yield "", f"{name}, which could not be compared"
            else:
                yield from ((name, text) for text in of_subject(paired, subject, variables or None))


def of_subject(paired: Paired, subject: str, variables: Collection[str] | None, but: int = NOWHERE) -> Iterator[str]:
    """`but` is the place of the finding's own record. A dataset that has no subjects is taken whole."""
    name = paired.result.name
    if not all(paired.tables):
        yield f"{name} is new" if paired.tables[NEW] else f"{name} is no longer there"
        return
    if not paired.result.subject:
        subject = ""
    elif not subject:
        return
    changed = list(paired.edits_of(subject, variables, but))
    if len(changed) == 1 and len(changed[0]) <= 2:
        where = " on another record" if but != NOWHERE else ""
        yield from (edit_text(edit, name) + where for edit in changed[0])
    elif changed:
        names = some(list(dict.fromkeys(edit.variable for edits in changed for edit in edits)), 4)
        records = counted(len(changed), "other record" if but != NOWHERE else "record")
        yield f"{names} changed on {records} of {'the subject in ' if subject else ''}{name}"
    for side, verb in ((NEW, "gained"), (OLD, "lost")):
        if count := paired.unpaired(side, subject):
            records = counted(count, "record")
            yield f"the subject {verb} {records} in {name}" if subject else f"{name} {verb} {records}"
