"""`issues annotate`: one report, explained from what has been written before and from its data."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from studydesk.core.issues.explain.annotating import Annotator, offered
from studydesk.core.issues.explain.offers import Matched, Offer, Offers
from studydesk.core.issues.export.as_json import as_json
from studydesk.core.issues.export.write import export
from studydesk.core.issues.review import IssuesReview, open_review
from studydesk.core.issues.workflow import Destination
from studydesk.core.progress import Progress
from studydesk.core.review.standing import Standing
from studydesk.core.review.workflow import Exported, Review, Workflow
from studydesk.core.study.folder import Study


@dataclass(frozen=True)
class Request:
    report: Path
    sources: Sequence[Path] = ()
    data: Path | None = None
    encoding: str | None = None
    explanation: str | None = None
    is_study_a_guess: bool = False


class Annotation(Review):
    def __init__(self, annotator: Annotator, offers: Offers) -> None:
        self.annotator, self.offers = annotator, offers
        self.review: IssuesReview = annotator.review
        self.study, self.trip, self.notebook = self.review.study, self.review.trip, self.review.notebook

    def has_changes(self) -> bool:
        return any(issue.attention for issue in self.review.issues())

    def warnings(self) -> list[str]:
        issues = self.review.issues()
        return [*self.review.warnings(issues), *self.annotator.warnings(self.offers, issues)]

    def standing(self) -> Standing:
        return self.review.standing()


class Annotate(Workflow[Request, Annotation, Destination]):
    name = "issues"

    def open(self, request: Request, study: Study | None, progress: Progress) -> Annotation:
        review = open_review([request.report], study, is_guess=request.is_study_a_guess, progress=progress)
        if request.explanation:
            review.comment_columns.explain_with(request.explanation)
        annotator = Annotator(review)
        annotator.add_sources(request.sources, progress)
        if request.data:
            from studydesk.core.review.data_cuts import open_datasets

            annotator.use_data(open_datasets(request.data, study, request.encoding), progress)
        else:
            annotator.find_data(progress)
        if annotator.sources:
            annotator.fill(annotator.offers(progress))
        annotator.gather(review.issues(), progress)
        return Annotation(annotator, annotator.offers(progress))

    def write(self, review: Annotation, to: Destination, progress: Progress) -> Exported:
        from studydesk.core.issues.export.sheets import offers_table

        annotator = review.annotator
        suggested = {issue.key: offered(review.offers, issue) for issue in review.review.issues()}
        warnings = export(
            review.review,
            to.out,
            to.guide,
            options=to.options,
            also_read=annotator.inputs,
            offers=offers_table(review.review.issues(), suggested, annotator.evidence),
            force=to.force,
            progress=progress,
        )
        return Exported([path for path in (to.out, to.guide) if path], warnings)

    def as_json(self, review: Annotation) -> dict[str, object]:
        annotator = review.annotator
        more = {
            issue.key: {
                "offers": list(map(_offer, offered(review.offers, issue))),
                "evidence": annotator.evidence.get(issue.key) or None,
                "explanation": issue.explanation or None,
                "filled_from": annotator.filled.get(issue.key),
            }
            for issue in review.review.issues()
        }
        result = as_json(review.review, more)
        report = result.pop("new")
        own = {key: value for key, value in result.items() if key not in ("old", "ordered_by")}
        return {"report": report, **own, "sources": list(map(_source, review.offers.matched[: len(annotator.sources)]))}


def _offer(offer: Offer) -> dict[str, object]:
    return {"text": offer.text, "from": offer.origin, "match": offer.basis, "warnings": list(offer.cautions)}


def _source(matched: Matched) -> dict[str, object]:
    def rows(own: Sequence[object]) -> list[dict[str, object]]:
        return [{name: getattr(row, name) for name in ("datasets", "rule", "message", "explanation")} for row in own]

    source, unmatched = matched.source, matched.unmatched
    count = len(source.rows) - len(unmatched)
    return {"path": str(source.path), "rows": rows(source.rows), "matched": count, "unmatched": rows(unmatched)}


WORKFLOW = Annotate()
