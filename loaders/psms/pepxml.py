"""pepXML, as search engines write it or after PeptideProphet and iProphet."""

import re

import pyarrow as pa

from ..files import InputFile
from ..options import PsmOptions
from ..report import Report
from .matches import Collector, Hit, Mark, Traits, whole_number
from .xml_stream import Attributes, XmlReader


def load(file: InputFile, options: PsmOptions, report: Report) -> dict[str, pa.Table]:
    reader = _Reader(Collector(report, options))
    reader.read(file)
    return reader.collector.finish(reader.traits)


class _Reader(XmlReader):
    def __init__(self, collector: Collector) -> None:
        super().__init__()
        self.collector = collector
        self.traits = Traits()
        self._run = ""
        self._query: Attributes = {}
        self._hits: list[Hit] = []
        self._proteins: list[str] = []
        self._values: dict[str, str] = {}

    def start(self, name: str, attributes: Attributes) -> None:
        match name:
            case "search_score":
                self._values[attributes["name"]] = attributes["value"]
            case "search_hit":
                self._proteins, self._values = [_first_word(attributes["protein"])], {}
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
                    )
                )
            case "alternative_protein":
                self._proteins.append(_first_word(attributes["protein"]))
            case "peptideprophet_result" | "interprophet_result":
                self._values[name.replace("_result", " probability")] = attributes["probability"]
            case "spectrum_query":
                self._query, self._hits = attributes, []
            case "msms_run_summary":
                self._run = attributes.get("base_name", "").removesuffix(".decoy")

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
