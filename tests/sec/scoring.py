"""Learning the score again from a store's inputs, altered, without a rebuild."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa

from thaledb.engine.analysis_tasks import analysis_tasks
from thaledb.loaders.report import Report
from thaledb.store import open_store
from thaledb.subjects.registry import project
from thaledb.subjects.sec.score_analysis import SCORES


class Scoring(NamedTuple):
    inputs: dict

    @classmethod
    def of(cls, store):
        with open_store(store) as connection:
            [task] = analysis_tasks(connection, SCORES, project().models.makers["scored_protein"].queries)
        return cls(dict(task.keywords))

    def with_inputs(self, **changes):
        return Scoring(self.inputs | changes)

    def without_markers(self):
        return self.with_inputs(markers=self.inputs["markers"][:0])

    def with_markers_shuffled(self, seed=1):
        markers = self.inputs["markers"].to_pandas()
        markers["compartment"] = np.random.default_rng(seed).permutation(markers.compartment)
        return self.with_inputs(markers=pa.Table.from_pandas(markers))

    def with_names_shuffled(self, except_for=(), seed=1):
        """Deals the profiles of each run to other proteins of that run."""
        profiles, random = self.inputs["profiles"], np.random.default_rng(seed)
        rows = profiles.select(["run", "protein_id"]).to_pandas()
        is_scored = rows.protein_id.isin(self.inputs["proteins"]["protein_id"].to_pylist())
        names = rows.protein_id.to_numpy(object, copy=True)
        for _, run in rows[is_scored & ~rows.protein_id.isin(except_for)].groupby("run"):
            names[run.index] = random.permutation(names[run.index])
        shuffled = profiles.drop_columns("protein_id").append_column("protein_id", [names])
        return self.with_inputs(profiles=shuffled)

    def tables(self, report=None):
        tables = SCORES.compute(report or Report(), **self.inputs)
        return {name: table.to_pandas() for name, table in tables.items()}
