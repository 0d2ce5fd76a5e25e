"""A table of any kind gives the same result however it was saved. All values are made up."""

import csv
import gzip
import io
import re

import pyarrow as pa
import pytest

from tests.loaders.samples import SAMPLES, parquet
from tests.support import LOADERS, Loaded
from thaledb.loaders.table.delimited import split_rows

NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d*[1-9]|\.0)?(e-?\d+)?")
# Free text, XML, FASTA,
# samples that show one way of saving, and the providers' files, which have their own test.
NO_TABLES = re.compile(r"pasted|FASTA|XML|mzIdentML|mzML|thousands|cp1252|from R|provider")
TABLES = {
    name: sample
    for name, sample in SAMPLES.items()
    if isinstance(sample.content, str) and not NO_TABLES.search(name)
}


def rows_of(sample):
    rows = split_rows(sample.content, None)
    return rows.head(len(rows))


def saved(rows, separator, **dialect):
    csv.writer(text := io.StringIO(), delimiter=separator, **dialect).writerows(rows)
    return text.getvalue()


def with_decimal_commas(rows):
    return [
        [cell.replace(".", ",") if NUMBER.fullmatch(cell.lstrip("<> ")) else cell for cell in row]
        for row in rows
    ]


def has_data(row):
    return any(re.search(r"AT\dG|^[a-z]+:\w", cell) for cell in row)


def with_header(change, rows):
    return rows if has_data(rows[0]) else [list(map(change, rows[0])), *rows[1:]]


def as_parquet(rows):
    """With numbers stored as such. A table with no plain header gets numbered columns."""
    width = max(map(len, rows))
    has_header = len(set(rows[0]) - {""}) == width and not has_data(rows[0])
    header, *body = rows if has_header else [list(map(str, range(width))), *rows]
    columns = []
    for cells in zip(*((row + [""] * width)[:width] for row in body), strict=True):
        is_numeric = all(NUMBER.fullmatch(cell) for cell in cells if cell)
        columns.append([(float(cell) if is_numeric else cell) if cell else None for cell in cells])
    return parquet(pa.table(columns, header))


WAYS = {
    "UTF-16": lambda rows: saved(rows, "\t").encode("utf-16"),
    "UTF-8 with a mark, packed": lambda rows: gzip.compress(saved(rows, "\t").encode("utf-8-sig")),
    "commas": lambda rows: saved(rows, ","),
    "all quoted": lambda rows: saved(rows, ",", quoting=csv.QUOTE_ALL),
    "semicolons and decimal commas": lambda rows: saved(with_decimal_commas(rows), ";"),
    "capitals": lambda rows: saved(with_header(str.upper, rows), "\t"),
    "small letters": lambda rows: saved(with_header(str.lower, rows), "\t"),
    "Parquet": as_parquet,
}


def result(sample, content):
    tables = Loaded(sample.kind, content, sample.name, **sample.options).tables
    return {
        name: [str({key: row[key] for key in row if key != "line"}).lower() for row in found.to_pylist()]
        for name, found in tables.items()
    }


def test_every_kind_has_a_table():
    assert {sample.kind for sample in TABLES.values()} == set(LOADERS) - {"fasta"}


@pytest.mark.parametrize("name", TABLES)
def test_the_same_result(name):
    sample = TABLES[name]
    rows, expected = rows_of(sample), result(sample, sample.content)
    for way, save in WAYS.items():
        assert result(sample, save(rows)) == expected, way
