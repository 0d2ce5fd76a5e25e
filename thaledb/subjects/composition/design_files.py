"""The key `design`, as every kind of source with samples declares it."""

from collections.abc import Sequence
from typing import Any

from ...loaders.composition import design
from ...loaders.options import ReadOptions
from ...manifest.kinds import Loader, SideFiles
from .keys import ConditionKeys


def _paths(keys: ConditionKeys) -> Sequence[str]:
    return keys.design


def _options(keys: ConditionKeys) -> ReadOptions:
    return ReadOptions(sheet=keys.design_sheet)


DESIGN: SideFiles[Any] = SideFiles(
    "design", Loader(design.load, design.LAYOUT, ReadOptions), _paths, _options
)
