"""Who did something and when, and how an export was made."""

import getpass
import os
from collections.abc import Mapping
from datetime import datetime

from studydesk.core import __version__


def user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # batch nodes can have no entry for the account
        return f"uid {os.getuid()}"


def now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


def provenance(inputs: Mapping[str, tuple[str, str]], options: str) -> list[tuple[str, str]]:
    """Labelled facts for an export. `inputs` maps each input's role to its name and SHA-256."""
    facts = [("Made with", f"studydesk {__version__}"), ("User", user()), ("Time", now()), ("Options", options)]
    for role, (name, digest) in inputs.items():
        facts += [(role, name), (f"{role} SHA-256", digest)]
    return facts
