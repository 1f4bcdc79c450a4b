"""Opening a user's workbook: the limits, and a plain cause for each way in which it can be unreadable."""

import io
import stat
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lxml import etree
from python_calamine import CalamineError, PasswordError

from studydesk.core.errors import StudydeskError, file_error
from studydesk.core.formats.packing import most_unpacked
from studydesk.core.formats.xlsx.package import Package
from studydesk.core.formats.xlsx.workbook import Workbook

MAX_FILE_BYTES = 500_000_000
MAX_UNPACKED_BYTES = 2_000_000_000
MAX_PARTS = 10_000

_ZIP = b"PK\x03\x04"
_COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_DAMAGE = (
    *(CalamineError, zipfile.BadZipFile, zlib.error, etree.XMLSyntaxError),
    *(EOFError, KeyError, IndexError, ValueError, NotImplementedError, OverflowError),
)


def load(path: Path) -> bytes:
    """The file's bytes, read once, so that what is compared is what is exported even if someone saves over it."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise StudydeskError(f"{path} is a folder or a device, not a workbook. Name the .xlsx file.")
        if status.st_size > MAX_FILE_BYTES:
            raise _too_large(path, f"it is over {MAX_FILE_BYTES // 10**6} MB")
        data = path.read_bytes()
    except OSError as error:
        raise file_error(path, "read", error) from error
    if not data:
        raise StudydeskError(f"{path} is empty (0 bytes). Copy it again.")
    if data.startswith(_COMPOUND) and _ENCRYPTED in data:
        raise _protected(path)
    if not data.startswith((_ZIP, _COMPOUND)):
        raise StudydeskError(f"{path} is not an Excel workbook. Choose an .xlsx, .xlsm or .xls file.")
    return data


def unpack(path: Path, data: bytes) -> Workbook | None:
    """The workbook's parts, or None for an .xls file, which has none."""
    if not data.startswith(_ZIP):
        return None
    with damage_reported(path):
        archive = zipfile.ZipFile(io.BytesIO(data))
        parts = archive.infolist()
        if len(parts) > MAX_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            raise _too_large(path, f"it unpacks to over {MAX_UNPACKED_BYTES // 10**9} GB or {MAX_PARTS:,} parts")
        if any(part.file_size > most_unpacked(part.compress_size) for part in parts):
            raise _too_large(path, "it unpacks to hundreds of times its size")
        if any(part.flag_bits & 1 for part in parts):
            raise _protected(path)
        package = Package(archive)
        if not any("workbook" in link.part.lower() for link in package.links("", "officeDocument")):
            raise StudydeskError(f"{path} is not an Excel workbook. Choose an .xlsx, .xlsm or .xls file.")
        return Workbook(package)


@contextmanager
def damage_reported(path: Path) -> Iterator[None]:
    """Turn what the libraries raise for a broken workbook into the error that its user needs."""
    try:
        yield
    except PasswordError as error:
        raise _protected(path) from error
    except BaseException as error:
        # A panic in calamine's Rust arrives as a BaseException of a class that cannot be imported.
        if isinstance(error, _DAMAGE) or type(error).__name__ == "PanicException":
            raise StudydeskError(f"{path} is cut short or damaged. Copy it again, in binary mode.") from error
        raise


def _protected(path: Path) -> StudydeskError:
    return StudydeskError(f"{path} is password-protected. Save a copy without the password, and use that.")


def _too_large(path: Path, cause: str) -> StudydeskError:
    return StudydeskError(f"{path} is too large to read: {cause}. Check that it is the right file.")
