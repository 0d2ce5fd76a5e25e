"""Protein groups that explain all peptides with few proteins."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence


def parsimonious_groups(
    proteins_of_sets: Sequence[Collection[str]], n_peptides: Sequence[int]
) -> list[list[str]]:
    """Chooses protein groups that together explain all peptides, by greedy set cover.

    The peptides come in sets: `proteins_of_sets` has the proteins that contain each set, and `n_peptides` its
    size.

    Proteins with the very same peptides are one group. The group that explains the most peptides not yet
    explained is taken first; of equals, the one with more in all, then the first by name. At the end, groups
    that later ones have made needless go.
    """
    sets_of: dict[str, list[int]] = defaultdict(list)
    for index, proteins in enumerate(proteins_of_sets):
        for protein in proteins:
            sets_of[protein].append(index)
    groups: dict[tuple[int, ...], list[str]] = defaultdict(list)
    for protein in sorted(sets_of):
        groups[tuple(sets_of[protein])].append(protein)

    n_groups: Counter[int] = Counter()

    def gain(sets: tuple[int, ...]) -> int:
        return sum(n_peptides[index] for index in sets if not n_groups[index])

    queue = [(-gain(sets), -gain(sets), members, sets) for sets, members in groups.items()]
    heapq.heapify(queue)
    chosen = []
    while queue:
        queued_gain, total, members, sets = heapq.heappop(queue)
        if (current_gain := gain(sets)) == -queued_gain:
            chosen.append(sets)
            n_groups.update(sets)
        elif current_gain:
            heapq.heappush(queue, (-current_gain, total, members, sets))

    kept = []
    for sets in reversed(chosen):
        if all(n_groups[index] > 1 for index in sets):
            n_groups.subtract(sets)
        else:
            kept.append(groups[sets])
    return sorted(kept)
