"""What a place in a run means: its apparent mass, and whether that can be trusted."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from ...analytics.arrays import Floats, Mask
from ..arrow_columns import with_nulls

_WILDEST_LOG = 300  # the product of two such masses is still a number


@dataclass(frozen=True)
class MassScale:
    """A run's calibration, the range of its standards and its void volume. What it lacks is None."""

    slope: float | None
    intercept: float | None
    lightest_standard: float | None
    heaviest_standard: float | None
    heavy_end: str
    void_fraction: int | None

    def masses(self, fractions: Floats) -> Floats:
        """Returns the apparent masses in daltons, which are NaN without a calibration or with a wild one."""
        if self.slope is None or self.intercept is None:
            return np.full(len(fractions), np.nan)
        logs = (fractions - self.intercept) / self.slope
        return np.exp(np.where(np.abs(logs) < _WILDEST_LOG, logs, np.nan))

    def towards_light_end(self, fractions: Floats) -> Floats:
        """Returns numbers that rise from the heavy end to the light one."""
        return fractions if self.heavy_end == "first" else -fractions

    def in_void(self, fractions: Floats, step: float) -> Mask:
        """Tells which places round to a fraction of the void volume."""
        if self.void_fraction is None:
            return np.zeros(len(fractions), np.bool_)
        return self.towards_light_end(fractions - self.void_fraction) < step / 2

    def columns(self, fractions: Floats, step: float) -> dict[str, pa.Array]:
        """Makes the columns apparent_mass_da, is_void and is_extrapolated for peaks at these places."""
        masses, is_outside = self.masses(fractions), pa.nulls(len(fractions), pa.bool_())
        if self.lightest_standard and self.heaviest_standard:
            is_outside = pa.array((masses < self.lightest_standard) | (masses > self.heaviest_standard))
        return {
            "apparent_mass_da": with_nulls(masses),
            "is_void": pa.array(self.in_void(fractions, step)),
            "is_extrapolated": is_outside,
        }
