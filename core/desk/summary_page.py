"""A run's one-page summary. Its links are relative, so that the folder can be copied to a PC."""

from collections.abc import Sequence
from html import escape
from pathlib import Path
from urllib.parse import quote

from studydesk.core.desk.steps import Step
from studydesk.core.desk.story import CutStory
from studydesk.core.files import write_outputs
from studydesk.core.notices import needing_action, only_information
from studydesk.core.provenance import provenance
from studydesk.core.study.folder import Study
from studydesk.core.text import printable

_STYLE = """
h1 { font-size: 14pt; page-break-before: avoid }
body { font: 10pt sans-serif; margin: 2em; max-width: 70em }
table { border-collapse: collapse; width: 100% }
th, td { border: 1px solid #999; padding: .4em .6em; text-align: left; vertical-align: top }
th { background: #d9d9d9 } h2 { font-size: 11pt } small, .quiet { color: #555 } li { margin: .2em 0 }
.story h2 { margin: .8em 0 .2em } .story ul { margin: 0 }
.gap { border-left: .4em solid #c00; padding-left: .6em } .gap h2 { color: #c00 }
.failed, .incomplete { background: #ff9999 } .attention { background: #ffff99 } .skipped { background: #ededed }
"""


Warnings = Sequence[tuple[str, Sequence[str]]]  # under the title of the step that gave them


def write_summary(study: Study, path: Path, story: CutStory, steps: Sequence[Step], groups: Warnings) -> None:
    folder = path.parent
    title = _text(f"{study.name}: {folder.name}")
    facts = ". ".join(f"{label}: {value}" for label, value in provenance({}, "the latest two data cuts"))
    page = [
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">',
        f"<title>{title}</title><style>{_STYLE}</style></head><body><h1>{title}</h1>",
        *(_part(heading, lines, lines is story.gaps) for heading, lines in story.parts().items()),
        "<h2>Each workflow</h2>",
        "<table><tr><th>Workflow<th>Status<th>What changed<th>Needs attention<th>Exports",
        *(_row(study, folder, step) for step in steps),
        "</table>",
        _section("Needs action", [(name, needing_action(texts)) for name, texts in groups]),
        _section("For information", [(name, only_information(texts)) for name, texts in groups], "quiet"),
        f"<p><small>{_text(facts)}. Each export identifies its own inputs.</small></body></html>",
    ]
    sources = [source for step in steps for source in (*step.inputs, *step.exports)]
    write_outputs([(path, lambda stream: stream.writelines(f"{line}\n".encode() for line in page))], inputs=sources)


def _part(heading: str, lines: Sequence[str], is_a_gap: bool) -> str:
    items = "".join(f"<li>{_text(line)}" for line in lines)
    return f'<div class="story{" gap" if is_a_gap else ""}"><h2>{heading}</h2><ul>{items}</ul></div>'


def _row(study: Study, folder: Path, step: Step) -> str:
    inputs = ", ".join(map(study.relative, step.inputs))
    exports = (path.relative_to(folder).as_posix() for path in step.exports)
    links = "<br>".join(f'<a href="{quote(name)}">{_text(name)}</a>' for name in exports)
    attention = ' class="attention"' if step.attention else ""
    return (
        f'<tr><th>{_text(step.title)}<td class="{step.status}">{step.status.capitalize()}'
        f"<td>{_text(step.summary)}<br><small>{_text(inputs)}</small><td{attention}>{_text(step.needs)}<td>{links}"
    )


def _section(title: str, groups: Warnings, style: str = "") -> str:
    items = "".join(f"<li><b>{_text(name)}:</b> {_text(text)}" for name, texts in groups for text in texts)
    return f'<h2>{title}</h2><ul class="{style}">{items}</ul>' if items else ""


def _text(text: str) -> str:
    return escape(printable(text))
