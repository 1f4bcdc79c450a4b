"""What a study remembers of its checks: the runs, the workbooks it has seen, and what was said of each finding."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from studydesk.core.checks.model import Finding, Run
from studydesk.core.checks.stored import findings_from, pack, run_document, run_from, unpack
from studydesk.core.errors import StudydeskError
from studydesk.core.study.ledger import Entry
from studydesk.core.study.notebook import Notebook
from studydesk.core.text import bare, counted

WORKFLOW = "checks"
FORMAT = 1
COMMENT, KNOWN = "comment", "known"

Place = tuple[str, str]  # a finding's key or a check's ID, and a column's key


class Sighting(NamedTuple):
    """A workbook as it was when it was last written or read."""

    state: str
    digests: Mapping[Place, str]


class Book(Notebook):
    def __init__(self, entries: Iterable[Entry] = ()) -> None:
        self.runs: list[Entry] = []
        self.findings: dict[str, Finding] = {}  # those that have been commented on
        self.columns = {COMMENT: "Comment"}
        self.sightings: dict[tuple[str, str], Sighting] = {}  # by the export's ID and the file's path
        super().__init__(WORKFLOW, "sdtm", entries)

    def is_known(self, key: str) -> bool:
        return bool(self.accepted.get((key, KNOWN)))

    def texts(self, key: str) -> dict[str, str]:
        """By column. Both sides of an open clash are given, so that neither is lost on leaving the ledger."""
        joined = {
            column: "\n".join(filter(None, [cell.text, *(f"[{r.author}] {r.text}" for r in cell.rivals)]))
            for column, cell in self.cells_of(key).items()
        }
        return {column: text for column, text in joined.items() if text}

    def annotated(self) -> set[str]:
        """The keys that have ever had a comment or a decision."""
        return {key for family in self.cells for key in family} | {key for key, _ in self.accepted}

    def column(self, header: str) -> str:
        key = bare(header) or header
        if key not in self.columns:
            self.record("column", key, new=header)
        return key

    def describe(self, finding: Finding) -> None:
        if finding.key not in self.findings:
            self.record("finding", finding.key, new=finding.detail, finding=json.loads(json.dumps(finding)))

    def note_sighting(self, export: str, path: str, sighting: Sighting) -> None:
        if self.sightings.get((export, path)) != sighting:
            digests = [[*place, digest] for place, digest in sighting.digests.items()]
            self.record("seen", export, path, new=sighting.state, digests=digests)

    def note_run(self, run: Run) -> None:
        """A run that repeats the last one is not recorded again."""
        content = hashlib.sha256(json.dumps(run_document(replace(run, time=""))).encode()).hexdigest()
        if not self.runs or self.runs[-1].details["content"] != content:
            facts: dict[str, Any] = {
                "format": FORMAT,
                "studyid": run.studyid,
                "data": fingerprint(run),
                "content": content,
            }
            found = counted(sum(len(result.findings) for result in run.results), "finding")
            self.record("run", run.time, run.folder, new=found, **facts, packed=pack(run_document(run)))

    def runs_like(self, run: Run) -> list[Entry]:
        """The runs of the same study, the latest first."""
        return [entry for entry in reversed(self.runs) if entry.details["studyid"] == run.studyid]

    def _apply(self, entry: Entry) -> None:
        if entry.kind == "run":
            self.runs.append(entry)
        elif entry.kind == "finding":
            self.findings[entry.subject] = findings_from([entry.details["finding"]])[0]
        elif entry.kind == "column":
            self.columns[entry.subject] = entry.new
        elif entry.kind == "seen":
            digests = {(key, column): digest for key, column, digest in entry.details["digests"]}
            self.sightings[entry.subject, entry.part] = Sighting(entry.new, digests)
        else:
            super()._apply(entry)


def fingerprint(run: Run) -> str:
    """The same for runs on the same files."""
    files = sorted((source.file, source.size, source.modified) for source in run.sources.values())
    return hashlib.sha256(repr([run.folder, files]).encode()).hexdigest()[:16]


def recorded_run(entry: Entry) -> Run:
    if entry.details["format"] > FORMAT:
        raise StudydeskError(f"The ledger's run of {entry.subject} is from a newer studydesk. Upgrade studydesk.")
    try:
        return run_from(unpack(entry.details["packed"]))
    except (ValueError, KeyError, TypeError) as error:
        raise StudydeskError(f"The ledger's run of {entry.subject} is damaged. Compare with a workbook.") from error
