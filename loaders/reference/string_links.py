"""STRING's networks, of which only the physical one is about binding."""

from ..table import Table

_FUNCTIONAL_CHANNELS = (
    *("neighborhood", "fusion", "cooccurence", "coexpression", "neighborhood_on_chromosome", "gene_fusion"),
    *("phylogenetic_cooccurrence", "nscore", "fscore", "pscore", "ascore"),
)
_ADVICE = "For binding, use STRING's protein.physical.links, or the physical subnetwork on its website."


def is_string(table: Table) -> bool:
    """Tells whether the table comes from the STRING database."""
    return bool(table.named(["combined_score", "stringId_A", "item_id_a"]))


def note_network(table: Table, file_name: str) -> None:
    """Warns if the pairs are STRING's functional associations, and notes it where the file does not tell."""
    if not is_string(table) or table.named(["item_id_a"]):
        return
    name = file_name.lower()
    channels = table.named(_FUNCTIONAL_CHANNELS)
    is_download = bool(table.named(["protein1"]))
    # The website and the API write every channel for either network.
    has_functional = any(is_download or table.matches(column, "[1-9]").any() for column in channels)
    is_physical = "physical" in name or (is_download and not channels and table.named(["textmining"]))
    if (has_functional and (is_download or not is_physical)) or ("protein.links" in name and not is_physical):
        table.report.warn(
            "These are STRING's functional associations, such as shared expression or mentions in one paper: "
            f"many of the pairs do not bind. {_ADVICE}"
        )
    elif not is_physical:
        table.report.info(
            "The file does not say whether these are STRING's functional associations, many of which are not "
            f"binding, or its physical links. {_ADVICE}"
        )
