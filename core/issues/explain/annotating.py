"""Giving a review its explanations from sources, and its evidence from the data."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from studydesk.core.errors import StudydeskError
from studydesk.core.issues.assessment import Assessed
from studydesk.core.issues.explain.offers import Offer, Offers
from studydesk.core.issues.explain.rows import Source
from studydesk.core.issues.explain.sources import own_sources, read_library, read_source
from studydesk.core.issues.review import IssuesReview
from studydesk.core.notices import Information
from studydesk.core.progress import Progress, silent
from studydesk.core.review.comments import storable
from studydesk.core.text import counted, one_line, some

if TYPE_CHECKING:
    from studydesk.core.formats.datasets.folder import DataFolder
    from studydesk.core.issues.explain.facts import Facts


class Annotator:
    def __init__(self, review: IssuesReview) -> None:
        self.review = review
        self.sources: list[Source] = []  # those that someone named
        self.facts: Facts | None = None
        self.filled: dict[str, str] = {}  # the origin of each explanation, by issue key
        self.evidence: dict[str, str] = {}
        self._library: list[Source] | None = None
        self.problems: list[str] = []  # with the library
        self._subjects: set[str] = set()

    @property
    def inputs(self) -> list[Path]:
        data = [dataset.path for dataset in self.facts.folder.opened] if self.facts else []
        return [*(file for source in self.sources for file in source.files), *data]

    @property
    def has_library_to_read(self) -> bool:
        study = self.review.study
        return self._library is None and bool(study and study.lists.get("issues.library"))

    def why_no_evidence(self, issue: Assessed) -> str:
        withheld = self.facts.withheld if self.facts else {}
        return next(
            (why for why, labels in withheld.items() if issue.outcome.issue.label in labels), "there is no data"
        )

    def add_sources(self, paths: Sequence[Path], progress: Progress = silent) -> None:
        """All of them, or none."""
        sources, problems = [], []
        for path in paths:
            try:
                sources.append(read_source(path, progress))
            except StudydeskError as error:
                problems.append(str(error))
        if problems:
            raise StudydeskError("\n".join(problems))
        self.sources = [*(each for each in self.sources if each.path not in paths), *sources]

    def use_data(self, folder: "DataFolder", progress: Progress = silent) -> None:
        from studydesk.core.issues.explain.facts import Facts

        if not self.facts or self.facts.folder is not folder:
            self.facts, self.evidence = Facts(self.review.complete(progress).now, folder), {}
            self._subjects = self.facts.subjects()

    def find_data(self, progress: Progress = silent) -> None:
        """In the study, if one folder alone has the report's numbers of records."""
        from studydesk.core.issues.enhance.survey import likely_data
        from studydesk.core.review.data_cuts import open_datasets

        study = self.review.study
        if study and (path := likely_data(study, self.review.new, progress).certain):
            with suppress(StudydeskError):
                self.use_data(open_datasets(path, study), progress)

    def gather(self, issues: Sequence[Assessed], progress: Progress = silent) -> None:
        """Work out the evidence of these issues."""
        waiting = [each.outcome.issue for each in issues if each.is_current and each.key not in self.evidence]
        for number, issue in enumerate(sorted(waiting, key=lambda issue: issue.dataset) if self.facts else ()):
            progress("Gathering evidence", number, len(waiting))
            assert self.facts
            self.evidence[issue.key] = self.facts.of(issue)

    def offers(self, progress: Progress = silent) -> Offers:
        """As the study's own texts now stand. The library is read once."""
        study = self.review.study
        if self._library is None:
            self._library, self.problems = read_library(study, progress) if study else ([], [])
        sources = [*self.sources, *own_sources(self.review), *self._library]
        return Offers(self.review.complete(progress).now, sources, self._subjects)

    def fill(self, offers: Offers) -> int:
        """Only blank explanations. Returns how many were filled."""
        review, notebook = self.review, self.review.notebook
        blank = [each.outcome.issue for each in review.issues() if each.is_current and not each.explanation]
        fillings = {issue.key: offer for issue in blank if (offer := offers.filling(issue))}
        if not fillings:
            return 0
        column = review.explaining or review.comment_columns.add()
        entries = [
            notebook.record("comment", key, column, "", storable(offer.text), run=review.new.run, origin=offer.origin)
            for key, offer in fillings.items()
        ]
        notebook.step(f"filling {counted(len(entries), 'explanation')}", entries)
        self.filled |= {key: offer.origin for key, offer in fillings.items()}
        return len(entries)

    def warnings(self, offers: Offers, issues: Sequence[Assessed]) -> Iterator[str]:
        yield from self.problems
        for each in offers.matched[: len(self.sources)]:
            if rows := each.unmatched:
                labels = some([row.label for row in rows], 50, "; ")
                yield Information(f"{each.source.name}: {counted(len(rows), 'row')} matched no issue: {labels}.")
        cautioned = [
            f"{issue.outcome.issue.label} from {offer.origin} ({'; '.join(offer.cautions)})"
            for issue in issues
            for offer in offered(offers, issue)[:1]
            if offer.cautions and not issue.explanation
        ]
        if cautioned:
            yield f"Check these offers before using them: {some(cautioned, 20)}."
        if self.facts:
            yield from self.facts.warnings()
            yield from self.facts.folder.warnings


def offered(offers: Offers, issue: Assessed) -> list[Offer]:
    """What it does not say already."""
    own = offers.of(issue.outcome.issue) if issue.is_current else []
    return [offer for offer in own if one_line(offer.text) != one_line(issue.explanation)]
