"""pepXML, as search engines write it or after PeptideProphet and iProphet."""

import re
from collections import Counter

import pyarrow as pa

from ...columns.peptide_sequences import C_TERMINUS, Modification
from ...columns.search_headers import is_psm_q_value
from ...columns.sequence_mass import PROTON_DA
from ...identifiers import bare_name
from ...io.files import InputFile
from ...io.xml_stream import Attributes, XmlReader
from ...report import Report
from ..options import PsmOptions
from .hits import Collector, Hit, Precursor, Spectrum
from .matches import Mark, Traits, whole_number
from .spectrum_names import run_of_file, with_runs_renamed, without_rank

_NAME = re.compile(r"(.+)\.(\d{1,15})\.\d+\.\d+")


def load(file: InputFile, options: PsmOptions, report: Report) -> dict[str, pa.Table]:
    """Reads a pepXML file. Returns the tables `matches` and `about`."""
    reader = _Reader(Collector(report, options), run_of_file(file.stem))
    reader.read(file)
    tables = reader.collector.finish(reader.traits)
    return tables | {"matches": with_runs_renamed(tables["matches"], reader.run_names)}


class _Reader(XmlReader):
    """Hands each spectrum's hits to the collector, and tells the engine's traits from their scores."""

    def __init__(self, collector: Collector, file_run: str) -> None:
        super().__init__()
        self.collector = collector
        self.traits = Traits()
        self._file_run = self._base_name = file_run
        self._joins_engines = self._is_in_hit = False
        self._n_queries: Counter[tuple[str, str | None]] = Counter()
        self._query: Attributes = {}
        self._hits: list[Hit] = []
        self._proteins: list[str] = []
        self._values: dict[str, str] = {}
        self._modifications: list[Modification] = []

    def start(self, name: str, attributes: Attributes) -> None:
        match name:
            case "search_score":
                self._values[attributes["name"]] = attributes["value"]
            case "parameter" if self._is_in_hit and is_psm_q_value(attributes.get("name", "")):
                self._values[attributes["name"]] = attributes.get("value", "")
            case "percolator_result":
                self._values |= {f"Percolator {key}": value for key, value in attributes.items()}
            case "search_hit":
                self._proteins, self._values = [bare_name(attributes["protein"])], {}
                self._modifications, self._is_in_hit = [], True
                mark = Mark.REJECTED if attributes.get("is_rejected") == "1" else Mark.NONE
                rank, charge = (
                    whole_number(attributes.get("hit_rank")),
                    whole_number(self._query.get("assumed_charge")),
                )
                self._hits.append(
                    Hit(
                        self.line,
                        rank,
                        attributes["peptide"],
                        self._proteins,
                        self._values,
                        mark,
                        charge,
                        self._precursor(charge),
                    )
                )
            case "modification_info":
                ends = {"mod_nterm_mass": 0, "mod_cterm_mass": C_TERMINUS}
                self._modifications += [(ends[key], attributes[key]) for key in ends if key in attributes]
            case "mod_aminoacid_mass":
                self._modifications.append((whole_number(attributes["position"]), attributes["mass"]))
            case "alternative_protein":
                self._proteins.append(bare_name(attributes["protein"]))
            case "peptideprophet_result" | "interprophet_result":
                self._values[name.replace("_result", " probability")] = attributes["probability"]
                self._joins_engines |= name == "interprophet_result"
            case "spectrum_query":
                self._query, self._hits = attributes, []
            case "msms_run_summary":
                self._base_name = attributes.get("base_name", "").removesuffix(".decoy") or self._file_run
                self._n_queries.clear()

    def _precursor(self, charge: int | None) -> Precursor:
        mass = self._query.get("precursor_neutral_mass")
        mz = str(float(mass) / charge + PROTON_DA) if mass and charge else None
        return Precursor(self._modifications, self._query.get("retention_time_sec"), 1, mz)

    def end(self, name: str, text: str) -> None:
        if name == "search_hit":
            self._is_in_hit = False
            if "Morpheus Score" in self._values:
                self.traits = Traits(names_one_protein=True)
        elif name == "spectrum_query":
            spectrum = self._spectrum()
            if any("percolator_qvalue" in hit.values for hit in self._hits):
                # Percolator has judged each candidate as a match of its own, and Crux counts them so.
                self.traits = Traits(counts_each_row=True)
                for hit in self._hits:
                    self.collector.add(spectrum, [hit._replace(rank=1)])
            else:
                self.collector.add(spectrum, self._hits)

    def _spectrum(self) -> Spectrum:
        """Identifies the present query's spectrum, which it shares only with queries in other charges."""
        query = self._query
        title, scan = query.get("spectrum", ""), whole_number(query.get("start_scan")) or None
        named, run = _NAME.fullmatch(title), ""
        if (
            named and int(named[2]) == (scan or int(named[2])) and not title.startswith("Locus:")
        ):  # not Sciex's
            run, title = without_rank(named[1]), named[2].lstrip("0")
        identity = f"{title} {scan} {query.get('spectrumNativeID', '')} {query.get('retention_time_sec', '')}"
        # With no scan number, nothing says that two charges are of one spectrum.
        self._n_queries[key := (f"{run} {identity}", query.get("assumed_charge") if scan else None)] += 1
        return Spectrum(f"{self._base_name}\n{run}", scan, f"{identity} {self._n_queries[key]}")

    def run_names(self, runs: list[str]) -> list[str]:
        """Names each run by its spectra, or by its `base_name` if they give no name or that of another run.

        After PeptideProphet or a merge, `base_name` may be that of the result and not of the raw file.
        """
        pairs = [run.rpartition("\n")[::2] for run in runs]
        bases = Counter(named for _, named in {(without_rank(base), named) for base, named in pairs})
        n_names = Counter(base for base, _ in pairs)

        def run_name(base: str, named: str) -> str:
            if named and (bases[named] == 1 or self._joins_engines):
                return named
            return f"{base}/{named}" if named and n_names[base] > 1 else without_rank(base)

        return [run_name(*pair) for pair in pairs]
