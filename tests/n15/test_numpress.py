"""Numpress arrays, and what else the reader takes from made-up mzML."""

import pytest

from tests.n15.made_up_mzml import mobility, mzml, numpressed, of_every_kind, spectrum
from thaledb.loaders.errors import InputError
from thaledb.loaders.io import limits
from thaledb.loaders.io.files import InputFile
from thaledb.loaders.n15 import spectra
from thaledb.loaders.n15.spectra import numpress


@pytest.fixture
def surveys(tmp_path):
    def read(content):
        (path := tmp_path / "made_up.mzML").write_bytes(content)
        return list(spectra.surveys(InputFile(path)))

    return read


def test_what_the_reference_implementation_encodes():
    """The bytes are those that pynumpress 0.1.5 gives for these made-up values."""
    mz, counts = [300.25, 300.5, 300.75, 301.0001, 950.125, 950.126, 420], [0, 1, 15, 16, 70000, 2e9, 0]
    linear = bytes.fromhex("412e8480000000009073e5112044e9118646003b0da6204c72f49d0867e660e0")
    assert numpress.linear(linear, 7).tolist() == mz
    assert numpress.pic(bytes.fromhex("8717f6013071110004953778"), 7).tolist() == counts
    slof = bytes.fromhex("40a770000000000000001f087e203421bd82f9fa0000")
    assert numpress.slof(slof, 7) == pytest.approx(counts, rel=4e-4)


@pytest.mark.parametrize(
    "packed", [["linear", "pic"], ["linear+zlib", "slof+zlib"], ["linear zlib", "pic zlib"]]
)
def test_short_arrays_and_large_counts(surveys, packed):
    peaks = [([], []), ([4000.5], [3e9]), ([300, 301, 302, 302.999999], [0, 15, 16, 0])]
    for found, (mz, intensity) in zip(
        surveys(mzml([spectrum(1, each, packed=packed) for each in peaks])), peaks, strict=True
    ):
        assert (found.mz.tolist(), found.intensity) == (mz, pytest.approx(intensity, rel=2e-4))


def test_a_file_of_every_kind(surveys):
    found = surveys(of_every_kind())
    assert [(each.time_s, each.voltage, len(each.windows)) for each in found] == [
        (1, -45, 2),
        (2, -65, 1),
        (3, -45, 2),
        (5, 0, 1),
        (6, 0, 1),
    ]
    assert [each.mobility.tolist() for each in found[3:]] == [[0.9, 1.1, 1.0, 0.95], [1.1, 1.0] * 4]


@pytest.mark.parametrize(
    ("mz", "packed", "message"),
    [
        (numpressed([300, 400, 700], "linear")[:-1], "linear", "cut short"),
        (numpressed([300, 400, 700], "linear")[:14], "linear+zlib", "cut short"),
        (numpressed([300, 400, 700], "slof")[:-1], "slof", "cut short"),
        (numpressed([300, 400], "linear"), "linear", "2 m/z and 3 intensities"),
        (bytes(8) + b"\1" * 6, "slof", "0 as its scale"),
        (b"\0\1" + b"\xff" * 12, "slof", "no numbers"),
        (b"\x88" * 30, "pic", "more points than the limit of 50"),
        (b"\x88" * 3000, "pic+zlib", "more points than the limit of 50"),
    ],
    ids=lambda _: "",
)
@pytest.mark.filterwarnings("error")
def test_damaged_arrays(surveys, monkeypatch, mz, packed, message):
    monkeypatch.setattr(limits, "MOST_SPECTRUM_POINTS", 50)
    with pytest.raises(InputError, match=message) as raised:
        surveys(mzml([spectrum(1), spectrum(2, (mz, [1, 2, 3]), packed=[packed, "none"])]))
    assert raised.value.line == 4


def test_a_frame_is_held_to_the_limit_and_to_its_mobilities(surveys, monkeypatch):
    monkeypatch.setattr(limits, "MOST_SPECTRUM_POINTS", 3)
    with pytest.raises(InputError, match=r"line 4: .*rest of its frame, it has more points than the limit"):
        surveys(mzml([spectrum(1, ([1, 2], [1, 2]), scan=mobility(each)) for each in (1, 2)]))
    with pytest.raises(InputError, match=r"line 3: .*1 mobilities, but should have 2"):
        surveys(mzml([spectrum(1, ([1, 2], [1, 2], [1]))]))
