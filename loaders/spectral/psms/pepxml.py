"""pepXML, as search engines write it or after PeptideProphet and iProphet."""

import re

import pyarrow as pa

from ...columns.peptide_sequences import C_TERMINUS, Modification
from ...columns.sequence_mass import PROTON_DA
from ...io.files import InputFile
from ...io.xml_stream import Attributes, XmlReader
from ...report import Report
from ..options import PsmOptions
from .matches import Collector, Hit, Mark, Precursor, Traits, whole_number


def load(file: InputFile, options: PsmOptions, report: Report) -> dict[str, pa.Table]:
    """Reads a pepXML file. Returns the tables `matches` and `about`."""
    reader = _Reader(Collector(report, options))
    reader.read(file)
    return reader.collector.finish(reader.traits)


class _Reader(XmlReader):
    """Hands each spectrum's hits to the collector, and tells the engine's traits from their scores."""

    def __init__(self, collector: Collector) -> None:
        super().__init__()
        self.collector = collector
        self.traits = Traits()
        self._run = ""
        self._query: Attributes = {}
        self._hits: list[Hit] = []
        self._proteins: list[str] = []
        self._values: dict[str, str] = {}
        self._modifications: list[Modification] = []

    def start(self, name: str, attributes: Attributes) -> None:
        match name:
            case "search_score":
                self._values[attributes["name"]] = attributes["value"]
            case "search_hit":
                self._proteins, self._values = [_first_word(attributes["protein"])], {}
                self._modifications = []
                mark = Mark.REJECTED if attributes.get("is_rejected") == "1" else Mark.NONE
                rank, charge = (
                    whole_number(attributes.get("hit_rank")),
                    whole_number(self._query.get("assumed_charge")),
                )
                self._hits.append(
                    Hit(
                        self.line,
                        rank or 1,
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
                self._proteins.append(_first_word(attributes["protein"]))
            case "peptideprophet_result" | "interprophet_result":
                self._values[name.replace("_result", " probability")] = attributes["probability"]
            case "spectrum_query":
                self._query, self._hits = attributes, []
            case "msms_run_summary":
                self._run = attributes.get("base_name", "").removesuffix(".decoy")

    def _precursor(self, charge: int | None) -> Precursor:
        mass = self._query.get("precursor_neutral_mass")
        mz = str(float(mass) / charge + PROTON_DA) if mass and charge else None
        return Precursor(self._modifications, self._query.get("retention_time_sec"), 1, mz)

    def end(self, name: str, text: str) -> None:
        if name == "search_hit" and "Morpheus Score" in self._values:
            self.traits = Traits(names_one_protein=True)
        elif name == "spectrum_query":
            # After PeptideProphet or a merge, base_name may be that of the result and not of the raw file.
            named = re.fullmatch(r"(.+)\.\d+\.\d+\.\d+", self._query.get("spectrum", ""))
            run = named[1] if named else self._run
            scan = whole_number(self._query.get("start_scan"))
            if any("percolator_qvalue" in hit.values for hit in self._hits):
                # Percolator has judged each candidate as a match of its own, and Crux counts them so.
                self.traits = Traits(counts_each_row=True)
                for hit in self._hits:
                    self.collector.add(run, scan, [hit._replace(rank=1)])
            else:
                self.collector.add(run, scan, self._hits)


def _first_word(protein: str) -> str:
    return protein.strip().partition(" ")[0]
