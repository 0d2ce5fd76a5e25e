"""What differs between two builds, and which sources it can have come through."""

from .change import Change, Store
from .facts import changed_facts
from .results import changed_results
from .row_differences import changed_rows

__all__ = ["Change", "changed_rows", "compare"]


def compare(old: Store, new: Store) -> list[Change]:
    """Lists what differs between two builds: first in their manifests and files, then in their results."""
    facts = list(changed_facts(old, new))
    return facts + list(changed_results(old, new, facts))
