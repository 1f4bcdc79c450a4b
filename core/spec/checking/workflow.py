"""The define workflow: a define.xml or a spec, held to its data and its aCRF. In a run it follows the spec workflow."""

from dataclasses import replace
from pathlib import Path

from studydesk.core.progress import Progress
from studydesk.core.review.data_cuts import DataCuts
from studydesk.core.review.workflow import Found, Job, Setting
from studydesk.core.spec import survey
from studydesk.core.spec.checking.check import LAYOUT, Request, check_spec
from studydesk.core.spec.checking.finding import data_for, likely_defines
from studydesk.core.spec.mismatches.mismatch import Mismatch
from studydesk.core.spec.mismatches.review import MismatchReview
from studydesk.core.spec.mismatches.workflow import Destination, MismatchWorkflow
from studydesk.core.spec.reading.headers import names_in
from studydesk.core.study.cuts import names_a_cut
from studydesk.core.study.folder import SETTINGS, Study


class Check(MismatchWorkflow[Request]):
    name = LAYOUT.workflow

    def open(self, request: Request, study: Study | None, progress: Progress) -> MismatchReview:
        request = replace(request, missing=study.missing) if study else request
        return MismatchReview(check_spec(request, progress), study, progress)

    def as_json(self, review: MismatchReview) -> dict[str, object]:
        result = review.result
        findings = [
            {
                "kind": each.kind,
                "dataset": each.dataset or None,
                "variable": each.variable or None,
                "detail": detail_of(each),
                "where": each.part or None,
                "in_spec": each.old,
                "found": each.new,
                "records": None if each.rows is None else len(each.rows),
                "status": status,
                "comment": review.comment(each.key),
            }
            for each, status in zip(result.mismatches, review.statuses(), strict=True)
        ]
        resolved = list(map(review.trip.label, review.resolved))
        return {"findings": findings, "resolved": resolved, "unreadable": result.unreadable, "made": dict(result.facts)}


def detail_of(each: Mismatch) -> str:
    sides = f'"{each.old}" in the spec; found: {each.new}' if each.old and each.new else each.old or each.new
    return f"{each.part}: {sides}" if each.part else sides


def find_define(study: Study, cuts: DataCuts, acrf: Path | None) -> Found:
    """A study with no define.xml gets no job."""
    defines = survey.named_file(study, "define") or list(likely_defines(study, cuts))
    if not defines:
        return Found([], {"define": Setting("", None, (), (".xml",), lambda _: likely_defines(study))})
    define, data, name = defines[0], data_for(defines[0], cuts), study.relative(defines[0])
    # One that is kept with its cut is looked for again, since the next cut will bring its own.
    is_of_one_cut = any(map(names_a_cut, Path(name).parent.parts))
    setting = Setting(
        name, None if is_of_one_cut else define, [define.parent], (".xml",), lambda _: likely_defines(study)
    )
    others = [study.relative(path) for path in defines[1:] if path.parent not in cuts.folders[1:]]
    warnings = (
        [f"Of {len(defines)} defines, only {name} is checked. Name the one to check in {SETTINGS}."] if others else []
    )
    request = Request(define, data, acrf, study.encoding, names_in(study.settings))
    subjects = cuts.subjects if data in cuts.folders[:1] or not data else [study.relative(data)]
    inputs = tuple(filter(None, (define, data, acrf)))
    job = Job(WORKFLOW, "Define-XML", inputs, lambda _: request, lambda run: Destination(run / "define.xlsx"), subjects)
    return Found([job], {"define": setting}, warnings)


WORKFLOW = Check()
