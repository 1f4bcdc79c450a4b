"""A run's one-page summary. Its links are relative, so that the folder can be copied to a PC."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from urllib.parse import quote

from studydesk.core.desk.steps import Done
from studydesk.core.files import write_outputs
from studydesk.core.provenance import provenance
from studydesk.core.study.folder import Study
from studydesk.core.text import counted, printable

_STYLE = """
h1 { font-size: 14pt; page-break-before: avoid }
body { font: 10pt sans-serif; margin: 2em; max-width: 70em }
table { border-collapse: collapse; width: 100% }
th, td { border: 1px solid #999; padding: .4em .6em; text-align: left; vertical-align: top }
th { background: #d9d9d9 } small { color: #555 } li { margin: .2em 0 }
.failed, .incomplete { background: #ff9999 } .attention { background: #ffff99 } .skipped { background: #ededed }
"""
_WARNINGS = 3  # of each workflow; the rest are folded away


@dataclass(frozen=True)
class Step:
    workflow: str
    title: str
    status: str  # done, incomplete, failed or skipped
    summary: str
    done: Done | None = None

    @property
    def needs(self) -> str:
        return self.done.standing.needs if self.done and self.done.standing else ""


def write_summary(study: Study, folder: Path, steps: Sequence[Step], warnings: Sequence[str]) -> Path:
    title = _text(f"{study.name}: {folder.name}")
    groups = [("Study", warnings), *((step.title, step.done.warnings) for step in steps if step.done)]
    facts = ". ".join(f"{label}: {value}" for label, value in provenance({}, "the latest two data cuts"))
    page = [
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">',
        f"<title>{title}</title><style>{_STYLE}</style></head><body><h1>{title}</h1>",
        "<table><tr><th>Workflow<th>Status<th>What changed<th>Needs attention<th>Exports",
        *(_row(study, folder, step) for step in steps),
        "</table>",
        *(_warnings(name, texts) for name, texts in groups if texts),
        f"<p><small>{_text(facts)}. Each export identifies its own inputs.</small></body></html>",
    ]
    path = folder / "summary.html"
    write_outputs([(path, lambda stream: stream.writelines(f"{line}\n".encode() for line in page))])
    return path


def _row(study: Study, folder: Path, step: Step) -> str:
    inputs = ", ".join(map(study.relative, step.done.inputs)) if step.done else ""
    exports = (path.relative_to(folder).as_posix() for path in (step.done.exports if step.done else ()))
    links = "<br>".join(f'<a href="{quote(name)}">{_text(name)}</a>' for name in exports)
    attention = ' class="attention"' if step.done and step.done.standing and step.done.standing.attention else ""
    return (
        f'<tr><th>{_text(step.title)}<td class="{step.status}">{step.status.capitalize()}'
        f"<td>{_text(step.summary)}<br><small>{_text(inputs)}</small><td{attention}>{_text(step.needs)}<td>{links}"
    )


def _warnings(title: str, texts: Sequence[str]) -> str:
    first, rest = ("".join(f"<li>{_text(text)}" for text in part) for part in (texts[:_WARNINGS], texts[_WARNINGS:]))
    more = f"<details><summary>{counted(len(texts) - _WARNINGS, 'more warning')}</summary><ul>{rest}</ul></details>"
    return f"<p><b>{_text(title)}</b><ul>{first}</ul>{more if rest else ''}"


def _text(text: str) -> str:
    return escape(printable(text))
