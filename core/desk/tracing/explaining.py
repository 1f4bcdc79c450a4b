"""Setting what changed in an output beside what changed in its data: the candidates, and the two surprises."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from studydesk.core.desk.tracing.causes import Candidate, Candidates, ranked
from studydesk.core.desk.tracing.data import Cuts
from studydesk.core.desk.tracing.lineage import Lineage
from studydesk.core.desk.tracing.selection import population_of
from studydesk.core.desk.tracing.shown import Shown
from studydesk.core.outputs.model import Output
from studydesk.core.outputs.trace import Doubt, Flag, Trace
from studydesk.core.text import counted, some


def explained(trace: Trace, output: Output, lineage: Lineage, homes: Mapping[str, Cuts]) -> Trace:
    """`homes` has the data that holds each of the datasets that it reads, where any does."""
    shown, found, unknown = Shown(output.changes), list[Candidate](), []
    adsl = homes["ADSL"].results.get("ADSL") if "ADSL" in homes else None
    joined = [each for each in lineage.readings.get("ADSL", ()) if lineage.has_join and not each.is_aside]
    population = population_of(adsl, joined)
    for name in sorted(lineage.readings):
        home = homes.get(name)
        result = home.results.get(name) if home else None
        if home and home.old and result and not result.problem:
            found += Candidates(name, result, (home.old, home.new), lineage, population, shown)
        else:
            unknown.append(f"{name} ({result.problem})" if result else name)
    candidates = ranked(found, lineage)
    if unknown:
        trace = _with_remark(trace, f"It also reads what was not compared: {some(unknown)}.")
    if shown.has_changes:
        is_all_known = bool(lineage.readings) and not unknown
        trace = _with_causes(trace, candidates, lineage, is_all_known)
    elif output.changes:
        trace = _with_remark(trace, "Only dates in its titles or footnotes changed.")
    return trace if shown.has_other_results else _with_missed(trace, candidates, lineage)


def _with_causes(trace: Trace, candidates: Sequence[Candidate], lineage: Lineage, is_all_known: bool) -> Trace:
    """What the program does not name is listed only for want of anything better."""
    likely = [each for each in candidates if each.used and (each.is_named or not lineage.knows_variables)]
    listed = [each for each in candidates if each.is_named or not (likely and lineage.knows_variables)]
    trace = replace(trace, causes=tuple(each.finished() for each in listed))
    if unnamed := [each.cause.name for each in candidates if each not in listed]:
        trace = _with_remark(trace, f"Also changed, and not named by its program: {some(unnamed)}.")
    if lineage.has_code and lineage.gaps and any(not each.is_named for each in listed):
        trace = _with_remark(trace, f"Its program may use any variable, since {some(lineage.gaps, 2, ', and ')}.")
    if likely or trace.program_changed or not is_all_known:
        return trace
    return replace(
        trace, flags=(*trace.flags, Flag(Doubt.UNEXPLAINED, " ".join(_surprise(trace, candidates, lineage))))
    )


def _surprise(trace: Trace, candidates: Sequence[Candidate], lineage: Lineage) -> Iterator[str]:
    data = some(trace.reads)
    what = f"nothing that its program uses in {data} did" if candidates else f"{data} did not"
    if trace.program_changed is False:
        yield f"It changed, though {what}, and {'its program' if trace.program else 'the code in its log'} is the same."
    else:
        yield f"It changed, though {what}."
        yield "Its program may have changed." if trace.program else "Its program was not found."
    if lineage.has_built_names or lineage.has_unseen_code:
        yield "It may read other datasets."


def _with_missed(trace: Trace, candidates: Sequence[Candidate], lineage: Lineage) -> Trace:
    missed = [each.finished() for each in candidates if each.is_sure_to_matter]
    if missed:
        more = f", with {counted(len(missed) - 1, 'other change')}" if len(missed) > 1 else ""
        flag = Flag(Doubt.UNMOVED, f"Its results did not change, though {missed[0].text}{more}.")
        return replace(trace, missed=tuple(missed), flags=(*trace.flags, flag))
    if not lineage.knows_variables and (names := [each.cause.name for each in candidates if each.used]):
        return _with_remark(trace, f"Its data changed, and whether it uses this is not known: {some(names)}.")
    if candidates:
        return _with_remark(trace, "Its data changed only in records or variables that its program leaves out.")
    return trace


def _with_remark(trace: Trace, remark: str) -> Trace:
    return replace(trace, remarks=(*trace.remarks, remark))
