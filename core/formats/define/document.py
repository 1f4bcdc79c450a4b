"""The XML of a define: parsed with entities and the network off, and read without regard to namespaces."""

import re
from contextlib import suppress
from pathlib import Path

from lxml import etree

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.whole_file import read_whole

MAX_BYTES = 100_000_000

Node = etree._Element

_HEAD = 1 << 16
_DECLARATION = re.compile(r"^\s*<\?xml[^>]*\?>")


def looks_like_define(path: Path) -> bool:
    """By its first lines. Terminology and an EDC system's export are ODM too, but have no DefineVersion."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as stream:
                head = stream.read(_HEAD).replace(b"\0", b"")
            return b"ODM" in head and b"DefineVersion" in head
    return False


def load(path: Path) -> bytes:
    return read_whole(path, "define.xml file", MAX_BYTES, may_be_empty=False)


def parse(path: Path, data: bytes, warnings: list[str]) -> Node:
    """Damaged XML is never repaired: half a define would pass for a whole one."""
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(_as_declared(path, data, warnings), parser)
    except (etree.XMLSyntaxError, UnicodeError) as error:
        place = f", at line {error.lineno}" if isinstance(error, etree.XMLSyntaxError) else ""
        raise StudydeskError(f"{path} is cut short or is not well-formed XML{place}. Generate it again.") from error
    declared = root.getroottree().docinfo.internalDTD
    if (declared is not None and declared.entities()) or next(root.iter(etree.Entity), None) is not None:
        raise StudydeskError(f"{path} uses XML entities, which are not read. Generate it without them.")
    return root


def _as_declared(path: Path, data: bytes, warnings: list[str]) -> bytes:
    """An editor saves a file in its own encoding, and leaves the declaration as it was."""
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        return _DECLARATION.sub("", data.decode("utf-16")).encode()
    if b"\0" in data[:4]:
        return data
    data = data.removeprefix(b"\xef\xbb\xbf").lstrip()
    stated = re.match(rb"""<\?xml[^>]*encoding\s*=\s*["']([^"']*)""", data)
    if stated and stated[1].lower() not in (b"utf-8", b"utf8", b"utf-16"):
        return data
    try:
        text = data.decode()
    except UnicodeDecodeError:
        warnings.append(f"{path.name} is not the UTF-8 that it says it is, and was read as cp1252. Save it as UTF-8.")
        text = data.decode("cp1252")
    return _DECLARATION.sub("", text).encode()


def attributes(node: Node) -> dict[str, str]:
    """By their names without a namespace, which differs between versions."""
    return {str(name).rpartition("}")[2]: str(value).strip() for name, value in node.items()}


def attribute(node: Node | None, name: str) -> str:
    return "" if node is None else attributes(node).get(name, "")


def text_of(node: Node | None) -> str:
    return "" if node is None else "".join(map(str, node.itertext())).strip()


def translated(node: Node | None, child: str = "Description") -> str:
    """The English text if there are several."""
    holder = None if node is None else node.find(f"{{*}}{child}")
    if holder is None:
        return ""
    texts = holder.findall("{*}TranslatedText")
    if len(texts) > 1:
        texts.sort(key=lambda text: not attribute(text, "lang").startswith("en"))
    return text_of(texts[0] if texts else holder)
