"""Whether tracing is quick enough to be done before the app shows its list."""

from contextlib import suppress

from studydesk.core.study.discovery import find_in
from studydesk.core.study.folder import Study

AT_ONCE = 5_000_000  # bytes of datasets, which are compared in about the time that drawing a screen takes


def has_little_data(study: Study | None) -> bool:
    from studydesk.core.formats.datasets.folder import READERS

    total = 0
    for file in find_in(study, "data", READERS) if study else ():
        with suppress(OSError):
            total += file.stat().st_size
        if total > AT_ONCE:
            return False
    return study is not None
