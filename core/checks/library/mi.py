"""Microscopic findings."""

from studydesk.core.checks.form import Findings, Table, check
from studydesk.core.checks.library.terms import done, missing


@check("MI001", "Specimen type is blank", needs={"MI": ["MISPEC"]})
def specimen_missing(mi: Table) -> Findings:
    return missing(mi, "MISPEC", done(mi))
