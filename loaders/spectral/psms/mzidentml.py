"""mzIdentML 1.1 and later."""

from collections import defaultdict
from urllib.parse import unquote

import pyarrow as pa

from ...columns.peptide_sequences import Modification, signed
from ...identifiers import bare_name
from ...io.files import InputFile
from ...io.xml_stream import Attributes, XmlReader
from ...report import Report
from ..options import PsmOptions
from .hits import Collector, Hit, Precursor, Spectrum
from .matches import Mark, Traits, whole_number
from .protein_tables import protein_rows
from .spectrum_names import located_runs, run_of_file, scan_in

_TRUE = ("true", "1")
_TIMES = ("scan start time", "retention time", "retention time(s)")
_UNITS_S = {"UO:0000010": 1, "UO:0000031": 60}


def load(file: InputFile, options: PsmOptions, report: Report) -> dict[str, pa.Table]:
    """Reads an mzIdentML file. Returns the tables `matches`, `about` and `proteins`."""
    reader = _Reader(Collector(report, options), run_of_file(file.stem))
    reader.read(file)
    return reader.collector.finish(Traits()) | {"proteins": reader.proteins()}


class _Reader(XmlReader):
    """Gathers the proteins and peptides of the file, and hands each spectrum's hits to the collector."""

    def __init__(self, collector: Collector, file_run: str) -> None:
        super().__init__()
        self.collector = collector
        self._accessions: dict[str, str] = {}
        self._lengths: dict[str, int | None] = {}
        self._sequences: dict[str, str] = {}
        self._peptides: dict[str, str] = {}
        self._evidence: dict[str, tuple[str, str, bool]] = {}
        self._file_run = file_run
        self._locations: dict[str, str] = {}
        self._runs: dict[str, str] = {}
        self._id = ""
        self._result: Attributes = {}
        self._scan: int | None = None
        self._hits: list[Hit] = []
        self._item: Attributes | None = None
        self._item_line = 0
        self._item_evidence: list[tuple[str, str, bool]] = []
        self._values: dict[str, str] = {}
        self._modifications: dict[str, list[Modification]] = defaultdict(list)
        self._modification: Attributes | None = None
        self._time: Attributes = {}

    def proteins(self) -> pa.Table:
        """Returns the proteins whose length or sequence the file gives."""
        # Tide writes the peptide in place of the protein.
        peptides = set(self._peptides.values())
        rows = [
            (accession, len(self._sequences.get(key, "")) or self._lengths[key], self._sequences.get(key))
            for key, accession in self._accessions.items()
            if self._sequences.get(key) not in peptides
        ]
        return protein_rows([row for row in rows if row[1]])

    def start(self, name: str, attributes: Attributes) -> None:
        match name:
            case "cvParam" | "userParam":
                if attributes.get("name") in _TIMES:
                    self._time = attributes
                elif self._modification is not None:
                    self._modification = {"name": attributes["name"], **self._modification}
                if self._item is not None:
                    self._values[attributes["name"]] = attributes.get("value", "")
                elif attributes.get("name") == "scan number(s)":
                    self._scan = scan_in(attributes.get("value", ""))
            case "Modification":
                self._modification = attributes
            case "PeptideEvidenceRef":
                self._item_evidence.append(self._evidence[attributes["peptideEvidence_ref"]])
            case "SpectrumIdentificationItem":
                self._item, self._item_line, self._item_evidence, self._values = attributes, self.line, [], {}
            case "SpectrumIdentificationResult":
                self._result, self._scan, self._hits = attributes, scan_in(attributes["spectrumID"]), []
                self._time = {}
            case "PeptideEvidence":
                accession = self._accessions[attributes["dBSequence_ref"]]
                is_decoy = attributes.get("isDecoy") in _TRUE
                self._evidence[attributes["id"]] = (accession, attributes["peptide_ref"], is_decoy)
            case "Peptide":
                self._id = attributes["id"]
            case "DBSequence":
                self._id = attributes["id"]
                self._accessions[self._id] = bare_name(attributes["accession"])
                self._lengths[self._id] = whole_number(attributes.get("length"))
            case "SpectraData":
                self._locations[attributes["id"]] = unquote(
                    attributes.get("location") or attributes.get("name", "")
                )

    def end(self, name: str, text: str) -> None:
        match name:
            case "SpectrumIdentificationItem" if self._item is not None:
                self._hits.append(self._hit(self._item))
                self._item = None
            case "SpectrumIdentificationResult":
                rt, unit_s = self._time.get("value"), _UNITS_S.get(self._time.get("unitAccession", ""))
                hits = [
                    hit._replace(precursor=hit.precursor._replace(rt=rt, rt_unit_s=unit_s))
                    for hit in self._hits
                ]
                if len(self._runs) < len(self._locations):
                    self._runs = located_runs(self._locations, self._file_run)
                run = self._runs[self._result["spectraData_ref"]]
                self.collector.add(Spectrum(run, self._scan, self._result["spectrumID"]), hits)
            case "Modification" if (found := self._modification) is not None:
                shift = signed(
                    found.get("monoisotopicMassDelta") or found.get("name", "unknown modification")
                )
                self._modifications[self._id].append((whole_number(found.get("location")), shift))
                self._modification = None
            case "PeptideSequence":
                self._peptides[self._id] = text.strip()
            case "Seq" if residues := "".join(text.split()).upper().rstrip("*"):
                self._sequences[self._id] = residues

    def _hit(self, item: Attributes) -> Hit:
        evidence = self._item_evidence
        targets = [accession for accession, _, is_decoy in evidence if not is_decoy]
        peptide = item.get("peptide_ref") or evidence[0][1]
        mark = Mark.NONE if item.get("passThreshold", "true") in _TRUE else Mark.REJECTED
        return Hit(
            self._item_line,
            whole_number(item.get("rank")),
            self._peptides[peptide],
            targets or [accession for accession, *_ in evidence],
            self._values,
            Mark.DECOY if evidence and not targets else mark,
            whole_number(item.get("chargeState")),
            Precursor(self._modifications.get(peptide, ()), mz=item.get("experimentalMassToCharge")),
        )
