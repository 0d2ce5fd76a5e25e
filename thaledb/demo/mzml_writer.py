"""Writing simulated spectra as mzML."""

import base64
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ..analytics.arrays import Floats
from .folder import MARK

_START = """<?xml version="1.0" encoding="utf-8"?><!-- {mark} -->
<mzML xmlns="http://psi.hupo.org/ms/mzml" version="1.1.0">
<cvList count="2">
<cv id="MS" fullName="PSI-MS" version="4.1.79" URI="psi-ms.obo"/>
<cv id="UO" fullName="Unit Ontology" URI="uo.obo"/>
</cvList>
<run id="simulated" defaultInstrumentConfigurationRef="simulated">
<spectrumList count="{count}" defaultDataProcessingRef="simulated">
"""
_SPECTRUM = """<spectrum index="{index}" id="scan={number}" defaultArrayLength="{length}">
{level}{kind}<scanList count="1"><scan>
<cvParam cvRef="MS" accession="MS:1000016" name="scan start time" value="{minutes:.6f}" \
unitCvRef="UO" unitAccession="UO:0000031" unitName="minute"/>
</scan></scanList>
{precursor}<binaryDataArrayList count="2">
{arrays}</binaryDataArrayList>
</spectrum>
"""
_PRECURSOR = """<precursorList count="1"><precursor><selectedIonList count="1"><selectedIon>
{}</selectedIon></selectedIonList></precursor></precursorList>
"""


class Scan(NamedTuple):
    """One spectrum: a survey scan, unless it has a precursor."""

    time_s: float
    mz: Floats
    intensity: Floats
    is_profile: bool = False
    precursor_mz: float | None = None
    """Of a fragment spectrum."""


def write_mzml(path: Path, scans: Iterable[Scan], count: int) -> None:
    """Writes the scans as an mzML file. `count` is their number, which the file states before them."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8") as file:
        file.write(_START.format(mark=MARK, count=count))
        file.writelines(_spectrum(index, scan) for index, scan in enumerate(scans))
        file.write("</spectrumList>\n</run>\n</mzML>\n")


def _spectrum(index: int, scan: Scan) -> str:
    is_survey = scan.precursor_mz is None
    return _SPECTRUM.format(
        index=index,
        number=index + 1,
        length=len(scan.mz),
        level=_term(511, "ms level", 1 if is_survey else 2),
        kind=_term(128, "profile spectrum") if scan.is_profile else _term(127, "centroid spectrum"),
        minutes=scan.time_s / 60,
        precursor="" if is_survey else _PRECURSOR.format(_term(744, "selected ion m/z", scan.precursor_mz)),
        arrays=_array(scan.mz.astype("<f8").tobytes(), _term(514, "m/z array") + _term(523, "64-bit float"))
        + _array(
            scan.intensity.astype("<f4").tobytes(), _term(515, "intensity array") + _term(521, "32-bit float")
        ),
    )


def _term(number: int, name: str, value: object = "") -> str:
    return f'<cvParam cvRef="MS" accession="MS:1000{number}" name="{name}" value="{value}"/>\n'


def _array(data: bytes, terms: str) -> str:
    text = base64.b64encode(zlib.compress(data, 1)).decode()
    terms += _term(574, "zlib compression")
    return (
        f'<binaryDataArray encodedLength="{len(text)}">\n{terms}<binary>{text}</binary>\n</binaryDataArray>\n'
    )
