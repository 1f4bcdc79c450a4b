"""`studydesk spec`."""

import gc
import sys
from collections.abc import Sequence
from pathlib import Path

import click

from studydesk.cli import options
from studydesk.cli.options import PATH
from studydesk.cli.spec_options import across_option, flags_given, header_names, map_option, setting
from studydesk.cli.spec_review import check, compare
from studydesk.core.notices import notices_json


@click.group(commands=[check, compare])
def spec() -> None:
    """Specification workbooks and define.xml."""


@spec.command()
@click.argument("data_dir", type=PATH)
@across_option
@click.option("--out", type=PATH, metavar="X.xlsx", help="Write the lengths, for configure --from.")
@options.encoding_option
@options.writing_options
def lengths(
    data_dir: Path,
    across_study: bool,
    out: Path | None,
    encoding: str | None,
    as_json: bool,
    force: bool,
    study: Path | None,
    no_study: bool,
) -> None:
    """Measure the longest value of each character variable, in bytes."""
    from studydesk.cli import console, spec_summary
    from studydesk.core.review.data_cuts import open_datasets
    from studydesk.core.spec.export.as_json import lengths_json
    from studydesk.core.spec.sources.lengths import measure_lengths

    home = options.chosen_study(study, no_study, [data_dir])
    encoding = encoding or setting(home, "study.encoding")
    with console.progress_bar() as progress:
        found = measure_lengths(open_datasets(data_dir, home, encoding), across_study, progress)
    if out:
        from studydesk.core.spec.export.listings import write_lengths

        write_lengths(found, out, flags_given(across_study=across_study, encoding=encoding), force)
    if as_json:
        console.say_json(lengths_json(found))
    else:
        console.say([*spec_summary.lengths_lines(found), *console.wrote(out)])
    console.warn(found.warnings)
    if found.unreadable:
        sys.exit(options.FAILED)


@spec.command()
@click.argument("acrf", type=PATH)
@click.option("--spec", "spec_path", type=PATH, metavar="SPEC", help="The spec, which says what each dataset has.")
@click.option("--data", type=PATH, metavar="DIR", help="The datasets, which tell the parts of a split one apart.")
@click.option("--out", type=PATH, metavar="X.xlsx", help="Write the pages, for configure --from.")
@map_option
@options.encoding_option
@options.writing_options
def pages(
    acrf: Path,
    spec_path: Path | None,
    data: Path | None,
    out: Path | None,
    mapped: Sequence[str],
    encoding: str | None,
    as_json: bool,
    force: bool,
    study: Path | None,
    no_study: bool,
) -> None:
    """Find each variable's pages in an annotated CRF: a PDF, FDF or XFDF file."""
    from studydesk.cli import console, spec_summary
    from studydesk.core.formats.annotations.read import read_annotations
    from studydesk.core.review.data_cuts import open_datasets
    from studydesk.core.spec.export.as_json import pages_json
    from studydesk.core.spec.export.listings import write_pages
    from studydesk.core.spec.reading.define import read_spec_or_define
    from studydesk.core.spec.sources.pages import find_pages

    home = options.chosen_study(study, no_study, [acrf])
    with console.progress_bar() as progress:
        listed = read_spec_or_define(spec_path, header_names(home, mapped), progress) if spec_path else None
        folder = open_datasets(data, home, encoding) if data else None
        found = find_pages(read_annotations(acrf, progress, with_text=bool(listed)), listed, folder)
    warnings = [*(listed.warnings if listed else ()), *found.warnings, *spec_summary.unlisted_warning(found)]
    if out:
        write_pages(found, listed, folder, out, flags_given(encoding=encoding, map=" ".join(mapped)), force)
    if as_json:
        console.say_json(pages_json(found, warnings))
    else:
        console.say([*spec_summary.pages_lines(found), *console.wrote(out)])
    console.warn(warnings)
    if found.unreadable:
        sys.exit(options.FAILED)


@spec.command()
@click.argument("spec_path", metavar="SPEC", type=PATH)
@click.option("--data", type=PATH, metavar="DIR", help="Take lengths from these datasets.")
@click.option("--acrf", type=PATH, metavar="FILE", help="Take pages from this PDF, FDF or XFDF file.")
@click.option("--from", "other", type=PATH, metavar="X.xlsx", help="Take values from another workbook.")
@click.option("--columns", metavar='"A B"', help="The columns to fill, or ALL. Default: the length and the pages.")
@across_option
@click.option("--fit-codelists", is_flag=True, help="Leave room in a length for every term of its codelist.")
@click.option("--out", type=PATH, metavar="X.xlsx", help="Write an updated copy.")
@click.option("--in-place", is_flag=True, help="Update SPEC itself, and keep a backup beside it.")
@click.option("--report", type=PATH, metavar="X.xlsx", help="Write what changed, what was skipped and the findings.")
@click.option("--color", metavar="COLOR", help="Of the changed cells' text: a name, RRGGBB or none. Default: red.")
@map_option
@options.encoding_option
@options.comparing_options
def configure(
    spec_path: Path,
    data: Path | None,
    acrf: Path | None,
    other: Path | None,
    columns: str | None,
    across_study: bool,
    fit_codelists: bool,
    out: Path | None,
    in_place: bool,
    report: Path | None,
    color: str | None,
    mapped: Sequence[str],
    encoding: str | None,
    as_json: bool,
    force: bool,
    fail_on_change: bool,
    study: Path | None,
    no_study: bool,
) -> None:
    """Update a spec's lengths and CRF pages, and leave the rest of the workbook as it is.

    Inside a study, what was rejected or edited in the app stays so. Without --out or --in-place, it is a dry run.
    """
    # Its modules and a spec's rows stay in use to the end, and the collector would visit them again and again.
    usual = gc.get_threshold()
    gc.set_threshold(200_000)
    click.get_current_context().call_on_close(lambda: gc.set_threshold(*usual))

    from studydesk.cli.carrying_out import carry_out
    from studydesk.cli.spec_summary import configure_lines
    from studydesk.core.spec.export.editing import colour_named
    from studydesk.core.spec.export.saving import Destination
    from studydesk.core.spec.proposing.changes import Sources
    from studydesk.core.spec.proposing.proposal import Request
    from studydesk.core.spec.workflow import WORKFLOW

    if out and in_place:
        raise click.UsageError("Give --out or --in-place, not both.")
    if not (data or acrf or other):
        raise click.UsageError("Give a source of values: --data, --acrf or --from.")
    home = options.chosen_study(study, no_study, [spec_path])
    to = Destination(out, in_place, report, colour_named(color or setting(home, "spec.color") or "red"), force)
    encoding = encoding or setting(home, "study.encoding")
    request = Request(
        spec_path,
        Sources(data, acrf, other),
        columns,
        across_study,
        encoding,
        header_names(home, mapped),
        fit_codelists,
    )
    carry_out(
        WORKFLOW, request, home, to if out or in_place or report else None, configure_lines, as_json, fail_on_change
    )


@spec.command()
@click.argument("spec_path", metavar="SPEC", type=PATH)
@click.option("--data", type=PATH, metavar="DIR", help="The datasets to conform.")
@click.option("--shells", is_flag=True, help="Write the datasets with no records.")
@click.option("--out", type=PATH, metavar="DIR", required=True, help="The folder for the transport files.")
@map_option
@options.encoding_option
@options.writing_options
def apply(
    spec_path: Path,
    data: Path | None,
    shells: bool,
    out: Path,
    mapped: Sequence[str],
    encoding: str | None,
    as_json: bool,
    force: bool,
    study: Path | None,
    no_study: bool,
) -> None:
    """Write each dataset as XPT version 5, with the spec's variables, order, labels, types and lengths.

    SPEC is a workbook or a define.xml. Each file is read back, and compared with its source, before it appears.
    If a value would be cut or a limit broken, all such problems are listed and nothing is written.
    """
    from studydesk.cli import console, spec_summary
    from studydesk.core.review.data_cuts import open_datasets
    from studydesk.core.spec.applying.apply import Nonconforming, apply_spec
    from studydesk.core.spec.export.as_json import applied_json
    from studydesk.core.spec.export.listings import how_made
    from studydesk.core.spec.reading.define import read_spec_or_define

    if bool(data) == shells:
        raise click.UsageError("Give --data or --shells, and not both.")
    home = options.chosen_study(study, no_study, [spec_path])
    encoding = encoding or setting(home, "study.encoding")
    try:
        with console.progress_bar() as progress:
            listed = read_spec_or_define(spec_path, header_names(home, mapped), progress)
            folder = open_datasets(data, home, encoding) if data else None
            applied = apply_spec(listed, folder, out, encoding=encoding, force=force, progress=progress)
    except Nonconforming as error:
        if as_json:
            console.say_json({"datasets": [], "problems": error.problems, **notices_json([])})
        raise
    if as_json:
        made = how_made(
            flags_given(shells=shells, encoding=encoding, map=" ".join(mapped)), {"Spec": listed}, None, folder
        )
        console.say_json(applied_json(applied) | {"made": dict(made)})
    else:
        console.say(spec_summary.applied_lines(applied))
    console.warn(applied.warnings)
