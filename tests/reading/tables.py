"""Small tables and rows, for testing one of the reader's rules at a time."""

import numpy as np

from urncore.reading.cells.arrow import texts
from urncore.reading.cells.labels import to_labels
from urncore.reading.columns.survey import Survey
from urncore.reading.formats.in_memory import column_table
from urncore.reading.instruments.catalogue import Catalogue
from urncore.reading.options import SeriesOptions


def array(*values):
    return np.array(values, float)


def column_of(cells):
    return [texts([str(cell) for cell in cells])]


def labels_of(cells):
    return to_labels(column_of(cells)[0])


def table_of(columns):
    """From a dict of columns by name, or from a list of them for a table without a header."""
    if isinstance(columns, dict):
        return column_table(list(columns), [column_of(cells) for cells in columns.values()], "A table")
    return column_table([""] * len(columns), [column_of(cells) for cells in columns], "A table")


def survey_of(columns):
    return Survey(table_of(columns))


def catalogue_of(columns, **options):
    return Catalogue(table_of(columns), SeriesOptions(**options))


def rows_of(columns, **options):
    """The table's rows as they are loaded, before any stage has run."""
    catalogue = catalogue_of(columns, **options)
    return catalogue._load(catalogue.table, catalogue._columns(*catalogue._chosen_instrument()))


def days(n, start="2021-01-04", step=1):
    return np.datetime64(start) + step * np.arange(n)


def walk(n, level=100, seed=0, step=0.1):
    return (level + step * np.random.default_rng(seed).standard_normal(n).cumsum()).round(3)


def sizes(n, seed=0):
    return np.random.default_rng(seed).geometric(0.01, n)


def scatter(n, seed=0):
    return np.random.default_rng(seed).standard_normal(n).round(3)


def marked(count, among, mark=True, other=False):
    """`among` values, of which `count` evenly spread ones are `mark`."""
    return np.where(np.arange(among) * count % among < count, mark, other)


def guesses(series):
    return [guess.code for guess in series.reading.guesses]
