"""What a workflow is. The command line, the API, `run` and the app all go through this."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from studydesk.core.access import closed_to_others
from studydesk.core.errors import StudydeskError
from studydesk.core.notices import notices_json
from studydesk.core.progress import Progress, silent
from studydesk.core.text import counted, some

if TYPE_CHECKING:
    from studydesk.core.review.data_cuts import DataCuts
    from studydesk.core.review.notebook import Notebook
    from studydesk.core.review.round_trip import RoundTrip
    from studydesk.core.review.standing import Standing
    from studydesk.core.study.entry import Entry
    from studydesk.core.study.folder import Study

Request = TypeVar("Request")  # which files to read, and how
To = TypeVar("To")  # where to write, and how


class Story(NamedTuple):
    """A workflow's part of the lines that open a run's summary. Each is a sentence, and there are few."""

    in_data: Sequence[str] = ()  # what changed in the data
    followed: Sequence[str] = ()  # what followed from that
    for_a_person: Sequence[str] = ()  # what is graver than the count of items that need attention


class Review(ABC):
    """A workflow's result, with what people have said about it."""

    study: "Study | None" = None
    trip: "RoundTrip[Any] | None" = None  # None for work that takes no comments, and so has no notebook
    notebook: "Notebook"

    @property
    def is_incomplete(self) -> bool:
        """Whether some input could not be read."""
        return False

    @abstractmethod
    def has_changes(self) -> bool:
        """What --fail-on-change fails on."""

    @abstractmethod
    def warnings(self) -> list[str]:
        """With any that are only `Information`."""

    @abstractmethod
    def standing(self) -> "Standing": ...

    def story(self) -> Story:
        return Story()

    def merged(self) -> None:
        """Copies have been merged, and may have brought items or comments."""
        return


Reviewed = TypeVar("Reviewed", bound=Review)


class Exported(NamedTuple):
    paths: Sequence[Path] = ()
    warnings: Sequence[str] = ()
    facts: Mapping[str, object] = {}  # more keys for the JSON
    is_noted: bool = True  # whether it counts as a run of the workflow, for the home screen


class Skipped(Exception):
    """Why a job has nothing to work on."""


class Job(NamedTuple):
    """What a workflow would do if it ran now, on the latest inputs of one series."""

    workflow: "Workflow[Any, Any, Any]"
    title: str
    inputs: tuple[Path, ...]  # older before newer; none if it lacks some
    request: Callable[[Progress], Any]  # raises Skipped
    destination: Callable[[Path], Any]  # within a run's folder
    subjects: Sequence[str] = ("",)  # what its standing can be about, the latest first
    series: str = ""


def lacking(workflow: "Workflow[Any, Any, Any]", reason: str) -> Job:
    """The job of a workflow that the study has no inputs for."""

    def refuse(_: object) -> None:
        raise Skipped(reason)

    return Job(workflow, workflow.name.title(), (), refuse, refuse)


def listed_folders(study: "Study", folders: Sequence[Path], noun: str) -> str:
    return f"{counted(len(folders), noun)}: {some(list(map(study.relative, folders)), 2)}" if folders else ""


class Setting(NamedTuple):
    """What was found for one of the paths of studydesk.toml. It names either a file, or a folder above some."""

    description: str  # blank if nothing was found
    file: Path | None = None
    folders: Sequence[Path] = ()
    suffixes: Sequence[str] = ()  # of the files that it may name
    others: Callable[[Progress], Mapping[Path, str]] | None = None  # files that it could name, each with a label


class Found(NamedTuple):
    """A workflow's inputs in a study. It has at least one job, even if that lacks them."""

    jobs: Sequence[Job]
    settings: Mapping[str, Setting] = {}
    warnings: Sequence[str] = ()
    # By setting, where the latest input may be one that could not be read: which, and what to do.
    unread: Mapping[str, str] = {}


class Workflow(ABC, Generic[Request, Reviewed, To]):
    name: str

    def find(self, study: "Study", cuts: "DataCuts", progress: Progress) -> Found:
        """Not needed by work that only ever follows another workflow's."""
        return Found([])

    def refuse_early(self, request: Request, to: To) -> None:
        """Raise now what would otherwise be found only after long work."""
        return

    @abstractmethod
    def open(self, request: Request, study: "Study | None", progress: Progress) -> Reviewed:
        """Read, compare, and merge the copies of earlier exports. It changes nothing in the study."""

    @abstractmethod
    def write(self, review: Reviewed, to: To, progress: Progress) -> Exported: ...

    @abstractmethod
    def as_json(self, review: Reviewed) -> dict[str, object]:
        """Scripts depend on it: keys may be added, never changed."""

    def name_given_by(self, entry: "Entry") -> str:
        """What the entry's subject stands for, if it is of a kind that says. The history shows that for the key."""
        return ""

    def open_for_editing(self, request: Request, study: "Study", progress: Progress = silent) -> Reviewed:
        review = self.open(request, study, progress)
        progress("Saving", 0, 0)
        with suppress(StudydeskError):  # the screen tries again, and says so if it cannot
            review.notebook.save()
        return review

    def export(self, review: Reviewed, to: To, progress: Progress = silent) -> Exported:
        """Write the files, and then tell the ledger."""
        from studydesk.core.review.standing import note_standing

        ledger = review.notebook.ledger if review.trip else None
        with closed_to_others(bool(ledger and not ledger.is_open_to_all)):
            exported = self.write(review, to, progress)
        if not review.trip:
            return exported
        unsaved = review.notebook.save_after_export()
        if exported.is_noted:
            note_standing(review.study, review.standing())
        return exported._replace(warnings=[*exported.warnings, *unsaved])

    def carry_out(
        self, request: Request, study: "Study | None", to: To | None, progress: Progress = silent
    ) -> "Done[Reviewed]":
        """The whole workflow with nobody watching. Without `to`, nothing is written."""
        if to is not None:
            self.refuse_early(request, to)
        review = self.open(request, study, progress)
        exported = Exported() if to is None else self.export(review, to, progress)
        return Done(self, review, exported, [*review.warnings(), *exported.warnings], to is not None)


@dataclass(frozen=True)
class Done(Generic[Reviewed]):
    workflow: Workflow[Any, Reviewed, Any]
    review: Reviewed
    exported: Exported
    warnings: Sequence[str]
    is_exported: bool

    def as_json(self) -> dict[str, object]:
        merged = {"merged": self.review.trip.as_json()} if self.review.trip else {}
        return {**self.workflow.as_json(self.review), **self.exported.facts, **merged, **notices_json(self.warnings)}
