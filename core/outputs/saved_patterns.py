"""The patterns that a study ignores in every comparison."""

from dataclasses import replace

from studydesk.core.errors import StudydeskError
from studydesk.core.outputs.compare import read_options
from studydesk.core.outputs.model import Options
from studydesk.core.study.folder import SETTINGS, Study, open_study


def saved_patterns(study: Study) -> tuple[str, ...]:
    """Read afresh, as one may have been saved since the study was opened."""
    return open_study(study.root).lists.get("outputs.ignore", ())


def with_saved_patterns(options: Options, study: Study) -> Options:
    if options.exact:
        return options
    try:
        saved = read_options(saved_patterns(study)).patterns
    except StudydeskError as error:
        raise StudydeskError(f"{study.root / SETTINGS}, ignore in [outputs]: {error}") from error
    return replace(options, patterns=tuple(dict.fromkeys((*saved, *options.patterns))))
