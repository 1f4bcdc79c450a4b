"""Who may open what we write: the team that shares its folder, and nobody who may not read its inputs."""

import os
import stat
import struct
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import NamedTuple

GROUP, OTHERS = 0o070, 0o007

_READ, _ENTER = 0o4, 0o1
_ACL_OWNING_GROUP = 0x04
_closed_to_others = ContextVar("closed_to_others", default=False)


class Access(NamedTuple):
    group: int
    mode: int

    @classmethod
    def of(cls, path: Path) -> "Access":
        status = path.stat()
        return cls(status.st_gid, stat.S_IMODE(status.st_mode))

    def without(self, bits: int) -> "Access":
        return Access(self.group, self.mode & ~bits)


class Readers(NamedTuple):
    """Who may read all of some files, beside their owners."""

    everyone: bool
    group: int | None  # unless everyone may, the one group that may

    def include(self, group: int) -> bool:
        return self.everyone or self.group == group


def is_shared(folder: Access) -> bool:
    """Whether a folder is set up for a team. One such as /tmp is open to all, and is nobody's."""
    if folder.mode & stat.S_ISVTX and folder.mode & stat.S_IWOTH:
        return False
    return bool(folder.mode & (stat.S_ISGID | stat.S_IWGRP))


def new_access(parent: Path, is_folder: bool = False) -> Access:
    """In a team's folder, the team gets what the folder gives it, whatever this user's umask."""
    umask = os.umask(0o077)
    os.umask(umask)
    folder, most = Access.of(parent), 0o2777 if is_folder else 0o666
    if not is_shared(folder):
        return Access(os.getegid(), most & 0o777 & ~umask)
    others = folder.mode & OTHERS
    if not folder.mode & stat.S_IWOTH:
        others &= ~umask
    return Access(folder.group, most & (0o700 | (folder.mode & (stat.S_ISGID | GROUP)) | others))


def readers_of(inputs: Iterable[Path], place: Path) -> Readers:
    """A closed folder on the way to an input counts, unless it is on the way to `place` too.

    The user's home folder does not: a file that they bring from there is theirs to share.
    """
    passed = {Path(os.path.expanduser("~")), *Path(os.path.realpath(place)).parents}  # noqa: PTH111 (Path's can raise)
    groups: set[int | None] = set()
    for path, needed in dict.fromkeys(_gates(inputs, passed)):
        with suppress(OSError):  # it has gone since it was read
            access = Access.of(path)
            if not access.mode & needed:
                groups.add(access.group if _group_bits(path, access) & needed else None)
    return Readers(not groups, next(iter(groups)) if len(groups) == 1 else None)


def real_paths(paths: Iterable[Path]) -> list[Path]:
    """With their links followed. Each folder is looked up once, as every step of that can be a call to a server."""
    real_folder = cache(lambda folder: Path(os.path.realpath(folder)))

    def real(path: Path) -> Path:
        if path.name == ".." or os.path.islink(path):  # noqa: PTH114 (Path's can raise)
            return Path(os.path.realpath(path))
        return real_folder(path.parent) / path.name

    return list(map(real, paths))


def limited(access: Access, readers: Readers) -> Access:
    """Where the inputs are kept to one group, that is the output's group too."""
    if readers.everyone:
        return access.without(OTHERS) if _closed_to_others.get() else access
    if readers.group is None:
        return access.without(GROUP | OTHERS)
    return Access(readers.group, access.mode).without(OTHERS)


@contextmanager
def closed_to_others(closed: bool) -> Iterator[None]:
    """For outputs that also hold text from a ledger. That decides about others, and leaves the group to the inputs."""
    token = _closed_to_others.set(closed)
    try:
        yield
    finally:
        _closed_to_others.reset(token)


def give(target: Path | int, access: Access) -> None:
    """`target` is a path or an open file. If it cannot have the group, no other group gets the group's rights."""
    try:
        if os.stat(target).st_gid != access.group:  # noqa: PTH116 (it may be a descriptor)
            os.chown(target, -1, access.group)
    except OSError:  # only a member of the group may give a file to it
        as_others = (access.mode & OTHERS) << 3
        access = access.without(GROUP & ~as_others)
    with suppress(OSError):  # some network file systems have no modes
        os.chmod(target, access.mode)  # noqa: PTH101


def create_file(path: Path, access: Access) -> int:
    """Returns it open for writing. It is never, even briefly, open to more people than `access` allows."""
    descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
    give(descriptor, access)
    return descriptor


def create_folder(path: Path) -> None:
    access = new_access(path.parent, is_folder=True)
    path.mkdir()
    give(path, access)


def _gates(inputs: Iterable[Path], passed: set[Path]) -> Iterator[tuple[Path, int]]:
    """Each file and folder that a reader must get past, with the permission that it takes."""
    paths = real_paths(inputs)
    yield from ((path, _READ) for path in paths)
    for parent in dict.fromkeys(path.parent for path in paths):
        yield from ((folder, _ENTER) for folder in (parent, *parent.parents) if folder not in passed)


def _group_bits(path: Path, access: Access) -> int:
    """With an access control list, the mode's group bits are only the most that any of its entries allows."""
    bits = (access.mode & GROUP) >> 3
    with suppress(OSError, AttributeError, struct.error):
        for kind, allowed, _ in struct.iter_unpack("<HHI", os.getxattr(path, "system.posix_acl_access")[4:]):
            if kind == _ACL_OWNING_GROUP:
                bits &= allowed
    return bits
