"""What changed behind a finding about a whole variable or dataset. It reads no records."""

from collections.abc import Sequence

from studydesk.core.formats.datasets.folder import Domain
from studydesk.core.text import counted, one_line, some


def dataset_change(name: str, old: Domain | None, new: Domain | None, variables: Sequence[str]) -> str:
    """`variables` are those that the finding may be about."""
    if not (old and new):
        return f"{name} is new." if new else f"{name} is no longer there." if old else f"{name} is in neither cut."
    if variables:
        return " ".join(_variable_change(variable, old, new) for variable in variables[:3])
    if old.records == new.records:
        size = f"has {counted(new.records, 'record')} in both cuts"
    else:
        size = f"went from {old.records:,} to {counted(new.records, 'record')}"
    gained, lost = ([each for each in a.variables if each not in b.variables] for a, b in ((new, old), (old, new)))
    changes = [f"; it {verb} {some(names)}" for verb, names in (("gained", gained), ("lost", lost)) if names]
    return f"It is about no one record. {name} {size}{''.join(changes)}."


def _variable_change(name: str, old: Domain, new: Domain) -> str:
    if name not in old.variables:
        return (
            f"{name} was added to {new.name}." if name in new.variables else f"{name} is in neither cut's {new.name}."
        )
    if name not in new.variables:
        return f"{name} was dropped from {new.name}."
    before, now = _attributes(name, old), _attributes(name, new)
    changes = [
        f"its {attribute} went from {before[attribute]} to {now[attribute]}"
        for attribute in before
        if attribute in now and before[attribute] != now[attribute]
    ]
    if changes:
        return f"{name} is in both cuts: {'; '.join(changes)}."
    stated = [attribute for attribute in before if attribute in now]
    listed = " and ".join(filter(None, [", ".join(stated[:-1]), *stated[-1:]]))
    same = f", with the same {listed}" if listed else ""
    return f"{name} is in both cuts{same}. Its values were not traced."


def _attributes(name: str, domain: Domain) -> dict[str, str]:
    """Those that the files state. The parts of a split domain can differ."""
    variables = [part.variables[name] for part in domain.parts if part.typed and name in part.variables]
    stated = {
        "type": {"numeric" if each.numeric else "character" for each in variables},
        "length": {str(each.length) for each in variables if each.length},
        "label": {f'"{one_line(each.label)}"' for each in variables},
    }
    return {attribute: " or ".join(sorted(values)) for attribute, values in stated.items() if values}
