"""Made-up mzML with voltages, windows, ion mobility and Numpress."""

import base64
import struct
import zlib

import numpy as np

NUMPRESS = {"linear": (1002312, 1002746), "pic": (1002313, 1002747), "slof": (1002314, 1002748)}


def term(number, value="", name="made up"):
    return f'<cvParam cvRef="MS" accession="MS:{number}" name="{name}" value="{value}"/>'


def voltage(value):
    return term(1001581, value)


def mobility(value):
    return term(1002815, value)


def filter_string(text):
    return term(1000512, text)


def windows(*ranges):
    each = (f"<scanWindow>{term(1000501, low)}{term(1000500, high)}</scanWindow>" for low, high in ranges)
    return f'<scanWindowList count="{len(ranges)}">{"".join(each)}</scanWindowList>'


def half_bytes(integers):
    text = ""
    for integer in integers:
        digits = f"{int(integer) & 0xFFFFFFFF:08x}"
        rest = (digits.lstrip("f") or "f") if digits[0] == "f" else digits.lstrip("0")
        n_left_out = 8 - len(rest)
        text += f"{n_left_out + 8 * (digits[0] == 'f'):x}{rest[::-1]}"
    return bytes.fromhex(text + "0" * (len(text) % 2))


def numpressed(values, method):
    values = np.asarray(values, float)
    if method == "pic":
        return half_bytes(values.round())
    if method == "slof":
        return struct.pack(">d", 3000) + (np.log1p(values) * 3000).round().astype("<u2").tobytes()
    scaled = (values * 1e6).round().astype(np.int64)
    return struct.pack(">d", 1e6) + scaled[:2].astype("<u4").tobytes() + half_bytes(np.diff(scaled, 2))


def array(kind, values, compression="none"):
    """`compression` is none or a Numpress method, with "+zlib" for one term of both or " zlib" for two."""
    method = compression.replace("+", " ").split()[0]
    if method == "none":
        data, terms = np.asarray(values, "<f8").tobytes(), term(1000523) + term(1000576)
    else:
        data = numpressed(values, method) if not isinstance(values, bytes) else values
        terms = term(1000521) + term(NUMPRESS[method]["+" in compression], name=f"MS-Numpress {method}")
    if compression.endswith("zlib"):
        data, terms = zlib.compress(data), terms + term(1000574) * (" " in compression)
    text = base64.b64encode(data).decode()
    return f"<binaryDataArray>{terms}{term(kind)}<binary>{text}</binary></binaryDataArray>"


def spectrum(time_s, peaks=((), ()), own="", scan="", *, name="scan={}", precursor=None, **more):
    """`peaks` has rows of m/z, intensity and perhaps mobility. `own` and `scan` are further terms."""
    kinds, compressions = more.get("kinds", (1000514, 1000515, 1003006)), more.get("packed", ["none"] * 3)
    arrays = "".join(map(array, kinds, peaks, compressions))
    time = f'<cvParam accession="MS:1000016" value="{time_s}" unitAccession="UO:0000010"/>'
    level = term(1000511, 2 if precursor else 1) + term(1000128 if more.get("is_profile") else 1000127)
    selected = f"<precursor><selectedIon>{term(1000744, precursor)}</selectedIon></precursor>"
    return (
        f'<spectrum id="{name}" defaultArrayLength="{len(peaks[1])}">{level}{own}'
        f"<scanList><scan>{time}{scan}</scan></scanList>{selected if precursor else ''}"
        f"<binaryDataArrayList>{arrays}</binaryDataArrayList></spectrum>"
    )


def mzml(spectra):
    """The first spectrum is on line 3. The group "high" holds -65 V."""
    numbered = "\n".join(each.format(number) for number, each in enumerate(spectra, 1))
    return (
        f'<mzML><!-- made up --><referenceableParamGroup id="high">{voltage(-65)}</referenceableParamGroup>\n'
        f'<run><spectrumList count="{len(spectra)}">\n{numbered}\n</spectrumList></run></mzML>\n'
    ).encode()


def of_every_kind():
    """Returns a small file with voltages, windows, both layouts of mobility, and each kind of Numpress."""
    peaks = ([400.25, 400.75, 401.25, 512.5], [900, 70000, 0, 3], [0.9, 1.1, 1.0, 0.95])
    boxes = filter_string("FTMS + p NSI cv=-45.00 Full msx ms [400.00-420.00, 500.00-520.00]")
    return mzml(
        [
            spectrum(1, peaks[:2], voltage(-45), windows((400, 420), (500, 520)), packed=["linear", "pic"]),
            spectrum(2, peaks[:2], '<referenceableParamGroupRef ref="high"/>', packed=["linear", "slof"]),
            spectrum(3, peaks[:2], scan=boxes, packed=["linear+zlib", "slof+zlib"]),
            spectrum(4, peaks[:2], voltage(-45), mobility(1.1), precursor=400.25),
            spectrum(5, peaks, packed=["linear zlib", "pic+zlib", "linear"]),
            *(spectrum(6, peaks[:2], scan=mobility(each), name="frame=2 scan={}") for each in (1.1, 1.0)),
            spectrum(7, peaks[:2], term(1000129), name="function=2 process=0 scan=1"),
        ]
    )
