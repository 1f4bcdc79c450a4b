"""Text from files that do not state their encoding."""

import codecs

from studydesk.core.errors import StudydeskError

# Windows leaves five bytes undefined. They are kept, as the control characters that they are in Latin-1.
_CP1252 = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
_SAS_NAMES = {"wlatin1": "cp1252", "shift-jis": "cp932", "shift_jis": "cp932", "sjis": "cp932", "euc-cn": "gbk"}


def codec_name(encoding: str) -> str:
    """Python's name for an encoding. Shift-JIS is read as Windows writes it, which adds characters to it."""
    try:
        name = codecs.lookup(_SAS_NAMES.get(encoding.lower(), encoding)).name
        b"a".decode(name, "replace")
    except (LookupError, ValueError) as error:
        raise StudydeskError(f"There is no encoding {encoding!r}. Try utf-8, cp1252, shift-jis or gbk.") from error
    return name


class Decoder:
    """Takes each value as UTF-8 if it can be, and else as cp1252, unless it is told the encoding."""

    def __init__(self, encoding: str | None) -> None:
        self._named = codec_name(encoding) if encoding else None
        self._used: set[str] = set()
        self.undecodable = False

    @property
    def used(self) -> str:
        """What the text so far has needed: `ascii` until a value shows otherwise."""
        return self._named or " and ".join(sorted(self._used)) or "ascii"

    def __call__(self, raw: bytes) -> str:
        if raw.isascii():
            return raw.decode("ascii")
        try:
            text = raw.decode(self._named or "utf-8")
        except UnicodeDecodeError as error:
            # SAS cuts a value at its variable's length, even in the middle of a character.
            cut = error.end == len(raw) and not raw[: error.start].isascii()
            if not (self._named or cut):
                self._used.add("cp1252")
                return codecs.charmap_decode(raw, "strict", _CP1252)[0]
            self.undecodable = True
            text = raw.decode(self._named or "utf-8", "backslashreplace")
        self._used.add("utf-8")
        return text


def decode_file(data: bytes, encoding: str | None = None) -> tuple[str, str]:
    """A whole text file, and the encoding that it was read in. Raises UnicodeError if a named one does not fit."""
    for mark, name in (
        (codecs.BOM_UTF8, "utf-8-sig"),
        (codecs.BOM_UTF16_LE, "utf-16"),
        (codecs.BOM_UTF16_BE, "utf-16"),
    ):
        if data.startswith(mark):
            return data.decode(name), name.removesuffix("-sig")
    if encoding:
        return data.decode(codec_name(encoding)), codec_name(encoding)
    if b"\0" in data[:2]:
        name = "utf-16-be" if data[0] == 0 else "utf-16-le"
        return data.decode(name), name
    decoder = Decoder(None)
    return "".join(map(decoder, data.splitlines(keepends=True))), decoder.used
