"""Signs that a line is about the run: a page number, a program's name, or a label such as Generated."""

import re
from functools import lru_cache

from studydesk.core.formats.rtf.characters import ATOM_END, ATOM_START

STRONG = (
    r"(?:generated|printed|run ?(?:date|time|on|at)|(?:program|last|date|date of|time of) run|run(?=:)|time ?stamp"
    r"|date of (?:generation|creation|output|report)|(?:output|table|listing|figure|report|file|program|date)"
    r" (?:created|produced|executed|generation)|(?:creation|generation|execution|print|output) (?:date|time)"
    r"|erstellt|生成|作成|出力)"
)
_FILE = re.compile(r"<run interactively>|(?<![^\s\[(:])[^\s\[\]()]*\.(?:rtf|pdf|docx|lst|out|txt|png)\b", re.IGNORECASE)
_NUMBER = rf"(?:\d{{1,6}}|{ATOM_START}(?:NUM|SECTION)?PAGES?{ATOM_END})"
_PAGE_WORD = r"(?:page|seite|p[aá]gina)(?: no\.)?:? {0,4}"
PAGE = re.compile(
    rf"(?<![a-z])(?<!crf )(?<!see )(?<!on )(?<!protocol )(?<!sap ){_PAGE_WORD}"
    rf"(?P<of>{_NUMBER} {{0,4}}(?:of|/|von|de|sur) {{0,4}}{_NUMBER})"
    rf"|(?:^|\t|  |[(\[])\s?{_PAGE_WORD}(?P<alone>{_NUMBER})(?=[)\]]?(?:\s*$|\t|  ))"
    rf"|第 ?(?P<chinese>{_NUMBER} ?页(?:[ ,/\uff0c]{{0,3}}共 ?{_NUMBER} ?页)?)",
    re.IGNORECASE,
)
_CITED = re.compile(rf"\w ?[(\[]\s?{_PAGE_WORD}$", re.IGNORECASE)
COMPUTED = re.compile(f"{ATOM_START}(?:(?:NUM|SECTION)?PAGES?|(?:PRINT)?DATE|TIME){ATOM_END}")
LAST_NUMBER = re.compile(rf"\s+({_NUMBER})\s*$")
PROGRAM = re.compile(
    r"(?<![\w.+-])[\w.+-]{1,200}\.(?:sas|r|rmd|qmd|py|sql|do|jl)(?:(?![\w-]|\.\w)|(?=\d\d?:\d\d))", re.IGNORECASE
)
_NAME = r"[^\s/\\:\[\]()<>\"',;=]"
FOLDER = re.compile(
    rf"(?:(?:\b[A-Za-z]:[/\\]|\\\\|(?<!\S)/)(?:{_NAME}+(?: {_NAME}+){{0,3}}[/\\]+)*|[/\\]*(?:{_NAME}+[/\\]+)+|[/\\])$"
)
_SIGN = re.compile(rf"\s*(?:{STRONG}|(?:created|produced|executed) ?(?:on|:)|(?:program|source)[a-z ]{{0,12}}:)", re.I)


@lru_cache(maxsize=4096)
def is_signed(field: str) -> bool:
    """Whether a field says that it is about the run: a page number, or a label such as Program or Generated."""
    return bool(_SIGN.match(field) or has_page_number(field))


def may_cite_a_page(text: str, start: int) -> bool:
    """Whether the number at `start` is as in "see the SAP (page 12)", which a title's own can be too."""
    return bool(_CITED.search(text, 0, start)) and bool(re.match(r"\d+[)\]]", text[start:]))


def has_page_number(text: str) -> bool:
    return any(found["of"] or found["chinese"] for found in PAGE.finditer(text))


@lru_cache(maxsize=4096)
def names_a_program(text: str) -> bool:
    return bool(PROGRAM.search(text)) or "<run interactively>" in text


def masked(text: str) -> str:
    """With \\0 for each file's name, with its folder, and for each page number."""
    for program in reversed(list(PROGRAM.finditer(text))):
        folder = FOLDER.search(text, 0, program.start())
        text = f"{text[: folder.start() if folder else program.start()]}\0{text[program.end() :]}"
    return PAGE.sub("\0", _FILE.sub("\0", text))
