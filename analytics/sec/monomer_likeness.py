"""How nearly each protein of a run elutes as a monomer would, judged without a calibration."""

import numpy as np

from ..arrays import Floats

_QUANTILE = 0.85  # complexes elute before their monomers, so the monomers are the late edge of the apexes
_WIDTH = 0.06  # of a run's length: how far before that edge a monomer's apex may be
_ROUNDS = 30
_LEAST_RESIDUAL = 0.1


def monomer_likeness(profiles: Floats, log_masses: Floats) -> Floats:
    """Returns 1 for an apex at or after the monomers of that mass, and towards 0 the earlier it is.

    The monomers' line is a quantile regression of the apex on the log mass, by reweighted least squares.
    """
    apexes = profiles.argmax(axis=1)
    design = np.column_stack([log_masses - log_masses.mean(), np.ones(len(apexes))])
    weights = np.ones(len(apexes))
    for _ in range(_ROUNDS):
        line = np.linalg.lstsq((design.T * weights) @ design, (design.T * weights) @ apexes, rcond=1e-9)[0]
        lateness = apexes - design @ line
        weights = np.where(lateness > 0, _QUANTILE, 1 - _QUANTILE) / np.maximum(
            abs(lateness), _LEAST_RESIDUAL
        )
    return np.asarray(np.exp(-0.5 * (np.minimum(lateness, 0) / (_WIDTH * profiles.shape[1])) ** 2))
