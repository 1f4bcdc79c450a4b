"""Starting the app: the only part of it that the command line knows."""

import sys
from multiprocessing import resource_tracker

from studydesk.core.study.folder import Study
from studydesk.core.study.memory import ledger_of
from studydesk.tui import terminal
from studydesk.tui.app import Desk


def launch(study: Study, ascii_only: bool) -> int:
    """Returns the exit status."""
    app = Desk(study, terminal.driver(ascii_only))
    resource_tracker.ensure_running()  # started later, under the app, it fails on the captured standard error
    app.run()
    ledger_of(study).refresh_backup()
    # Outside the app, a path can be selected with the mouse as usual.
    sys.stdout.writelines(f"Exported {path}\n" for path in app.exported)
    return 2 if app.return_code else 0
