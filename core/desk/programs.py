"""Where a study keeps its programs and their logs, for its settings to name."""

from studydesk.core.formats.logs import read as logs
from studydesk.core.formats.programs import read as programs
from studydesk.core.review.workflow import Setting
from studydesk.core.study.discovery import find_in
from studydesk.core.study.folder import Study
from studydesk.core.text import counted

SETTINGS = {"programs": ("program", programs.SUFFIXES), "logs": ("log", logs.SUFFIXES)}


def program_settings(study: Study) -> dict[str, Setting]:
    settings = {}
    for name, (noun, suffixes) in SETTINGS.items():
        files = find_in(study, name, suffixes)
        # What lies loose in the study's own folder, such as a setup.sas or a nightly job's log, must not widen it.
        files = [file for file in files if file.parent != study.root] or files
        folders = sorted({file.parent for file in files})
        description = f"{counted(len(files), noun)} in {counted(len(folders), 'folder')}" if files else ""
        settings[name] = Setting(description, folders=folders)
    return settings
