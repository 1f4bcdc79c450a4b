"""Reporting our own faults without exposing the study's data."""

import traceback

import platformdirs

from studydesk.core import __version__
from studydesk.core.provenance import now


def crash_message(error: BaseException) -> str:
    """Log where the fault was. Neither variables nor the error's own text are logged, as both can hold data."""
    if isinstance(error, MemoryError):
        return "studydesk ran out of memory. Saved comments are safe. Ask for more memory, or use fewer --jobs."
    frames = "".join(f"  {f.filename}:{f.lineno} in {f.name}\n" for f in traceback.extract_tb(error.__traceback__))
    message = f"studydesk stopped on a fault of its own ({type(error).__name__}). Saved comments are safe."
    log = platformdirs.user_log_path("studydesk") / "faults.log"
    try:
        log.parent.mkdir(parents=True, exist_ok=True)
        with log.open("a", encoding="utf-8") as stream:
            stream.write(f"{now()} studydesk {__version__} {type(error).__name__}\n{frames}")
    except OSError:
        return f"{message} Please report this:\n{frames}"
    return f"{message} Please report it with {log}, which holds no data."
