"""Generated data, with changes planted in it."""

import random
from collections import Counter

import pytest

from tests.core.data.tables import compared, old_record, one
from tests.sweeps import seeds

TESTS = {"ALT": "U/L", "GLUC": "mmol/L", "HGB": "g/L", "K": "mEq/L"}


def lab(rng, subject, test, visit):
    result = rng.randrange(10**6)
    return {
        "USUBJID": subject,
        "LBSEQ": 0,
        "LBTESTCD": test,
        "LBORRES": str(result),
        "LBSTRESN": result / 100,
        "LBSTRESU": TESTS[test],
        "LBNRIND": rng.choice(["LOW", "NORMAL", "HIGH"]),
        "LBREFID": f"S{rng.randrange(10**9)}",
        "VISITNUM": visit,
        "LBDTC": f"2026-{visit:02}-{subject[-2:]}",
    }


def number(records):
    seen = Counter()
    for record in records:
        seen[record["USUBJID"]] += 1
        record["LBSEQ"] = seen[record["USUBJID"]]


def planted(seed, renumbers, visits=4):
    """Old and new records, and what was done: those removed, those added, and each edit."""
    rng, old = random.Random(seed), []
    for subject in (f"S-{n:02}" for n in range(1, rng.randint(3, 7))):
        for test, visit in ((test, visit) for test in TESTS for visit in range(1, visits + 1)):
            old.append(lab(rng, subject, test, visit))
            if rng.random() < 0.2:  # a repeat with the same key, or the very same record again
                old.append(rng.choice([lab(rng, subject, test, visit), dict(old[-1])]))
    number(old)
    new, removed, added, edits = [], [], [], Counter()
    for record in old:
        roll = rng.random()
        if roll < 0.1:
            removed.append(record)
            continue
        new.append(dict(record))
        if roll < 0.3:
            name = rng.choice(["LBORRES", "LBNRIND", "LBDTC", "LBTESTCD", "VISITNUM"])
            new[-1][name] = record[name] + (0.1 if name == "VISITNUM" else "X")
            edits[record["LBREFID"], name, str(record[name]), str(new[-1][name])] += 1
    for at in range(rng.randint(0, 6)):
        added.append(
            lab(rng, rng.choice(old)["USUBJID"], rng.choice(list(TESTS)), visits + 1 + at) | {"LBSEQ": 900 + at}
        )
    new += added
    rng.shuffle(new)
    if renumbers:
        number(new)
        rng.shuffle(new)
    return old, new, (content(removed), content(added), edits)


def content(records):
    return Counter(tuple(value for name, value in record.items() if name != "LBSEQ") for record in records)


def found(result, old, new):
    edits = Counter()
    for row, record in enumerate(old, 1):
        edits.update((record["LBREFID"], name, *values) for name, values in old_record(result, row).values.items())
    return content(old[row] for row in result.removed), content(new[row] for row in result.added), edits


def applied(result, old):
    """The old data with the reported changes made, as text."""
    rows = []
    for row in range(len(old)):
        change = old_record(result, row + 1)
        if change.status != "removed":
            changed = {name: values[1] for name, values in {**change.values, **change.renumbered}.items()}
            rows.append(tuple(changed.get(name, result.old.text(name, row)) for name in result.variables))
    return Counter(rows) + shown(result, result.added)


def shown(result, rows):
    return Counter(tuple(result.new.text(name, row) for name in result.variables) for row in rows)


@pytest.mark.parametrize("seed", seeds(60))
@pytest.mark.parametrize("renumbers", [False, True])
@pytest.mark.parametrize("keys", [{}, {"LB": ["USUBJID", "LBTESTCD", "VISITNUM"]}])
def test_exactly_the_planted_changes_are_found_and_they_turn_the_old_data_into_the_new(seed, renumbers, keys):
    old, new, truth = planted(seed, renumbers)
    result = one("LB", old, new, keys=keys)
    assert found(result, old, new) == truth
    assert applied(result, old) == shown(result, range(len(new)))
    if not keys:
        assert ("LBSEQ" in result.keys, bool(result.renumbered)) == (not renumbers, renumbers)


@pytest.mark.parametrize("seed", seeds(30))
def test_any_two_tables_give_changes_that_apply_whatever_their_order(seed):
    rng = random.Random(seed)

    def noise():
        names = ("USUBJID", "AESEQ", "AETERM", "AESEV", "AEOUT")
        return [{name: rng.choice(["", "A", "B", " A"]) for name in names} for _ in range(rng.randint(1, 200))]

    old, new = noise(), noise()
    result = one("AE", old, new)
    assert applied(result, old) == shown(result, range(len(new)))
    again = one("AE", rng.sample(old, len(old)), rng.sample(new, len(new)))
    assert (again.summary, list(map(len, again.cells.values()))) == (
        result.summary,
        list(map(len, result.cells.values())),
    )


@pytest.mark.parametrize("seed", seeds(6))
def test_hundreds_that_share_a_key_are_paired_by_likeness(seed):
    rng = random.Random(seed)
    old = [lab(rng, "S-01", "ALT", 1) for _ in range(600)]
    new, edits = [dict(record) for record in old], Counter()
    for record in new:
        for name in rng.sample(["LBORRES", "LBNRIND", "LBDTC"], rng.randint(1, 2)):
            edits[record["LBREFID"], name, record[name], f"X{record[name]}"] += 1
            record[name] = f"X{record[name]}"
    rng.shuffle(new)
    assert found(one("LB", old, new, keys={"LB": ["USUBJID"]}), old, new) == (Counter(), Counter(), edits)


@pytest.mark.parametrize("seed", seeds(20))
def test_supplemental_qualifiers_follow_their_renumbered_parents(seed):
    old, new, (removed, added, _) = planted(seed, renumbers=True)

    def qualifiers(parents):
        link = {"RDOMAIN": "LB", "IDVAR": "LBSEQ", "QNAM": "FASTED"}
        return [
            link | {"USUBJID": p["USUBJID"], "IDVARVAL": str(p["LBSEQ"]), "QVAL": p["LBREFID"][-1]} for p in parents
        ]

    result = compared({"LB": old, "SUPPLB": qualifiers(old)}, {"LB": new, "SUPPLB": qualifiers(new)}).datasets["SUPPLB"]
    assert (len(result.removed), len(result.added), result.cells) == (removed.total(), added.total(), {})
    assert list(result.renumbered) == ["IDVARVAL"]
