"""SAS transport files, versions 5 and 8, read through a memory map.

The layout is that of SAS technical paper TS-140: 80-byte header cards, then fixed-width records padded to a whole card.
"""

import struct
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.datasets.columns import Column, Encoder, Indexes, Variable, decoded
from studydesk.core.formats.datasets.dataset import Dataset
from studydesk.core.formats.datasets.decoding import Decoder

CARD = 80
MARK = b"HEADER RECORD*******"
NAMESTR = struct.Struct(">hhHh8s40s8shhh2s8shhi")

_BATCH_BYTES = 1 << 24
_BLANK_BITS = 0xDF  # zero for a space and for NUL, and for nothing else


class Xpt(Dataset):
    def __init__(self, path: Path, encoding: str | None = None) -> None:
        super().__init__(path)
        self._decode = Decoder(encoding)
        with self.reading(), path.open("rb") as stream:
            try:
                variables, self._stated_records = self._read_header(stream)
            except (ValueError, IndexError, struct.error) as error:
                raise StudydeskError(f"{path} has a damaged header. Copy it again, in binary mode.") from error
            self._start = stream.tell()
        self._declare(variables)
        self._spans, self._width = {}, 0
        for name, variable in self.variables.items():
            self._spans[name] = slice(self._width, self._width + (variable.length or 0))
            self._width = self._spans[name].stop

    @property
    def encoding(self) -> str:
        return self._decode.used

    @property
    def warnings(self) -> list[str]:
        escaped = f"{self.path.name} has bytes that are not {self.encoding}; they are shown like \\xe9."
        return [escaped] if self._decode.undecodable else []

    @cached_property
    def records(self) -> int:
        if not self._width:
            return 0
        with self.reading():
            data = np.memmap(self.path, np.uint8, "r")[self._start :]
        whole, over = divmod(len(data), self._width)
        stated = self._stated_records
        if self.size % CARD or over >= CARD or (data[len(data) - over :] & _BLANK_BITS).any() or whole < stated:
            self._require_one_member()
            where = f"partway through record {whole + 1:,}" if over else f"after record {whole:,}"
            raise StudydeskError(f"{self.path} is cut short: it ends {where}. Copy it again, in binary mode.")
        # Records shorter than a card cannot be told from the blanks that pad the last card.
        while whole > stated and len(rest := data[(whole - 1) * self._width :]) < CARD and (rest == 32).all():
            whole -= 1
        return whole

    def longest(self) -> dict[str, int]:
        used = np.zeros(self._width, np.uint8)
        for batch in self._batches(None):
            used |= np.bitwise_or.reduce(batch, axis=0)
        filled = {name: np.flatnonzero(used[span] & _BLANK_BITS) for name, span in self._spans.items()}
        return {
            name: int(at[-1]) + 1 if len(at) else 0 for name, at in filled.items() if not self.variables[name].numeric
        }

    def _read(self, names: list[str], rows: Indexes | None) -> dict[str, Column]:
        numeric: dict[str, list[NDArray[np.uint64]]] = {n: [] for n in names if self.variables[n].numeric}
        textual = {name: Encoder[bytes]() for name in names if name not in numeric}
        for batch in self._batches(rows):
            for name, words in numeric.items():
                padded = np.zeros((len(batch), 8), np.uint8)
                padded[:, : self.variables[name].length] = batch[:, self._spans[name]]
                words.append(padded.view(">u8").ravel().astype(np.uint64))
            for name, encoder in textual.items():
                encoder.add_bytes(batch[:, self._spans[name]])
        columns = {}
        for name in names:
            if name in numeric:
                stored = np.concatenate([np.empty(0, np.uint64), *numeric[name]])
                distinct = np.unique(stored)
                codes = distinct.searchsorted(stored)  # quicker than return_inverse, which sorts every record's index
                columns[name] = decoded(self.variables[name], codes.astype(np.int32), _from_ibm(distinct))
            else:
                texts = [self._decode(raw.rstrip(b" \0")) for raw in textual[name].distinct]
                columns[name] = Column(self.variables[name], textual[name].codes(), texts)
        return columns

    def _batches(self, rows: Indexes | None) -> Iterator[NDArray[np.uint8]]:
        """The file is mapped afresh each time: a map kept open would crash the process if the file were replaced."""
        self._require_one_member()
        if not self.records:
            return
        with self.reading():
            table = np.asarray(np.memmap(self.path, np.uint8, "r", self._start, (self.records, self._width)))
        step = max(1, _BATCH_BYTES // self._width)
        for start in range(0, self.records if rows is None else len(rows), step):
            yield table[start : start + step] if rows is None else table[rows[start : start + step]]

    def _require_one_member(self) -> None:
        if self._other_members:
            names = ", ".join([self._member, *self._other_members[:5]])
            raise StudydeskError(f"{self.path} holds several datasets ({names}). Write each to a file of its own.")

    @cached_property
    def _other_members(self) -> list[str]:
        """Nothing in the header says where a member ends, so the start of every card has to be looked at."""
        with self.reading():
            cards = np.asarray(np.memmap(self.path, np.uint8, "r", shape=(self.size // CARD, CARD)))
        names, step = [], _BATCH_BYTES // CARD
        for start in range(self._start // CARD, len(cards), step):
            for index in np.flatnonzero(cards[start : start + step, :8].view("S8") == MARK[:8]) + start:
                if cards[index].tobytes().startswith(MARK + b"MEMB"):
                    names.append(self._text(cards[index + 2 : index + 3, 8:16].tobytes()))
        return names

    def _read_header(self, stream: BinaryIO) -> tuple[list[Variable], int]:
        first = stream.read(CARD)
        if first.startswith(b"**COMPRESSED**") or b"LIB CONTROL" in first:
            raise StudydeskError(f"{self.path} is a CPORT file, which only SAS reads. Write it with the XPORT engine.")
        if not first.startswith((MARK + b"LIBRARY", MARK + b"LIBV8")):
            raise StudydeskError(f"{self.path} is not a SAS transport file. Check that it is the right file.")
        long = first.startswith(MARK + b"LIBV8")
        _, _, member, _, identity, description, count = (self._take(stream, CARD) for _ in range(7))
        size = int(member[74:78])
        if not (member.startswith(MARK + b"MEMB") and count.startswith(MARK + b"NAM") and size in (136, 140)):
            raise ValueError
        self._member, self.label = self._text(identity[8 : 40 if long else 16]), self._text(description[32:72])
        with suppress(ValueError):
            self.made = datetime.strptime(description[:16].decode(), "%d%b%y:%H:%M:%S")
        variables = [self._variable(self._take(stream, size), long) for _ in range(int(count[48:58]))]
        stream.seek(-stream.tell() % CARD, 1)
        while (card := self._take(stream, CARD)).startswith(MARK + b"LABELV"):
            fields = struct.Struct(">5H" if card.startswith(MARK + b"LABELV9") else ">3H")
            for _ in range(_label_count(card)):
                number, *lengths = fields.unpack(self._take(stream, fields.size))
                _, label, *formats = (self._text(self._take(stream, length)) for length in lengths)
                variable = variables[number - 1]
                variables[number - 1] = replace(variable, label=label, format=(formats or [""])[0] or variable.format)
            stream.seek(-stream.tell() % CARD, 1)
        if not card.startswith(MARK + b"OBS"):
            raise ValueError
        return variables, int(card[48:63]) if long and card[48:63].strip().isdigit() else 0

    def _variable(self, namestr: bytes, long: bool) -> Variable:
        kind, _, length, _, name, label, style, width, decimals, *_ = NAMESTR.unpack_from(namestr)
        if kind not in (1, 2) or not length or (kind == 1 and length > 8):
            raise ValueError
        style = self._text(style)
        style += f"{width or ''}.{decimals or ''}" if style or width else ""
        name = (self._text(namestr[88:120]) if long else "") or self._text(name)
        return Variable(name, self._text(label), kind == 1, length, style)

    def _take(self, stream: BinaryIO, size: int) -> bytes:
        data = stream.read(size)
        if len(data) < size:
            raise StudydeskError(f"{self.path} is cut short: it ends in its header. Copy it again, in binary mode.")
        return data

    def _text(self, raw: bytes) -> str:
        return self._decode(raw.rstrip(b" \0"))


def _label_count(card: bytes) -> int:
    """SAS's macro writes it in 15 places, right-aligned. Others write five digits, with blanks or zeros after them."""
    return int(card[48:53].strip() or card[48:].split()[0]) or int(card[48:63])


def _from_ibm(words: NDArray[np.uint64]) -> list[float | str | None]:
    """IBM hexadecimal floats. Their extra bits are cut off, not rounded, as SAS does it."""
    lead, fraction = (words >> np.uint64(56)).astype(np.int64), (words & np.uint64(2**56 - 1)).astype(np.int64)
    spare = np.searchsorted([2**53, 2**54, 2**55], fraction, side="right")
    numbers = np.ldexp((fraction >> spare << spare).astype(float), (4 * (lead & 127) - 312).astype(np.int32))
    values: list[float | str | None] = np.where(lead > 127, -numbers, numbers).tolist()
    for index in np.flatnonzero(fraction == 0).tolist():
        letter = chr(lead[index])
        values[index] = None if letter == "." else f".{letter}" if letter == "_" or "A" <= letter <= "Z" else 0.0
    return values
