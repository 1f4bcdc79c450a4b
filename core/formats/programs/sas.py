"""What a SAS program reads, names and writes."""

import re
from collections.abc import Iterator, Sequence

from studydesk.core.formats.define.model import Condition
from studydesk.core.formats.programs.conditions import STRING, bracketed, conditions_in, masked, outermost
from studydesk.core.formats.programs.model import Code, Reading, Step, file_name, without_folders
from studydesk.core.formats.programs.sas_statements import KEYWORD, option_of, statements_of

_NAME = r"[A-Za-z_&][\w&.]*"
_DATASET = re.compile(rf"""(?<![\w&.=%])(?:{_NAME}|"[ ]*")(?![\w&.]|\s*=)""")
_LISTED = re.compile(r"(?:^|\b(?:then|else)\s+)(?:set|merge|update|modify)\s(?!\s*=)", re.IGNORECASE)
_AS_OPTION = re.compile(rf"""\b(?:data|base|compare)\s*=\s*({_NAME}|"[ ]*")""", re.IGNORECASE)
_IN_SQL = re.compile(rf"\b(?:from|join)\s+({_NAME})|,\s*({_NAME})", re.IGNORECASE)
_SQL_CLAUSE = re.compile(r"\b(select|from|where|on|group|order|having|union|except|intersect)\b", re.IGNORECASE)
_MADE = re.compile(rf"\b(?:out\s*=|create\s+(?:table|view)\s)\s*({_NAME})", re.IGNORECASE)
_WORD = re.compile(r"(?<![\w&%$])[A-Za-z_]\w*+(?![&(])")
_BUILT = re.compile(r"(?<![\w&])(?=\w*&)(?:\w|&+\w+\.?)++")
_RANGE = re.compile(r"\b([A-Za-z_]\w*?)\d+\s*-\s*\1\d+\b|\b([A-Za-z_]\w*):(?=[\s)]|$)")
_KEPT = re.compile(r"\bkeep\s*=((?:\s*\w++(?!\s*=))+)", re.IGNORECASE)
_JOIN = re.compile(r"\b(?:merge|join|hash|exists)\b|\bin\s*\(\s*select\b|\.usubjid\s*=", re.IGNORECASE)
_EVERY = re.compile(r"\b_(?:all|numeric|character|char)_\b|\w\s*--\s*\w", re.IGNORECASE)

_ONLY_WORDS = ("label", "libname", "options", "option", "%put", "value", "invalue", "picture")
_LISTING = ("keep", "drop", "format", "informat", "length", "attrib")
_PREPARING = ("sort", "datasets", "format", "printto", "copy", "contents")
_SHOWING = {"print": "var", "means": "var", "univariate": "var", "freq": "table", "report": "col"}
_PLAIN = ("data", "proc", "set", "by", "where", "keep", "drop", "format", "label", "run")
OWN_LIBRARIES = ("WORK", "SASHELP", "DICTIONARY", "MAPS", "SASUSER")


def read_sas(text: str) -> Code:
    """The body of each macro is kept apart, as it counts only if the macro is called."""
    statements = statements_of(text)
    bodies: dict[str, list[str]] = {"": []}
    within = [""]
    for statement in statements:
        if found := re.match(r"%macro\s+(\w+)(.*)", statement, re.IGNORECASE | re.DOTALL):
            within.append(found[1].upper())
            bodies[within[-1]] = [f"%let _ = {found[2]}"]  # its parameters' defaults
        elif _verb(statement) == "%mend" and len(within) > 1:
            within.pop()
        else:
            bodies[within[-1]].append(statement)
    code = _code_of(bodies.pop(""))
    code.macros = {name: _code_of(body) for name, body in bodies.items()}
    code.text = re.sub(r"\s+", "", ";".join(map(without_folders, statements)))
    return code


def _code_of(statements: Sequence[str]) -> Code:
    code = Code()
    for statement in dict.fromkeys(statements):
        _note_words(code, statement)
    read: set[str] = set()
    for step in _steps(statements):
        code.steps.append(_step_of(code, step))
        read.update(reading.dataset for reading in code.steps[-1].readings)
        code.created.update(name for name in _made(step) if "." in name and name not in read)
    return code


def _verb(statement: str) -> str:
    """Blank for an assignment, such as `set = 1`."""
    found = re.match(r"%?\w++(?!\s*=)", statement)
    return found[0].lower() if found else ""


def _note_words(code: Code, statement: str) -> None:
    verb, mask = _verb(statement), masked(statement)
    strings = [text[1:-1] for text in re.findall(STRING, statement)]
    calls = [name for name in re.findall(r"%([A-Za-z_]\w*)", mask.upper()) if not KEYWORD.fullmatch(name)]
    code.calls += calls
    if re.search(r"%inc(?:lude)?\b", mask, re.IGNORECASE):
        code.included += map(file_name, strings or re.findall(r"\((.+?)\)", mask) or mask.split()[-1:])
        return
    if verb in _ONLY_WORDS or re.fullmatch(r"(?:title|footnote)\d*", verb):
        return
    if calls or verb in ("ods", "filename", "file", "%let") or re.match(r"proc\s+printto", mask, re.IGNORECASE):
        code.files.update(strings, re.findall(r"[\w./\\-]+\.[A-Za-z]{3,4}\b", mask))
    if calls or verb in ("%let", "%do", "select"):
        code.mentioned.update(re.findall(r"\w+", statement.upper() if calls else mask.upper()))
    if calls or "hash" in mask.lower() or ".define" in mask.lower():
        code.names.update(text.upper() for text in strings if text.isidentifier())
    lists = [mask] if verb in _LISTING else _KEPT.findall(mask)
    code.carried.update(word for text in lists if verb != "drop" for word in _WORD.findall(text.upper()))
    code.names.update(_WORD.findall("" if verb in _LISTING else _KEPT.sub("", mask).upper()))
    code.has_join = code.has_join or bool(_JOIN.search(mask))
    code.patterns.update(f"{''.join(found)}\\w*" for found in _RANGE.findall(mask.upper()))
    for name in _BUILT.findall(mask.upper()):
        if re.search(r"[A-Z]{2}", re.sub(r"&+\w+\.?", "", name)):
            code.patterns.add(re.sub(r"(?:&+\w+\.?)+", r"\\w*", name))
    if verb in ("var", "table", "tables", "column", "columns", "array", "put") and _EVERY.search(mask):
        code.uses_any = True


def _steps(statements: Sequence[str]) -> Iterator[list[str]]:
    """Each query of PROC SQL is a step of its own."""
    step: list[str] = []
    for statement in statements:
        verb = _verb(statement)
        is_query = verb in ("create", "select", "insert") and bool(re.search(r"\bfrom\b", statement, re.IGNORECASE))
        if step and (verb in ("data", "proc") or is_query):
            yield step
            step = []
        step.append(statement)
        if verb in ("run", "quit") or is_query:
            yield step
            step = []
    if step:
        yield step


def _step_of(code: Code, step: Sequence[str]) -> Step:
    verbs, made = list(map(_verb, step)), list(_made(step))
    common = _common_conditions(step, verbs)
    is_aside = made in ([], ["_NULL_"]) and verbs[0] != "proc"
    readings = []
    for statement in step:
        mask = masked(statement)
        for found in _sources(statement, mask):
            name, options = _dataset(statement, mask, *found)
            if "&" in name.rpartition(".")[2]:
                code.has_built_names = True
            elif name:
                own = option_of(options, masked(options), "where")
                is_renamed = "rename" in options.lower()
                conditions = () if is_renamed else conditions_in(own) if own else common
                readings.append(Reading(name, conditions, _kept(options), is_aside))
    sources = {reading.dataset for reading in readings}
    procedure = step[0].lower().split()[1:2] if verbs[0] == "proc" else []
    is_writing = "put" in verbs or bool(procedure and procedure[0] not in _PREPARING)
    code.has_analysis = code.has_analysis or is_writing
    if procedure and procedure[0] in _SHOWING and not any(verb.startswith(_SHOWING[procedure[0]]) for verb in verbs):
        code.uses_any = True
    is_plain = (
        set(verbs) <= set(_PLAIN)
        and procedure in ([], ["sort"])
        and not re.search(r"rename|nodup|obs\s*=", " ".join(step), re.IGNORECASE)
    )
    copies = made or list(sources)
    return Step(readings, copies[0] if is_plain and len(copies) == 1 else "")


def _made(step: Sequence[str]) -> Iterator[str]:
    for statement in step:
        mask = masked(statement)
        spans = [found.span(1) for found in _MADE.finditer(mask)]
        if _verb(statement) == "data":
            spans += (found.span() for found in _DATASET.finditer(outermost(mask).partition("/")[0], len("data")))
        yield from (_dataset(statement, mask, *span)[0] for span in spans)


def _sources(statement: str, mask: str) -> Iterator[tuple[int, int]]:
    """Where the names of the datasets that it reads are."""
    verb = _verb(statement)
    if listed := _LISTED.search(mask):
        yield from (found.span() for found in _DATASET.finditer(outermost(mask), listed.end()))
    elif verb == "proc":
        yield from (found.span(1) for found in _AS_OPTION.finditer(mask))
    elif verb in ("create", "select", "insert"):
        for found in _IN_SQL.finditer(mask):
            if found[1] or _is_in_from_clause(mask[: found.start()]):
                yield found.span(found.lastindex or 0)
    elif hashed := re.search(rf"""\bdataset\s*:\s*["']({_NAME})""", statement, re.IGNORECASE):
        yield hashed.span(1)


def _is_in_from_clause(before: str) -> bool:
    """Brackets that are closed do not count, and one that is still open starts afresh."""
    count = 1
    while count:
        before, count = re.subn(r"\([^()]*\)", " ", before)
    return [word.lower() for word in _SQL_CLAUSE.findall(before.rpartition("(")[2])[-1:]] == ["from"]


def _dataset(statement: str, mask: str, start: int, end: int) -> tuple[str, str]:
    """Its name and its options. A file that is named outright stands in a library called FILE."""
    name, rest = statement[start:end].upper(), mask[end : end + 80]
    options = bracketed(statement, mask, mask.index("(", end)) if rest.lstrip().startswith("(") else ""
    if name[0] in "\"'":
        return f"FILE.{file_name(name[1:-1]).partition('.')[0]}", options
    library, _, member = re.sub(r"&+\w+\.?", "&", name).rpartition(".")
    if library in OWN_LIBRARIES:
        return member if library == "WORK" else "", options
    return f"{library}.{member}" if library else member, options


def _kept(options: str) -> frozenset[str] | None:
    found = re.search(r"\bkeep\s*=([\w\s]+?)(?:\s\w+\s*=|$)", outermost(masked(options)), re.IGNORECASE)
    return frozenset(found[1].upper().split()) if found else None


def _common_conditions(step: Sequence[str], verbs: Sequence[str]) -> tuple[Condition, ...]:
    """Those of the step's WHERE, and of each subsetting IF that comes before anything else is done."""
    if any(verb.startswith("%") and verb not in ("%let", "%put") for verb in verbs[1:]):
        return ()
    if verbs[-1] in ("create", "select", "insert"):
        mask = masked(step[-1])
        clauses = list(_SQL_CLAUSE.finditer(outermost(mask)))
        if len(re.findall(r"\bselect\b", mask, re.IGNORECASE)) == 1:
            for clause, end in zip(clauses, [*(each.start() for each in clauses[1:]), len(mask)], strict=False):
                if clause[0].lower() == "where" and len(set(re.findall(r"\b(\w+)\.\w", mask[clause.end() : end]))) < 2:
                    return conditions_in(step[-1][clause.end() : end])
        return ()
    if sum(verb in ("set", "merge", "update", "modify") for verb in verbs) > 1:
        return ()
    wheres = [statement[len("where") :] for statement, verb in zip(step, verbs, strict=True) if verb == "where"]
    conditions = list(conditions_in(wheres[0])) if len(wheres) == 1 else []
    for statement, verb in zip(step, verbs, strict=True):
        if verb == "if" and not re.search(r"\bthen\b", masked(statement), re.IGNORECASE):
            conditions += conditions_in(statement[len("if") :])
        elif verb not in (*_PLAIN, "merge", "length"):
            break
    return tuple(conditions)
