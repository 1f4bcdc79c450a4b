"""The CRF pages of value-level rows, from annotations such as `VSORRES when VSTESTCD = SYSBP`."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache, lru_cache

from studydesk.core.formats.annotations.annotation import Annotation
from studydesk.core.formats.define.model import Condition
from studydesk.core.spec.model import Listed
from studydesk.core.spec.reading.naming import SHARED
from studydesk.core.spec.sources.domains import Box
from studydesk.core.spec.sources.wording import Mention

Said = Mapping[str, set[str]]  # the values that each variable is said to have


def place_values(
    rows: Sequence[Listed],
    placed: Mapping[tuple[str, str], Sequence[Annotation]],
    boxes: Sequence[Box],
    pointers: Mapping[Annotation, Collection[int]],
) -> dict[Listed, list[Annotation]]:
    """`pointers` has the pages that each `See page` leads to."""
    mentions = {box.annotation: box.wording.mentions for box in boxes} if rows else {}
    said = {annotation: _said_by(own) for annotation, own in mentions.items()}
    on_page = defaultdict(list)
    for annotation in said:
        on_page[annotation.page].append(annotation)

    @cache  # a variable's many rows differ in their values, and seldom in what they test
    def telling(key: tuple[str, str], tested: frozenset[str]) -> list[tuple[Annotation, list[Said]]]:
        """The variable's annotations, each with what it says of the tested variables."""
        annotations, found = placed.get(key, ()), []
        known = set(annotations)
        for annotation in (each for each in annotations if each not in pointers):
            if tested & said[annotation].keys():
                told = _statements(mentions[annotation], key[1], tested) or [said[annotation]]
            elif any(each.name in tested and each.is_compared for each in mentions[annotation]):
                continue  # it only says what the test is not
            else:  # a form for one test often has the test in one box, and its result in another
                told = [said[each] for each in on_page[annotation.page] if each not in known]
            found.append((annotation, told))
        return found

    found = {}
    for row in rows:
        tested = frozenset(condition.variable for clause in row.where for condition in clause)
        own = [
            annotation
            for annotation, told in telling(row.key, tested)
            if any(_selects(clause, each) for each in told for clause in row.where)
        ]
        pages = {annotation.page for annotation in own}
        own += [each for each in placed.get(row.key, ()) if not pages.isdisjoint(pointers.get(each, ()))]
        if own:
            found[row] = sorted(own, key=lambda annotation: annotation.page)
    return found


def pages_without_a_row(
    rows: Sequence[Listed],
    placed: Mapping[tuple[str, str], Sequence[Annotation]],
    found: Mapping[Listed, Sequence[Annotation]],
) -> dict[tuple[str, str], list[int]]:
    """Where a variable whose value level comes from the CRF is annotated, and none of its rows is named."""
    left = {row.key: {each.page for each in placed.get(row.key, ())} for row in rows if row.from_crf}
    for row, annotations in found.items():
        left.get(row.key, set()).difference_update(each.page for each in annotations)
    return {key: sorted(pages) for key, pages in left.items() if pages}


def _statements(mentions: Sequence[Mention], name: str, tested: Collection[str]) -> list[Said]:
    """One box can have several: `VSORRES when VSTESTCD = TEMP; VSLOC when VSTESTCD = PULSE`. Those about `name`."""
    groups: list[list[Mention]] = []
    opening = before = mentions[0].name in tested
    for mention in mentions:
        is_test = mention.name in tested
        if not groups or (is_test == opening and is_test != before):
            groups.append([])
        groups[-1].append(mention)
        before = is_test
    own = (_said_by(group) for group in groups if any(mention.name == name for mention in group))
    return [said for said in own if not said.keys().isdisjoint(tested)]


def _said_by(mentions: Iterable[Mention]) -> Said:
    said: dict[str, set[str]] = defaultdict(set)
    for mention in mentions:
        if values := {_plain(value) for value in mention.values} - {""}:
            said[mention.name] |= values
        if mention.dataset.startswith("SUPP") and mention.name not in SHARED:
            said["QNAM"].add(_plain(mention.name))
    return dict(said)


def _selects(clause: Sequence[Condition], said: Said) -> bool:
    """It must name the row's test, if the row has one, and deny none of its conditions."""
    met = []
    for condition in (each for each in clause if each.variable in said):
        values, own = said[condition.variable], set(map(_plain, condition.values))
        if condition.comparator in ("EQ", "IN"):
            if values.isdisjoint(own):
                return False
            met.append(condition.variable)
        elif condition.comparator in ("NE", "NOTIN"):
            if values <= own:
                return False
            met.append(condition.variable)
    tests = [each.variable for each in clause if each.variable.endswith(("TESTCD", "QNAM", "PARMCD"))]
    return bool(met) and set(tests) <= set(met)


@lru_cache(10_000)
def _plain(value: str) -> str:
    return "".join(filter(str.isalnum, value.upper()))
