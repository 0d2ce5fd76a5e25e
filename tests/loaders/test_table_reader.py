"""However a table was saved, it gives the clean table's numbers or an error that names the cause."""

import bz2
import csv
import gzip
import io
import lzma
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import Loaded, locus, table, workbook
from thaledb.loaders.errors import InputError

HEADER = ["Protein", "leaf", "racine é"]
ROWS = [["AT1G01010.1", 1200, 2.5], ["AT1G01020.1", 3, 0], ["AT1G01030.1", 7, 4]]
CLEAN = table([HEADER, *ROWS], ",")
EXPECTED = {
    "leaf": {"AT1G01010.1": 1200, "AT1G01020.1": 3, "AT1G01030.1": 7},
    "racine é": {"AT1G01010.1": 2.5, "AT1G01030.1": 4},
}
SEMICOLONS = CLEAN.replace(",", ";")


def zipped(**members):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def with_disagreeing_zip_dates(book):
    """As Proteome Discoverer writes workbooks."""
    changed = bytearray(book)
    for entry in zipfile.ZipFile(io.BytesIO(book)).infolist():
        changed[entry.header_offset + 10] ^= 1
    return bytes(changed)


SAME = {
    "clean": CLEAN,
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman")
    },
    "decomposed accents": CLEAN.replace("é", "e\u0301"),
    "a stray byte in UTF-8": b"Export \xa9 lab\n" + CLEAN.encode(),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "doubled cr": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": SEMICOLONS,
    "bars": CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace("racine é", '"racine é"').replace(",", "   "),
    "spaces after separators": CLEAN.replace(",", ", "),
    "quoted": table([[f'"{cell}"' for cell in row] for row in (HEADER, *ROWS)], ","),
    "Excel's separator line": "sep=;\n" + SEMICOLONS,
    "decimal comma": SEMICOLONS.replace("2.5", "2,5"),
    "quoted decimal comma": CLEAN.replace("2.5", '"2,5"'),
    "thousands points": SEMICOLONS.replace("2.5", "2,5").replace("1200", "1.200"),
    "thousands commas": CLEAN.replace("1200", '"1,200"'),
    "thousands spaces": SEMICOLONS.replace("1200", "1\u00a0200"),
    "exponents": CLEAN.replace("1200", "1.2E+03"),
    "title rows": "Table S1, spectral counts\nExported,2020-01-01\n\n" + CLEAN,
    "a title that starts with a locus": "AT1G01010 pull-down,,\n" + CLEAN,
    "title over semicolons": "Table S1, counts, all\n" + SEMICOLONS.replace("2.5", "2,5"),
    "comments": "# a comment\n" + CLEAN.replace("AT1G01020", "#AT1G09990,5,5\nAT1G01020"),
    "commented header": "#" + CLEAN,
    "code fence": f"```csv\n{CLEAN}```\n",
    "blank rows": "\n" + CLEAN.replace("\n", "\n\n  \n,,\n"),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "total row": CLEAN + "Total,1210,6.5\n",
    "total column": table([[*HEADER, "Total"], *([*row, row[1] + row[2]] for row in ROWS)]),
    "footnote": CLEAN + "* counted twice,,\n",
    "units row": table([HEADER, ["", "spectra", "spectra"], *ROWS]),
    "group row": table([["", "Tissue", ""], HEADER, *ROWS]),
    "repeated header": table([HEADER, ROWS[0], HEADER, *ROWS[1:]]),
    "columns reversed": table(row[::-1] for row in (HEADER, *ROWS)),
    "unknown header of identifiers": CLEAN.replace("Protein", "Eiweiss"),
    "blank header of identifiers": CLEAN.replace("Protein", ""),
    "R's row names": table([HEADER[1:], *ROWS]),
    "R's row numbers": table([HEADER, *([number, *row] for number, row in enumerate(ROWS, 1))]),
    "pandas' index": table([["", *HEADER], *([number, *row] for number, row in enumerate(ROWS))]),
    "other columns": table([[*HEADER, "Description", "MW [kDa]"], *([*row, '5" tube', 40] for row in ROWS)]),
    "stray quotes in tabs": table(
        [[*HEADER, "note"], [*ROWS[0], '"open'], [*ROWS[1], "x"], [*ROWS[2], 'shut"']]
    ),
    "a cell of two lines": table([[*HEADER, "note"], *([*row, '"one,\ntwo"'] for row in ROWS)], ","),
    "short row": CLEAN.replace(",3,0", ",3"),
    **{
        f"missing as {word}": CLEAN.replace(",3,0", f",3,{word}")
        for word in ("", "NA", "n/a", "NaN", "-", "#N/A", "#DIV/0!", "NULL", "n.d.")
    },
    "gzip": gzip.compress(CLEAN.encode()),
    "bzip2": bz2.compress(CLEAN.encode()),
    "xz": lzma.compress(CLEAN.encode()),
    "zip": zipped(**{"counts.csv": CLEAN, "__MACOSX/._counts.csv": "x"}),
    "workbook": workbook(counts=[HEADER, *ROWS]),
    "workbook with a title": workbook(counts=[["Table S1"], [], *([None, *row] for row in (HEADER, *ROWS))]),
    "workbook with a legend": workbook(legend=[["About these counts"]], counts=[HEADER, *ROWS], empty=[]),
    "workbook with numbers as text": workbook(counts=[HEADER, ["AT1G01010.1", "1200", "2,5"], *ROWS[1:]]),
    "workbook in gzip": gzip.compress(workbook(counts=[HEADER, *ROWS])),
    "workbook with odd zip headers": with_disagreeing_zip_dates(workbook(counts=[HEADER, *ROWS])),
}


@pytest.mark.parametrize("variant", SAME)
def test_gives_the_clean_result(variant):
    assert Loaded("counts", SAME[variant]).counts() == EXPECTED


WHOLE = CLEAN.replace("2.5", "2")
REFUSED = {
    "not a number": (CLEAN.replace(",3,", ',"1,2e5,3",'), 3, '"1,2e5,3" is not a number'),
    "infinity": (CLEAN.replace(",3,", ",inf,"), 3, '"inf" is not a number'),
    "overflow": (CLEAN.replace(",3,", ",1e999,"), 3, '"1e999" is not a number'),
    "negative": (CLEAN.replace(",3,", ",-3,"), 3, '"-3" is negative'),
    "a comma that could be either": (WHOLE.replace("1200", '"1,200"'), 2, "could be 1200 or a decimal"),
    "a point that could be either": (WHOLE.replace("1200", "1.200"), 2, "could be 1200 or a decimal"),
    "the same as a workbook's text": (workbook(s=[HEADER, ["AT1G01010", "1.200", 2.5]]), 2, "could be 1200"),
    "both decimal marks": (SEMICOLONS.replace(";7;", ";7,5;"), 4, 'where the decimal mark is "."'),
    "unquoted decimal comma": (CLEAN.replace("2.5", "2,5"), 2, "this row has 4 cells"),
    "the same before trailing separators": (CLEAN.replace("\n", ",\n").replace("2.5", "2,5"), 2, "5 cells"),
    "symbol over text": (
        table([["gene", "a"], ["GAPDH", "<1"], ["ACTB", 2], ["TP53", 3]]),
        2,
        '"<1" is not a',
    ),
    "absurd": (CLEAN.replace(",3,", ",1e308,"), 3, "too large"),
    "side by side": (
        table([["id", "a", "id", "b"], [locus(1), 1, locus(2), 2]]),
        1,
        "name different proteins",
    ),
    "unclosed quote": (CLEAN.replace("AT1G01020", '"AT1G01020'), 3, "quotation mark"),
    "no names for the samples": (table(ROWS), 1, "no header is recognised"),
    "header or data": (table([["Eiweiss", 15], ["AT1G01010", 3], ["AT1G01020", 4]]), 1, "header or data"),
    "header only": (table([HEADER]), 1, "no rows of data"),
    "empty": ("\n \n", None, "empty"),
    "web page": ("<!DOCTYPE html>\n<html>404</html>", 1, "web page"),
    "binary": (CLEAN.replace("AT1G01020", "\0"), 3, "binary data"),
    "cut gzip": (gzip.compress(CLEAN.encode())[:-12], None, "cut short"),
    "cut workbook": (workbook(s=[HEADER, *ROWS])[:-200], None, "cut short"),
    "two sheets": (workbook(a=[HEADER, *ROWS], b=[HEADER, *ROWS]), None, 'the sheets "a", "b"'),
}


@pytest.mark.parametrize("variant", REFUSED)
def test_refuses_with_line_and_cause(variant):
    content, line, cause = REFUSED[variant]
    with pytest.raises(InputError) as raised:
        Loaded("counts", content)
    assert (raised.value.line, cause in raised.value.cause) == (line, True), raised.value


@pytest.mark.parametrize(("decimal", "expected"), [(".", 1200), (",", 1.2)])
def test_decimal_settles_a_doubt(decimal, expected):
    loaded = Loaded("counts", "id;leaf\nAT1G01010;1,200\n", decimal=decimal)
    assert loaded.counts() == {"leaf": {"AT1G01010": expected}}


def test_a_stored_number_keeps_its_point_under_a_decimal_comma():
    book = workbook(s=[["id", "leaf"], ["AT1G01010", 1.234], ["AT1G01020", "2,5"]])
    assert Loaded("counts", book, decimal=",").counts() == {"leaf": {"AT1G01010": 1.234, "AT1G01020": 2.5}}


@pytest.mark.parametrize("sheet", ["second", "SECOND", 2])
def test_sheet_choice(sheet):
    book = workbook(first=[["id", "a"], ["AT1G01010", 1]], second=[HEADER, *ROWS])
    assert Loaded("counts", book, sheet=sheet).counts() == EXPECTED


def test_encoding_can_be_stated_and_a_guess_is_reported():
    content = "id,kořen\nAT1G01010,1\n".encode("cp1250")
    assert list(Loaded("counts", content, encoding="cp1250").counts()) == ["kořen"]
    assert "set `encoding`" in Loaded("counts", content).notes("warning")


@pytest.mark.parametrize(
    ("upper", "lower"),
    [
        (["Protein", "leaf", "", "root", ""], ["", 1, 2, 1, 2]),
        (["", "leaf", "", "root", ""], ["Protein", 1, 2, 1, 2]),
        (["Protein", "leaf", "leaf", "root", "root"], ["", 1, 2, 1, 2]),
    ],
)
def test_two_header_rows_are_joined(upper, lower):
    rows = [upper, lower, [locus(1), 5, 6, 7, 8], [locus(2), 0, 0, 0, 0], [locus(3), 0, 0, 0, 0]]
    expected = {"leaf 1": 5, "leaf 2": 6, "root 1": 7, "root 2": 8}
    for loaded in (Loaded("counts", table(rows)), Loaded("counts", workbook(s=rows), header=[1, 2])):
        assert {name: counts[locus(1)] for name, counts in loaded.counts().items()} == expected


@pytest.mark.parametrize("first", ["", "Protein"])
def test_numeric_headers(first):
    loaded = Loaded("counts", table([[first, 15, 16], [locus(1), 1, 2], [locus(2), 3, 4]]))
    assert loaded.counts() == {"15": {locus(1): 1, locus(2): 3}, "16": {locus(1): 2, locus(2): 4}}


def test_repeated_headers_stay_apart():
    loaded = Loaded("counts", table([["id", "leaf", "leaf"], [locus(1), 1, 2]]))
    assert loaded.counts() == {"leaf": {locus(1): 1}, "leaf (2)": {locus(1): 2}}
    assert "leaf (2)" in loaded.notes("warning")


@pytest.mark.parametrize("names", [(locus(1), locus(2)), ("YAL001C", "YAL002W"), ("CON__TRYP1", locus(2))])
def test_without_a_header_the_first_row_is_data(names):
    loaded = Loaded(
        "counts", table(zip(names, (5, 6), strict=True)), name="leaf.tsv", contaminant_prefixes=[]
    )
    assert loaded.counts() == {"leaf": dict(zip(names, (5, 6), strict=True))}


def test_groups_do_not_make_the_semicolon_a_separator():
    loaded = Loaded("counts", "id,leaf\nAT1G01010;AT1G01020,5\nAT1G01030;AT1G01040,6\n")
    assert loaded.counts() == {"leaf": {"AT1G01010;AT1G01020": 5, "AT1G01030;AT1G01040": 6}}


LARGE = [["Protein", "leaf", "note"], *([locus(number), number, "x"] for number in range(1, 1001))]


@pytest.mark.parametrize(
    "odd_line",
    ["", ",,", "  ", "# comment,,", f'{locus(2000)},0,"a,b"', f'{locus(2000)},0,"a\nb"', locus(2000)],
)
def test_line_numbers_hold_in_a_large_file(odd_line):
    text = table(LARGE[:600], ",") + odd_line + "\n" + table(LARGE[600:], ",")
    found = Loaded("counts", text).rows("input_count", "line", "identifier", "spectral_count")
    shift = odd_line.count("\n") + 1
    assert found == [
        (number + 1 + shift * (number >= 600), locus(number), number) for number in range(1, 1001)
    ]


def test_a_fault_late_in_a_large_file_is_found():
    with pytest.raises(InputError, match='line 901, column "leaf": "nine" is not a number'):
        Loaded("counts", table(LARGE).replace("\t900\t", "\tnine\t"))


@given(
    counts=st.lists(st.integers(1, 10**8).map(lambda hundredths: hundredths / 100), min_size=1, max_size=8),
    note=st.text(st.sampled_from('ab ,;"\té'), max_size=8),
    separator=st.sampled_from(",;\t"),
    mark=st.sampled_from(".,"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    repeats=st.sampled_from([1, 320]),
)
def test_what_a_csv_writer_wrote_is_read_back(counts, note, separator, mark, quoting, encoding, repeats):
    expected = {locus(number): count for number, count in enumerate(counts * repeats)}
    rows = [(name, f"{count:.2f}".replace(".", mark), f"n{note}") for name, count in expected.items()]
    csv.writer(text := io.StringIO(), delimiter=separator, quoting=quoting).writerows(
        [("id", "leaf", "note"), *rows]
    )
    assert Loaded("counts", text.getvalue().encode(encoding)).counts() == {"leaf": expected}
