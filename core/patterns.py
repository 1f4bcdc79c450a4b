"""Regular expressions that are compiled when they are first used, since a command needs few of those it imports."""

import re
from typing import cast


class _Uncompiled:
    def __init__(self, source: str, flags: int) -> None:
        self.pattern, self._flags = source, flags

    def __getattr__(self, name: str) -> object:
        """It keeps each method that it is asked for, so that later calls cost no more than a compiled pattern's."""
        found = getattr(re.compile(self.pattern, self._flags), name)
        setattr(self, name, found)
        return found


def lazy_pattern(source: str, flags: int = 0) -> re.Pattern[str]:
    """Call its methods. The functions of `re` do not accept it."""
    return cast("re.Pattern[str]", _Uncompiled(source, flags))
