"""A spatial map as AnnData, with a protein for each observation and a fraction for each variable."""

from pathlib import Path
from typing import TYPE_CHECKING

from ..engine.package_files import read_query
from ..errors import ThaledbError
from ..store import is_simulated

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_EMBEDDINGS = {"X_pca": ["pc1", "pc2", "pc3"], "X_lda": ["ld1", "ld2"]}


def write_anndata(store: "DuckDBPyConnection", dataset: str, path: Path) -> None:
    """Writes a spatial map as an .h5ad file, with its PCA, LDA and QSep where it has them."""
    import numpy as np
    import pandas as pd

    try:
        import anndata
    except ImportError:
        raise ThaledbError("This needs the anndata package: install thaledb[anndata].") from None

    def frame(query: str) -> pd.DataFrame:
        return store.execute(query, [dataset]).df()

    def index(names: list[str]) -> pd.Index:
        """Makes an index of unique names, of a type that every version of anndata writes."""
        return anndata.utils.make_index_unique(pd.Index(names, dtype=object))

    proteins = frame(read_query("spatial", "anndata_proteins"))
    for column in proteins.columns.difference(["is_marker", "probability"]):
        texts = proteins[column].astype(object)
        proteins[column] = pd.Categorical(texts, pd.Index(texts.dropna().unique(), dtype=object))
    proteins.index = index(proteins["identifier"].tolist())
    profiles = store.execute(
        "select profile from spatial_profile where dataset = ? order by row_number", [dataset]
    )
    values = np.array([profile for (profile,) in profiles.fetchall()], np.float64)
    fractions = frame("select header from spatial_fraction where dataset = $1 order by fraction_number")
    data = anndata.AnnData(values, obs=proteins, var=pd.DataFrame(index=index(fractions["header"].tolist())))

    scores = frame("from spatial_protein where dataset = $1 order by row_number")
    for name, columns in _EMBEDDINGS.items():
        if (axes := scores[columns].dropna(axis="columns")).shape[1]:
            data.obsm[name] = axes.to_numpy(np.float64)
    qsep = frame("from qsep where dataset = $1")
    if len(qsep):
        matrices = {
            name: qsep.pivot(index="reference", columns="other", values=name)
            for name in ("raw", "normalised")
        }
        classes = np.array(matrices["raw"].index, object)
        data.uns["qsep"] = {
            "classes": classes,
            **{name: each.to_numpy(np.float64) for name, each in matrices.items()},
        }
    data.uns["thaledb"] = {"dataset": dataset, "simulated": is_simulated(store)}
    data.write_h5ad(path)
