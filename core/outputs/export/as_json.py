"""A comparison as the command line's JSON."""

from collections.abc import Mapping

from studydesk.core.outputs.model import Change
from studydesk.core.outputs.review import OutputsReview, Reviewed
from studydesk.core.outputs.trace import Cause, LogCheck, Trace


def as_json(review: OutputsReview) -> dict[str, object]:
    return {
        "old": str(review.comparison.old),
        "new": str(review.comparison.new),
        "files": [_file(file, review.notebook.columns) for file in review.files()],
        "shared": [
            {
                "old": each.old,
                "new": each.new,
                "files": list(each.files),
                "only": list(each.alone),
                "decision": review.decision_on(each) or None,
            }
            for each in review.shared.changes
        ],
        "not_outputs": [file._asdict() for file in review.comparison.aside],
    }


def _change(change: Change) -> dict[str, object]:
    keys = ("kind", "part", "page", "line", "row", "column", "old", "new", "times", "note")
    return {**{key: getattr(change, key) for key in keys}, "table": change.table or None}


def _file(file: Reviewed, headers: Mapping[str, str]) -> dict[str, object]:
    output = file.output
    return {
        "name": output.name,
        "status": output.status,
        "title": output.title,
        "changes": list(map(_change, output.changes)),
        "ignored": list(map(_change, output.ignored)),
        "compared_as": output.method,
        "tables": [table._asdict() for table in output.tables],
        "only_shared": file.has_only_shared,
        "format": list(output.formatting),
        "cause": output.cause or None,
        "renamed": output.renamed or None,
        "decision": file.decision or None,
        "comment": file.comment or None,
        "comments": {headers.get(column, column): text for column, text in file.texts.items()},
        **_trace(output.trace),
    }


def _trace(trace: Trace) -> dict[str, object]:
    return {
        "reads": list(trace.reads),
        "reads_from": list(trace.learnt_from),
        "causes": list(map(_cause, trace.causes)),
        "missed": list(map(_cause, trace.missed)),
        "program": {"path": str(trace.program), "changed": trace.program_changed} if trace.program else None,
        "log": _log(trace.log) if trace.log else None,
        "flags": [{"flag": flag.doubt, "text": flag.text} for flag in trace.flags],
        "remarks": list(trace.remarks),
    }


def _cause(cause: Cause) -> dict[str, object]:
    return {
        "dataset": cause.dataset,
        "variable": cause.variable or None,
        "records": cause.records,
        "change": cause.change,
        "text": cause.sentence,
    }


def _log(log: LogCheck) -> dict[str, object]:
    return {
        "path": str(log.path),
        **{f"{kind}s": log.counts.get(kind, 0) for kind in ("error", "warning", "note")},
        "messages": [
            {"kind": m.kind, "line": m.line, "text": m.text, "times": m.times, "new": m.is_new if log.older else None}
            for m in log.messages
        ],
    }
