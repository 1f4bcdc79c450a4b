"""Telling from folders' paths which data cut each belongs to, and which cut is the latest."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from studydesk.core.text import date_in

# Words of folders' names: those that say what a folder holds, when it was made, or that it is not the real thing.
_KIND = re.compile(
    r"(p21|pinnacle(21)?|m5|v[58]|sdtm|xpt|xport|transport|sas(7bdat)?|json|csv|data(sets?)?|tabulations?|split|"
    r"submission|prod(uction)?|main|t[lf]{2}s?|tlgs?|rtf|out(puts?)?|results|tables|listings|figures|reports?|"
    r"terminology|ct|standards|analysis)"
)
_WHEN = re.compile(r"(interim|final|dry|dryrun|draft|dbl|lock|csr|dsmb|dmc|topline|(un)?blinded|current|latest|new)")
_PAST = re.compile(r"(archived?|old|older|prev(ious)?|prior|backup|bak)")
_SIDE = re.compile(r"(raw(data)?|source|edc|qc|val|validation|dev|test|te?mp|work|scratch|adam|docs?)")


@dataclass(frozen=True)
class Cut:
    name: str  # blank for the live folders, whose files are replaced at each cut
    root: Path  # the folder that has the name
    folders: Sequence[Path]  # the likeliest first; without raw, QC and the like, if it has others
    newest: float

    @property
    def label(self) -> str:
        return self.name or self.folders[0].name


def cuts_of(folders: Mapping[Path, Sequence[Path]], sought: str = "") -> list[Cut]:
    """The latest first. Each folder comes with its files, the newest first.

    Copying and repairs change files' times, so those decide only where names cannot: dated cuts go by their dates,
    dryrun1 comes before dryrun2, and what is archived comes before what is not. `sought` is a word, such as adam,
    that is no reason to pass a folder over.
    """
    common = Path(os.path.commonpath(list(folders))) if folders else Path()
    named: dict[str, dict[Path, Path]] = defaultdict(dict)
    for folder in folders:
        name, root = _named(folder, common)
        named[name][folder] = root
    cuts = []
    for name, roots in named.items():
        proper = [folder for folder in roots if not is_aside(folder, common, sought)] or list(roots)
        proper.sort(key=lambda f: (len(f.parts), "sdtm" not in f.name.lower(), -len(folders[f]), f))
        cuts.append(Cut(name, roots[proper[0]], proper, max(_saved(folders[folder][0]) for folder in proper)))
    cuts = [cut for cut in cuts if not is_aside(cut.folders[0], common, sought)] or cuts
    families: dict[tuple[bool, str], list[Cut]] = defaultdict(list)
    for cut in sorted(cuts, key=_place_in_family, reverse=True):
        families[not _is_past(cut.folders[0], common), _family(cut)].append(cut)
    order = sorted(families, key=lambda key: (key[0], families[key][0].newest), reverse=True)
    return [cut for key in order for cut in families[key]]


def doubts(cuts: Sequence[Cut], what: str) -> Iterator[str]:
    """A warning if only the files' times say which of the latest two is later."""
    if len(cuts) > 1 and not (_family(cuts[0]) == _family(cuts[1]) and _place_in_family(cuts[0])[1]):
        common = Path(os.path.commonpath([cuts[0].folders[0], cuts[1].folders[0]]))
        if not _is_past(cuts[1].folders[0], common):
            yield f"For {what}, {cuts[0].label} is taken as later than {cuts[1].label}, because its files are newer."


def later_than(latest: Cut) -> list[Path]:
    """What lies beside it, is named as a later cut would be, and is no empty folder."""
    later = []
    with suppress(OSError):
        for path in sorted(latest.root.parent.iterdir()) if latest.name else ():
            name = path.name if path.is_dir() else path.name.split(".")[0]
            other, is_packed = Cut(name, path, (), 0.0), path.suffix.lower() in (".zip", ".gz", ".tgz", ".tar", ".7z")
            is_later = _family(other) == _family(latest) and _place_in_family(other)[:2] > _place_in_family(latest)[:2]
            if is_later and (any(path.iterdir()) if path.is_dir() else is_packed):
                later.append(path)
    return later


def may_name_a_cut(name: str) -> bool:
    """Whether a folder's name says anything other than what kind of files it holds."""
    return not all(_KIND.fullmatch(word) or _SIDE.fullmatch(word) for word in _words(name))


def names_a_cut(name: str) -> bool:
    words = [word for word in _words(name) if not _KIND.fullmatch(word)]
    return any(re.search(r"\d", word) or _WHEN.fullmatch(word) or _PAST.fullmatch(word) for word in words)


def _named(folder: Path, common: Path) -> tuple[str, Path]:
    """A part of the path that has a date; or else one that names a cut; or else any that could."""
    parts = folder.relative_to(common).parts
    telling = [at for at, part in enumerate(parts) if may_name_a_cut(part)]
    specific = [at for at in telling if not (_PAST.fullmatch(parts[at].lower()) or re.fullmatch(r"20\d\d", parts[at]))]
    dated, likely = ([at for at in specific if test(parts[at])] for test in (date_in, names_a_cut))
    at = next(iter(dated[::-1] or likely or specific or telling), None)
    return ("", common) if at is None else (parts[at], common.joinpath(*parts[: at + 1]))


def _family(cut: Cut) -> str:
    return "dated" if date_in(cut.name) else re.sub(r"\d+", "#", cut.name.lower())


def _place_in_family(cut: Cut) -> tuple[str, list[int], float]:
    """A small number counts cuts. Any other may be a date in an unknown order, as JUN26 is, so those go by time."""
    numbers = list(map(int, re.findall(r"\d+", cut.name)))
    counts = date_in(cut.name) or (len(numbers) == 1 and numbers[0] < 100)
    return date_in(cut.name), numbers if counts else [], cut.newest


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.lower())


def _is_past(folder: Path, common: Path) -> bool:
    return any(map(_PAST.fullmatch, _words(str(folder.relative_to(common)))))


def is_aside(folder: Path, common: Path, sought: str = "") -> bool:
    """As qc and raw_data are. A name that says more, such as dbl_after_qc, is a cut's."""
    parts = folder.relative_to(common).parts
    words = (word for part in parts if not may_name_a_cut(part) for word in _words(part))
    return any(word != sought and _SIDE.fullmatch(word) for word in words)


def _saved(path: Path) -> float:
    with suppress(OSError):
        return path.stat().st_mtime
    return 0.0
