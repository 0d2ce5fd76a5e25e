"""What only Parquet files have. All values are made up."""

import gzip

import pandas as pd
import pyarrow as pa
import pytest

from tests.loaders.samples import NESTED_PARQUET, parquet
from tests.support import Loaded, locus

A, B = locus(1), locus(2)


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"leaf": [5, 7], "root": [1, 2]}, index=[A, B]),
        pd.DataFrame({"leaf": [5, 7], "root": [1, 2]}, index=pd.Index([A, B], name="protein")),
        pd.DataFrame({"id": [A, "x", "y", B], "leaf": [5, 0, 0, 7], "root": [1, 0, 0, 2]}).iloc[[3, 0]],
        pd.DataFrame({"id": pd.Categorical([A, B]), "leaf": [5.0, 7.0], "root": pd.array([1, 2], "Int8")}),
    ],
    ids=["row names", "named row names", "row numbers", "types"],
)
def test_as_pandas_saves_it(frame):
    assert Loaded("counts", frame.to_parquet()).counts() == {"leaf": {A: 5, B: 7}, "root": {A: 1, B: 2}}


def test_lists_records_flags_and_single_precision():
    found = Loaded("psms", NESTED_PARQUET).rows("matches", "proteins", "q_value", "mark")
    assert found == [(f"{A};{B}", 0.05, 0), (B, 0.5, 1)]


def test_scores_within_records_are_named():
    cells = {"sequence": ["AAMK"], "other_scores": [[{"name": "qvalue", "value": 0.4}]]}
    assert 'within "other_scores" cannot be read' in Loaded("psms", parquet(pa.table(cells))).notes("warning")


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_list_is_named_after_its_file(pack):
    loaded = Loaded("list", pack(parquet(pa.table({"hits": [A, B]}))), "leaf.parquet")
    assert loaded.rows("input_sample", "name") + loaded.rows("input_count", "identifier") == [
        ("leaf",),
        (A,),
        (B,),
    ]
