"""What an R program reads, names and writes."""

import re
from collections.abc import Iterator

from studydesk.core.formats.define.model import Condition
from studydesk.core.formats.programs.conditions import bracketed, conditions_in, masked, outermost
from studydesk.core.formats.programs.model import Code, Reading, Step, file_name, without_folders

_PIECE = re.compile(r"""#.*|"(?:\\.|[^"\\])*+"|'(?:\\.|[^'\\])*+'|`[^`\n]*`""")
_CHUNK = re.compile(r"^\s*```+\s*\{r\b[^\n]*\n(.*?)^\s*```", re.MULTILINE | re.DOTALL | re.IGNORECASE)
_GOES_ON = re.compile(r"(?:[-+*/,=~&|<>]|%)\s*$")
_ASSIGNED = re.compile(r"\s*([A-Za-z_.][\w.]*)\s*(?:<<?-|=(?!=))")
_DATA_FILE = re.compile(r"(\w+)\.(?:xpt|sas7bdat|rds|rda|rdata|csv|parquet|json|ndjson)", re.IGNORECASE)
_READING = re.compile(r"\b(?:read\w*(?:\.\w+)*|fread|load|import)\s*\(", re.IGNORECASE)
_WRITING = re.compile(r"\b(?:write\w*(?:\.\w+)*|saveRDS|save|xportr_write)\s*\(")
_PIPE = re.compile(r"%>%|\|>")
_VERB = re.compile(r"\s*(?:\w+::)?([\w.]+)\s*\(")
_EVERY = re.compile(r"\b(?:everything|where|summari[sz]e_(?:all|if)|matches|names|colnames)\s*\((?![^()]*\)\s*<-)")
_HELPER = re.compile(r"""\b(starts_with|ends_with|contains)\s*\(\s*"(\w+)\"""")


def read_r(text: str, is_markdown: bool = False) -> Code:
    source = _PIECE.sub(_plain, "\n".join(_CHUNK.findall(text)) if is_markdown else text)
    code = Code(text=re.sub(r"\s+", "", without_folders(source)), has_analysis=True)
    code.has_join = bool(re.search(r"_join\b|\bmerge\s*\(|USUBJID\s*%in%", source))
    own: set[str] = set()
    for statement in _statements(source):
        mask, strings = masked(statement), re.findall(r'"([^"]*)"', statement)
        if re.search(r"\bsource\s*\(", mask):
            code.included += map(file_name, strings[-1:])
        code.files.update(strings)
        code.names.update(re.findall(r"[A-Z_]\w*", mask.upper()))
        for text in strings:  # a name, or a formula; not a title
            words = re.findall(r"\w+", text)
            code.names.update(word.upper() for word in words if word.isupper() or text == word.lower() or "~" in text)
        code.mentioned.update(text.upper() for text in strings if text.isidentifier())
        code.mentioned.update(name.upper() for name in re.findall(r"(?:::|\$|\bdata\()(\w+)", mask))
        code.patterns.update(f"\\w*{part.upper()}\\w*" for _, part in _HELPER.findall(statement))
        code.uses_any = code.uses_any or bool(_EVERY.search(mask))
        code.steps.append(_step(code, statement, mask, own))
    return code


def _plain(found: re.Match[str]) -> str:
    """No comments, and each string in double quotes with none inside."""
    piece = found[0]
    if piece[0] in "#`":
        return piece.strip("`") if piece[0] == "`" else ""
    return '"{}"'.format(re.sub(r"""["'\n]""", " ", piece[1:-1]))


def _statements(source: str) -> Iterator[str]:
    outside, start = outermost(masked(source)), 0
    for end in re.finditer(r"[\n;]|\Z", outside):
        so_far = outside[start : end.start()].rstrip()
        if so_far and not (end[0] and _GOES_ON.search(so_far[-2:])):
            yield source[start : end.start()]
            start = end.end()


def _step(code: Code, statement: str, mask: str, own: set[str]) -> Step:
    """`own` has the data frames that have been made so far."""
    assigned = _ASSIGNED.match(mask)
    start = assigned.end() if assigned else 0
    edges = [start, *(edge for pipe in _PIPE.finditer(outermost(mask)) for edge in pipe.span()), len(mask)]
    first, *rest = (statement[a:b] for a, b in zip(edges[::2], edges[1::2], strict=True))
    conditions: list[Condition] = []
    is_plain = True
    for link in rest:
        verb = _VERB.match(link)
        if verb and verb[1] in ("filter", "subset"):
            conditions += conditions_in(bracketed(link, masked(link), verb.end() - 1))
        elif not (verb and verb[1] in ("arrange", "select") and "=" not in link):
            is_plain = False
            break
    leading = list(_sources(code, first, own))
    is_alone = len(leading) == 1 and (first.strip().upper() == leading[0] or _is_only_read(first))
    readings = [Reading(name, tuple(conditions) if is_alone else ()) for name in leading]
    readings += (Reading(name) for link in rest for name in _sources(code, link, own))
    name = assigned[1].upper().replace(".", "_") if assigned else ""
    own.add(name)
    return Step(readings, name if is_plain and is_alone else "")


def _is_only_read(text: str) -> bool:
    verb = _VERB.match(text)
    return bool(verb and _READING.fullmatch(f"{verb[1]}("))


def _sources(code: Code, text: str, own: set[str]) -> Iterator[str]:
    mask = masked(text)
    files = [_DATA_FILE.fullmatch(file_name(each)) for each in re.findall(r'"([^"]*)"', text)]
    stored = [f"FILE.{found[1].upper()}" for found in files if found]
    if _READING.search(mask) or not _WRITING.search(mask):
        code.has_built_names = code.has_built_names or bool(_READING.search(mask) and not stored)
        yield from stored
    names = (name.upper().replace(".", "_") for name in re.findall(r"(?<![\w.$])[A-Za-z_.][\w.]*+(?!\s*\()", mask))
    yield from (name for name in names if name in own)
