"""What the last complete run saw, and whether any of it has changed since.

The record is a file beside the ledger. Whatever is wrong with it or cannot be told, the answer is to run.
"""

import hashlib
import json
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from studydesk import core
from studydesk.core.desk import watching
from studydesk.core.desk.steps import Step
from studydesk.core.errors import StudydeskError
from studydesk.core.files import write_outputs
from studydesk.core.progress import Progress
from studydesk.core.study.folder import STATE, Study
from studydesk.core.study.ledger import Ledger, shared_file, user_folder
from studydesk.core.text import some, spelled_out

_NAME = "last-run.json"
_OUT_OF_TIME = ("for lack of time", "ran out of time")  # in warnings of files that the next run will get to


@dataclass(frozen=True)
class Seen:
    program: str  # a digest of studydesk itself
    options: str  # one of the settings, and of where the run goes
    ledger: int
    files: Mapping[str, str]  # the state of each, by its path
    written: Mapping[str, str]  # likewise, of the run's own
    elsewhere: Sequence[str] = ()  # inputs that only a workflow knew of
    summary: str = ""


def look(study: Study, parent: Path, progress: Progress, elsewhere: Sequence[str] = ()) -> Seen | None:
    """The study as it is now, for a run into `parent`. None if that cannot be told."""
    try:
        entries = Ledger(study).entries()
        copies = {entry.part for entry in entries if entry.kind in ("export", "copy", "seen") and entry.part}
        files = watching.study_states(study, [*map(study.resolve, copies), *map(Path, elsewhere)], progress)
        program = _program()
    except (StudydeskError, OSError, watching.TooMany):
        return None
    options = repr((study.root, sorted(study.settings.items()), sorted(study.lists.items()), os.path.realpath(parent)))
    digest = hashlib.sha256(options.encode()).hexdigest()
    return Seen(program, digest, watching.ledger_mark(entries), files, {}, elsewhere)


def last_run(study: Study) -> Seen | None:
    with suppress(OSError, ValueError, TypeError, RecursionError):
        last = Seen(**json.loads(_record(study).read_bytes()))
        texts = [last.summary, *last.elsewhere, *dict(last.files).values(), *dict(last.written).values()]
        if all(isinstance(text, str) for text in texts):
            return last
    return None


def why_run(study: Study, last: Seen | None, now: Seen | None) -> str:
    """Blank only if nothing has changed."""
    if not now:
        return "It cannot be told whether anything has changed."
    if not last:
        return "The last run was not complete, or there has been none."
    if last.program != now.program:
        return "The last run was made by another version of studydesk."
    if last.options != now.options:
        return "The settings or the options have changed since the last run."
    if not os.path.lexists(last.summary):
        return "The last run's folder or its summary is gone."
    if changed := _changed_files(last, now):
        return f"Changed since the last run: {some([spelled_out(study.relative(Path(each))) for each in changed], 3)}."
    if last.ledger != now.ledger:
        return "The ledger has had comments, decisions or reviews since the last run."
    return ""


def forget(study: Study) -> None:
    """As a run starts, so that one that fails or is killed leaves no record."""
    for path in (study.root / STATE / _NAME, user_folder(study) / _NAME):
        with suppress(OSError):
            path.unlink()


def remember(
    study: Study, before: Seen, started: int, steps: Sequence[Step], warnings: Sequence[str], summary: Path
) -> None:
    """What was there before the run, and its own writes. So what people did meanwhile is a change for the next."""
    told = [*warnings, *(text for step in steps for text in step.warnings)]
    if any(step.went_wrong for step in steps) or any(words in text for text in told for words in _OUT_OF_TIME):
        return
    with suppress(OSError, StudydeskError, watching.TooMany):
        inputs = {path for step in steps for path in step.inputs}
        unseen = [path for path in inputs if not _was_seen(path, before)]
        still_used = [each for each in before.elsewhere if any(path.is_relative_to(each) for path in inputs)]
        late = watching.states_of(unseen)
        if any(state == watching.ABSENT or watching.changed_at(state) >= started for state in late.values()):
            return
        written = {path: state for step in steps for path, state in step.written.items()}
        seen = replace(
            before,
            ledger=before.ledger + sum(step.ledger_mark for step in steps),
            files={**late, **before.files},
            written=written | watching.states_of([summary]),
            elsewhere=[*still_used, *map(str, unseen)],
            summary=str(summary),
        )
        path, data = _record(study), json.dumps(asdict(seen)).encode()
        path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        sources = [shared_file(study).path, summary]
        write_outputs([(path, lambda stream: stream.writelines([data]))], inputs=sources, force=True)


def _was_seen(path: Path, before: Seen) -> bool:
    places = (path, *path.parents) if path.is_dir() else (path,)
    return any(str(place) in before.files for place in places)


def _changed_files(last: Seen, now: Seen) -> list[str]:
    then, own = {**last.files, **last.written}, set(last.written.values())
    states = {path: watching.state_at(path) for path in then.keys() - now.files.keys()} | dict(now.files)
    printed = watching.printed_to()
    changed = []
    for path, state in states.items():
        # The search can come to the run's own files by another path, through a link.
        is_own = path not in then and watching.changed_at(state) and state in own
        if state != then.get(path) and not is_own and watching.inode_in(state) not in printed:
            changed.append(path)
    return sorted(changed)


def _record(study: Study) -> Path:
    """Someone who cannot write to the study could not mark the team's record as outdated, and so has their own."""
    shared = study.root / STATE
    return (shared if os.access(shared, os.W_OK | os.X_OK) else user_folder(study)) / _NAME


def _program() -> str:
    """A correction that is installed under the same version number counts too."""
    digest = hashlib.sha256(core.__version__.encode())
    for path in sorted(Path(core.__file__).parent.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()
