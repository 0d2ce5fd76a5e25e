"""The run, scan and charge in what engines call a spectrum."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from typing import NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

_FORMS = (
    r"^(?P<run>.+)_SII_\d+_\d+_(?P<scan>\d{1,15})_(?P<charge>\d{1,3})_\d+$",  # msgf2pin
    r"^(?P<run>.+)\.(?P<scan>\d{1,15})\.\d+\.(?P<charge>\d{1,3})(?:_\d+)?$",
    r"^(?P<run>.+)_(?P<scan>\d{1,15})_(?P<charge>\d{1,3})_\d+$",
)
_RUN_IN_TITLE = (
    r"""\bFile: ?\\?"?(?P<run>[^",]+?\.(?i:raw|d|wiff2?|mzml|mgf))\b""",  # msconvert, Proteome Discoverer
    r"^mzspec:[^:]*:(?P<run>.+):(?:scan|index|nativeId):",  # a universal spectrum identifier
    r"^(?P<run>[^:\s][^:]*?)\.\d{1,15}\.\d{1,15}\.\d{0,2}(?:\.\d+)?(?:\.dta)?(?:$|\s)",
    r"^(?P<run>F\d+):\d+$",  # PEAKS
)
# Waters numbers the scans of each function from 1, so there a scan does not name a spectrum.
_SCAN = (
    r"^(?:controller\w+=\d+ )*(?:(?:scan|index|scanId|spectrum|query)=)?(?P<scan>\d{1,15})(?:-\d+|[.,]0+)?$"
)
_ROLE_WORDS = re.compile(r"(?i)[._-]?(?<![a-z])(targets?|decoys?|psms|pout)(?![a-z])")


class NameParts(NamedTuple):
    """The parts of spectrum names, as text, with an entry in each array for each name."""

    run: pa.Array
    scan: pa.Array
    charge: pa.Array


def parse_names(names: pa.Array) -> NameParts:
    """Splits spectrum names into run, scan and charge. All three are null for a name of no known form."""
    pieces = pc.split_pattern(names, ".", max_splits=3, reverse=True)
    # The commonest form is worth a quick way: patterns with groups take a second for each million names.
    if pc.all(pc.equal(pc.list_value_length(pieces), 4)).as_py():
        run, scan, _, charge = (pc.list_element(pieces, index) for index in range(4))
        if _are_whole(scan, 15) and _are_whole(charge, 3):
            return NameParts(run, scan, charge)
    found = pc.extract_regex(names, _FORMS[0])
    for form in _FORMS[1:]:
        found = pc.coalesce(found, pc.extract_regex(names, form)) if found.null_count else found
    return NameParts(*(pc.struct_field(found, name) for name in NameParts._fields))


def runs_in_titles(titles: pa.Array) -> pa.Array:
    """Returns the run that each title of a spectrum names, or null."""
    return pc.coalesce(*(pc.struct_field(pc.extract_regex(titles, form), "run") for form in _RUN_IN_TITLE))


def whole_numbers(cells: pa.Array, digits: int = 15) -> pa.Array:
    """Reads cells as whole numbers, also from a spectrum's identifier such as `scan=7`.

    The result is null where a cell has no such number.
    """
    if not _are_whole(cells, digits):
        cells = pc.struct_field(pc.extract_regex(cells, _SCAN.replace("15", str(digits))), "scan")
    return cells.cast(pa.int64())


def scan_in(identifier: str) -> int | None:
    """Returns the scan number in a spectrum's identifier or name, or None."""
    found = re.match(_SCAN, identifier) or re.match(_FORMS[1], identifier)
    return int(found["scan"]) if found else None


def run_of_file(stem: str) -> str:
    """Returns the run's name for a file that is one run.

    Words like "target" and "decoy" are removed, so that the files of its targets and its decoys give the same
    name.
    """
    return _ROLE_WORDS.sub("", stem).strip("._-") or stem


def located_runs(locations: Mapping[str, str], file_run: str) -> dict[str, str]:
    """Names the runs of mzIdentML or mzTab by their ids. Those with no location of their own stay apart."""
    counts = Counter(locations.values())

    def name(run_id: str, location: str) -> str:
        if not location:
            return file_run if len(locations) == 1 else f"{file_run} {run_id}"
        return location if counts[location] == 1 else f"{run_id}/" + re.split(r"[/\\]", location)[-1]

    return {run_id: name(run_id, location) for run_id, location in locations.items()}


def with_runs_renamed(matches: pa.Table, rename: Callable[[list[str]], list[str]]) -> pa.Table:
    """Returns the matches with other names for their runs, which `rename` makes from all the present ones."""
    runs = matches["run"].unify_dictionaries()
    if not len(runs):
        return matches
    old = runs.chunk(0).dictionary
    new = pa.array(rename(old.to_pylist()), old.type).dictionary_encode()
    chunks = [
        pa.DictionaryArray.from_arrays(new.indices.take(each.indices), new.dictionary) for each in runs.chunks
    ]
    return matches.set_column(matches.column_names.index("run"), "run", pa.chunked_array(chunks))


def without_rank(run: str) -> str:
    """Removes what MSFragger adds to a run's name for each rank of chimeric matches."""
    return re.sub(r"(?<=.)_rank\d\d?$", "", run)


def crux_run(run: str, file_run: str) -> str:
    """Replaces Crux's stand-in for a run's name with one made from the file's run. Other names stay.

    Crux calls its first input file target_0 or decoy_0, whatever the search.
    """
    if not (found := re.fullmatch(r"(?:target|decoy)_(\d+)", run)):
        return run
    return file_run if found[1] == "0" else f"{file_run}_{found[1]}"


def holds_decoys(file_name: str) -> bool:
    """Tells whether a file's name says that it holds only decoys."""
    name = re.sub(r"(?i)targets?[._-]?(and[._-]?)?decoys?", "", file_name)
    words = re.findall(r"(?i)(?<![a-z])(target|decoy)s?(?![a-z])", name)
    return bool(words) and words[-1].lower() == "decoy"


def _are_whole(cells: pa.Array, digits: int) -> bool:
    is_whole = pc.and_(pc.ascii_is_decimal(cells), pc.less_equal(pc.binary_length(cells), digits))
    return bool(pc.all(is_whole, min_count=0).as_py())
