"""Acrobat's FDF: PDF's objects without the cross-reference table, so they are read one after another."""

import io
import re
from pathlib import Path
from typing import Any

from pypdf.generic import DictionaryObject, IndirectObject, read_object

from studydesk.core.formats.annotations.annotation import Annotation, require_few
from studydesk.core.formats.annotations.pdf import damage_reported, entry, from_dictionary
from studydesk.core.progress import Progress

MAX_DEPTH = 50

_OBJECT = re.compile(rb"(?<![0-9])([0-9]{1,10})\s++[0-9]{1,5}\s++obj\s*")
# Scripts that write FDF pad it, add comments, and at times leave out endobj.
_END = re.compile(rb"(?:\s++|%[^\r\n]*+)*+(?:endobj|(?=trailer|[0-9]++\s++[0-9]++\s++obj))")


class _Objects:
    """What pypdf asks of the document that an object belongs to."""

    strict = True  # or else it returns half of a damaged dictionary

    def __init__(self) -> None:
        self.by_number: dict[int, Any] = {}

    def get_object(self, reference: IndirectObject) -> Any:
        return self.by_number[reference.idnum]


def read_fdf(path: Path, data: bytes, progress: Progress) -> list[Annotation]:
    with damage_reported(path):
        objects = _read_objects(data, progress)
        catalog = next(item for item in objects if isinstance(item, DictionaryObject) and "/FDF" in item)
        listed = entry(catalog["/FDF"], "/Annots") or []
        require_few(path, len(listed))
        found = []
        for fields in (item.get_object() for item in listed):
            if entry(fields, "/Subtype") != "/Popup":  # which may leave its page to its parent
                found.append(from_dictionary(path, int(fields["/Page"]) + 1, fields))
    return [item for item in found if item]


def _read_objects(data: bytes, progress: Progress) -> list[Any]:
    document: Any = _Objects()
    stream, position = io.BytesIO(data), 0
    while start := _OBJECT.search(data, position):
        progress("Reading the annotations", position, len(data))
        stream.seek(start.end())
        document.by_number[int(start[1])] = item = read_object(stream, document)
        end = _END.match(data, max(start.end(), stream.tell()))
        if not end or _is_too_deep(item):
            raise ValueError("an object is not closed, or is nested too deeply")
        position = end.end()
    return list(document.by_number.values())


def _is_too_deep(item: Any) -> bool:
    level = [item]
    for _ in range(MAX_DEPTH + 1):
        groups = (list(part.values()) if isinstance(part, dict) else part for part in level)
        level = [part for group in groups if isinstance(group, list) for part in group]
    return bool(level)
