"""Protein groups that explain all peptides with few proteins."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence


def parsimonious_groups(holders: Sequence[Collection[str]], n_peptides: Sequence[int]) -> list[list[str]]:
    """`holders` are the proteins of each set of peptides, and `n_peptides` its size.

    Proteins with the very same peptides are one group. The group that explains the most peptides not yet
    explained is taken first; of equals, the one with more in all, then the first by name. At the end, groups
    that later ones have made needless go.
    """
    sets_of: dict[str, list[int]] = defaultdict(list)
    for index, proteins in enumerate(holders):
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
        claimed, total, members, sets = heapq.heappop(queue)
        if (now := gain(sets)) == -claimed:
            chosen.append(sets)
            n_groups.update(sets)
        elif now:
            heapq.heappush(queue, (-now, total, members, sets))

    kept = []
    for sets in reversed(chosen):
        if all(n_groups[index] > 1 for index in sets):
            n_groups.subtract(sets)
        else:
            kept.append(groups[sets])
    return sorted(kept)
