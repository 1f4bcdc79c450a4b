"""What there is to compare on each side, and which dataset goes with which."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from studydesk.core.data.reading.table import Table, read_table
from studydesk.core.errors import StudydeskError, file_error
from studydesk.core.formats.datasets.csv_file import CsvFile
from studydesk.core.formats.datasets.decoding import codec_name
from studydesk.core.formats.datasets.folder import PART, READERS, DataFolder, Domain
from studydesk.core.notices import Information
from studydesk.core.study.cuts import is_aside, names_a_cut
from studydesk.core.study.discovery import find_files, list_folder
from studydesk.core.text import some

Source = Path | Mapping[str, Table]  # a folder, a file, or tables by name; one that has no name is under a blank

_UNREAD = (".parquet", ".feather", ".rds", ".rda", ".rdata", ".sd2", ".sd7", ".stx", ".xport")


@dataclass
class Side:
    readers: dict[str, Callable[[], Table]]  # by dataset; each raises StudydeskError if it cannot be read
    folder: DataFolder | None = None
    is_single: bool = False
    told: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)  # files that hold data, and that are not compared

    @property
    def warnings(self) -> list[str]:
        """About what has been read so far."""
        return [*self.told, *(self.folder.warnings if self.folder else ())]


def open_sides(old: Source, new: Source, encoding: str | None, missing: str | None = None) -> tuple[Side, Side]:
    """Two files are compared whatever their names. A file and a folder are compared on that file's dataset."""
    encoding = encoding and codec_name(encoding)
    before, after = _open(old, encoding, missing), _open(new, encoding, missing)
    if not (isinstance(old, Path) or isinstance(new, Path) or "" in old or "" in new):
        return before, after  # every table was named, so one that is missing is a difference
    if before.is_single and after.is_single:
        name = next(iter(after.readers)) or next(iter(before.readers)) or "DATA"
        for side in (before, after):
            side.readers = {name: next(iter(side.readers.values()))}
        return before, after
    for side, other in ((before, after), (after, before)):
        if side.is_single:
            _narrow(other, next(iter(side.readers)))
        else:
            _note_other_formats(side, other)
            _note_other_files(side, other)
            _join_unreadable_parts(side, other)
    return before, after


def read_one(path: Path, name: str | None, encoding: str | None) -> tuple[str, Table, list[str]]:
    """A file, or a folder's dataset of this name: its name, its table and any warnings."""
    side = _open(path, encoding and codec_name(encoding))
    if not side.is_single:
        _narrow(side, (name or "?").upper())
    if not side.readers:
        raise StudydeskError(f"{path} has no dataset {name}." if name else f"{path} is a folder. Name a dataset in it.")
    ((found, read),) = side.readers.items()
    return found, read(), side.warnings


def _open(source: Source, encoding: str | None, missing: str | None = None) -> Side:
    if not isinstance(source, Path):
        return Side({name: partial(source.__getitem__, name) for name in source}, is_single=len(source) == 1)
    try:
        source.stat()
    except OSError as error:
        raise file_error(source, "read", error) from error
    if source.is_dir():
        return _open_folder(DataFolder(source, encoding, missing))
    if source.suffix.lower() not in READERS:
        raise StudydeskError(f"{source} is not a dataset ({', '.join(READERS)}). Name one, or a folder of them.")
    side = Side({}, is_single=True)

    def read() -> Table:
        suffix = source.suffix.lower()
        dataset = CsvFile(source, encoding, missing) if suffix == ".csv" else READERS[suffix](source, encoding)
        table = read_table(Domain(dataset.name, [dataset]))
        side.told += dataset.warnings
        if isinstance(dataset, CsvFile) and dataset.read_as_missing:
            words = " and ".join(f'"{word}"' for word in sorted(dataset.read_as_missing))
            side.told.append(Information(f"{words} with no quotes was read as missing: {source.name}."))
        return table

    side.readers[source.stem.upper()] = read
    return side


def _open_folder(folder: DataFolder) -> Side:
    def read(name: str) -> Table:
        return read_table(folder.domain(name))

    side = Side({name: partial(read, name) for name in folder.domains}, folder)
    for path in map(Path, list_folder(folder.path)):
        name = path.name.split(".")[0].upper()
        is_packed = path.suffix.lower() in (".gz", ".zip") and Path(path.stem).suffix.lower() in READERS
        if is_packed and name not in folder.paths:
            side.readers[name] = partial(_refuse, f"{path} is compressed. Unpack it first.")
    return side


def _refuse(why: str) -> Table:
    raise StudydeskError(why)


def _note_other_formats(side: Side, other: Side) -> None:
    """A dataset in a format that is not read has been neither removed nor compared."""
    if not side.folder:
        return
    advice, passed_over = f"Save as one of {', '.join(READERS)}.", []
    for path in sorted(map(Path, list_folder(side.folder.path))):
        name = path.stem.upper()
        if path.suffix.lower() not in _UNREAD or name in side.readers or name in side.folder.paths:
            continue
        if name in other.readers:
            side.readers[name] = partial(_refuse, f"{path} is in a format that is not read. {advice}")
        else:
            passed_over.append(path.name)
    if passed_over:
        side.unread += passed_over
        side.told.append(f"Not compared, since the format is not read: {some(passed_over)}. {advice}")


def _note_other_files(side: Side, other: Side) -> None:
    """A redelivery may be put in a subfolder, or beside the file that it corrects. The parts of a whole are no loss."""
    if not side.folder:
        return
    root, read = side.folder.path, side.folder.paths
    files = find_files(root, [suffix for suffix in READERS if suffix != ".json"])
    twins = [file for file in files if file.parent == root and _is_later(file, read.get(file.stem.upper(), file))]
    below = [
        file
        for file in files
        if file.parent != root and not (other.folder and file.is_relative_to(other.folder.path))
        if not is_aside(file.parent, root) and not names_a_cut(file.relative_to(root).parts[0])
        if not ((part := PART.fullmatch(file.stem.upper())) and part[1] in read)
        if _is_later(file, read.get(file.stem.upper()))
    ]
    side.unread += sorted(str(file.relative_to(root)) for file in (*twins, *below))
    if below:
        names = some(sorted(str(file.relative_to(root)) for file in below))
        side.told.append(
            f"Not compared, since they are in a subfolder of {root}: {names}. Move them up, if they count."
        )


def _is_later(file: Path, read: Path | None) -> bool:
    """Than the file of its dataset that is read, if any is. One delivery writes its formats within minutes."""
    with suppress(OSError):
        return not read or file.stat().st_mtime > read.stat().st_mtime + 600
    return True


def _narrow(side: Side, name: str) -> None:
    if not name:
        raise StudydeskError("A DataFrame with no name cannot be compared with several datasets. Pass {name: frame}.")
    folder = side.folder
    if name in side.readers:
        side.readers = {name: side.readers[name]}
    elif folder and name in folder.paths:
        side.readers = {name: lambda: read_table(Domain(name, [folder.dataset(name)]))}
    else:
        side.readers = {}


def _join_unreadable_parts(side: Side, other: Side) -> None:
    """A part that cannot be read cannot say whose it is. Its domain must not pass for removed, or for whole."""
    for name in list(side.readers):
        found = PART.fullmatch(name)
        if found and (found[1] in other.readers or found[1] in side.readers):
            try:
                side.readers[name]()
            except StudydeskError:
                if name not in other.readers or found[1] in other.readers:
                    side.readers[found[1]] = side.readers.pop(name)
