"""Small tables for tests, from lists of records."""

from studydesk.core.data.compare import compare_data
from studydesk.core.data.model import NOWHERE
from studydesk.core.data.options import Options
from studydesk.core.data.reading.table import Part, Table
from studydesk.core.formats.datasets.columns import Variable, column_of


def table(name, records, like=()):
    columns = {}
    for variable in (records or like)[0]:
        numeric = any(isinstance(record[variable], int | float) for record in records or like)
        columns[variable] = column_of(Variable(variable, numeric=numeric), [record[variable] for record in records])
    variables = {key: column.variable for key, column in columns.items()}
    return Table([Part(name, len(records), variables, dict.fromkeys(columns, frozenset({"type"})))], columns)


def records(names, *rows):
    return [dict(zip(names.split(), row, strict=True)) for row in rows]


def compared(old, new, **options):
    """Each side maps names to lists of records."""
    sides = [
        {name: table(name, own, other.get(name, ())) for name, own in side.items()}
        for side, other in ((old, new), (new, old))
    ]
    return compare_data(*sides, Options(**options))


def one(name, old, new, **options):
    return compared({name: old}, {name: new}, **options).datasets[name]


def counts(result):
    return len(result.removed), len(result.added), {name: len(places) for name, places in result.cells.items()}


def old_record(result, number):
    """What became of the older side's record of this number, from 1."""
    later = dict(zip(result.pairs.old.tolist(), result.pairs.new.tolist(), strict=True))
    return result.change_of(number - 1, later.get(number - 1, NOWHERE))


def new_record(result, number):
    earlier = dict(zip(result.pairs.new.tolist(), result.pairs.old.tolist(), strict=True))
    return result.change_of(earlier.get(number - 1, NOWHERE), number - 1)
