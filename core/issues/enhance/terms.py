"""The codelist that a message cites, and the valid term nearest to the offending value."""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from rapidfuzz import fuzz, process

from studydesk.core.formats.terminology import Codelist, Term, Terminology
from studydesk.core.issues.enhance.values import value_of
from studydesk.core.issues.reading.details import Finding
from studydesk.core.text import bare, some

SPELLING_FLOOR = 85  # lower, and EVERY MORNING suggests the term for every month

# A name can hold apostrophes, so it runs to the quotation mark before "codelist".
_CITED = re.compile(
    r"""(?:(\w+) )?(?:value |term )?(?:is )?not found in (?:the )?(?:['"\u2018](.+?)['"\u2019]|([^'"]+?)) """
    r"(?:(?:non-?)?extensible )?codelist",
    re.IGNORECASE,
)
_ONLY_A_KIND = ("extensible", "nonextensible", "userdefined", "define", "definexml")


class Citation(NamedTuple):
    name: str  # as the message has it
    codelist: Codelist | None = None
    reason: str = ""  # why there is no codelist
    value: str = ""
    suggestion: Term | None = None
    basis: str = ""


class Citations:
    def __init__(self, terminology: Terminology | None) -> None:
        self.terminology = terminology
        self.renamed: dict[str, str] = {}  # the codelist taken for each name that the terminology does not have
        self._find, self._nearest = cache(self._find_codelist), cache(nearest_term)

    def cite(self, finding: Finding) -> Citation | None:
        variable, name = _cited(finding.message)
        if not name:
            return None
        if not self.terminology:
            return Citation(name, reason="no terminology was given")
        codelist = self._find(name, variable)
        if not codelist:
            return Citation(name, reason="the terminology has no such codelist")
        names = [name.strip().upper() for name in finding.variables.split(",")]
        value = value_of(variable if variable in names else names[-1], names, finding.values)
        return Citation(name, codelist, "", value, *self._nearest(codelist, value))

    def _find_codelist(self, name: str, variable: str) -> Codelist | None:
        """Names change between releases. A changed one is taken only where a single codelist fits it."""
        assert self.terminology
        codelists, words = self.terminology.codelists, set(re.findall(r"\w+", name.casefold()))
        if exact := next((codelist for codelist in codelists if bare(codelist.name) == bare(name)), None):
            return exact

        def reworded(codelist: Codelist) -> bool:
            other = set(re.findall(r"\w+", codelist.name.casefold()))
            return (words <= other or other <= words) and len(words & other) >= 2 * len(words ^ other)

        tests: tuple[Callable[[Codelist], bool], ...] = (
            lambda codelist: bare(name) in map(bare, (codelist.own.value, *codelist.own.synonyms)),
            lambda codelist: codelist.own.value == variable and fuzz.token_set_ratio(codelist.name, name) >= 60,
            reworded,
        )
        for test in tests:
            if len(found := list(filter(test, codelists))) == 1:
                self.renamed[name] = found[0].name
                return found[0]
        return None


@cache
def _cited(message: str) -> tuple[str, str]:
    """The variable and the codelist's name; blank if the message cites none."""
    found = _CITED.search(message)
    name = (found[2] or found[3]) if found else ""
    return ((found[1] or "").upper(), name) if found and bare(name) not in _ONLY_A_KIND else ("", "")


def nearest_term(codelist: Codelist, value: str) -> tuple[Term | None, str]:
    """The term and what speaks for it. A synonym in its own case beats a term in another: G/L is 10^9/L, not g/L."""
    if value in ("", "null"):
        return None, ""
    folded, squeezed = value.casefold(), _squeezed(value)
    tests: tuple[tuple[str, Callable[[Term], bool]], ...] = (
        ("valid in this release", lambda term: term.value == value),
        ("a synonym", lambda term: value in term.synonyms),
        ("differs in case", lambda term: term.value.casefold() == folded),
        ("a synonym", lambda term: folded in map(str.casefold, (*term.synonyms, term.preferred))),
        ("differs in spacing", lambda term: squeezed in map(_squeezed, (term.value, *term.synonyms))),
    )
    found: dict[Term, str] = {}
    for basis, test in tests:
        found |= {term: basis for term in codelist.terms if test(term) and term not in found}
    if found:
        best, *others = found
        return best, found[best] + (f"; or {some([term.value for term in others], 3)}" if others else "")
    spellings = [(text, term) for term in codelist.terms for text in (term.value, *term.synonyms)]
    close = process.extractOne(value, [text for text, _ in spellings], scorer=fuzz.ratio, processor=str.casefold)
    if not close or close[1] < SPELLING_FLOOR:
        return None, "no term is close"
    return spellings[close[2]][1], f'only spelled like "{close[0]}": check its meaning'


def _squeezed(text: str) -> str:
    return re.sub(r"[\s_-]+", "", text.casefold())
