"""R's serialisation parsed by rdata, which by itself makes as many objects as a file asks for."""

from collections.abc import Callable
from functools import partial
from typing import Any

from . import limits
from .limits import check_count


def parse(data: bytes) -> Any:
    """Parses serialised R data, and refuses it if it has too many objects.

    For a file that `save()` wrote, `data` is what follows its first line.
    """
    from rdata.parser import DEFAULT_ALTREP_MAP
    from rdata.parser._ascii import ParserASCII
    from rdata.parser._xdr import ParserXDR

    n_objects = 0

    def count(more: int) -> int:
        nonlocal n_objects
        n_objects += max(more, 0)
        check_count(n_objects, limits.MOST_R_OBJECTS, "R objects", "Save the MSnSet alone, with saveRDS().")
        return more

    def expand_sequence(expand: Callable[[Any], Any], state: Any) -> Any:
        count(int(state.value[0]))  # 1:1e9 is stored as three numbers
        return expand(state)

    def parse_items(*references: Any) -> list[Any]:
        return [parser.parse_R_object(*references) for _ in range(count(parser.parse_int()))]

    compact = {
        name: partial(expand_sequence, DEFAULT_ALTREP_MAP[name])
        for name in (b"compact_intseq", b"compact_realseq")
    }
    parser = (ParserXDR if data.startswith(b"X") else ParserASCII)(
        memoryview(data)[2:], expand_altrep=True, altrep_constructor_dict={**DEFAULT_ALTREP_MAP, **compact}
    )
    parser._parse_vector_value = parse_items
    parsed = parser.parse_all()
    parser.check_complete()
    return parsed
