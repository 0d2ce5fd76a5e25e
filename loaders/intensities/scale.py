"""Telling logarithms from linear values, and making them linear."""

import numpy as np

from ..columns.quantities import looks_like_logarithms
from ..columns.sample_names import logarithm_in
from ..errors import InputError, counted, quoted
from ..report import Report
from ..table.numbers import Floats
from ..table.rows import Mask
from .matrix import Matrix
from .options import Scale

TMT_INTEGRATOR = "TMT-Integrator's table"
BASES = {"log2": 2, "log10": 10, "ln": np.e}
_HIGHEST_LOG2, _HIGHEST_LOG10, _HIGHEST_VALUE = 50, 13, 1e30
_SKEW_OF_AMOUNTS, _FEWEST_FOR_A_SKEW = 1.5, 20
_FAR_FROM_ZERO, _USUAL_COUNT = 2, 50


def linear_values(matrix: Matrix, stated: Scale | None, report: Report) -> tuple[Floats, Scale]:
    """Returns the linear intensities, with NaN where missing, and the scale that the file has them on."""
    values = matrix.values
    present = values[np.isfinite(values) & (values != 0)]
    if not len(present):
        raise InputError(f"every value of its {matrix.quantity} is zero or missing.", int(matrix.lines[0]))
    scale = stated or _scale_of(matrix, present, report)
    if scale == "linear":
        _refuse(matrix, values < 0, "is negative. If these are logarithms, set `scale`.")
        _warn_of_other_numbers(present, report)
        return np.where(values > 0, values, np.nan), scale
    too_far = np.abs(values) > np.log(_HIGHEST_VALUE) / np.log(BASES[scale])
    _refuse(
        matrix, too_far, f"is too large for a {scale}. Is that a sample, and is the table on another `scale`?"
    )
    if (is_zero := filled_in_zeros(values)).any():
        zeros = counted(int(is_zero.sum()), "zero")
        report.warn(
            f"{zeros} among the logarithms read as missing.", int(matrix.lines[is_zero.any(axis=1)][0])
        )
        values = np.where(is_zero, np.nan, values)
    return BASES[scale] ** values, scale


def filled_in_zeros(logarithms: Floats) -> Mask:
    """Tells which values are a 0 that stands for no value, as it does where the others lie far from 0."""
    others = logarithms[np.isfinite(logarithms) & (logarithms != 0)]
    is_far = len(others) > 0 and np.quantile(others, 0.01) > _FAR_FROM_ZERO
    return np.asarray((logarithms == 0) & is_far)


def _scale_of(matrix: Matrix, present: Floats, report: Report) -> Scale:
    """Tells the scale from the headers and the values. Warns of a guess, and asks where it cannot guess."""
    low, high = present.min(), present.max()
    if np.quantile(present, 0.99) > _HIGHEST_LOG2:
        return "linear"
    said = {logarithm_in(header) for header in matrix.headers} | {logarithm_in(matrix.quantity)}
    if len(said - {None}) == 1:
        return "log2" if "log2" in said else "log10"
    between = f"The values lie between {low:.3g} and {high:.3g}"
    # A few proteins make up most of any sample, so amounts have a mean far above their median.
    is_skewed = len(present) >= _FEWEST_FOR_A_SKEW and present.mean() > _SKEW_OF_AMOUNTS * np.median(present)
    if low > 0 and (is_skewed or high > _HIGHEST_LOG2):
        report.warn(
            f"{between}, and were read as linear, by their spread. Set `scale` to confirm or change that."
        )
        return "linear"
    if low < 0 or (high > _HIGHEST_LOG10 and (present % 1 > 0).any()):
        if matrix.layout != TMT_INTEGRATOR:
            report.warn(
                f'{between}, and were read as log2. Set `scale` to "log2", "log10" or "ln" to say so.'
            )
        return "log2"
    raise InputError(
        f'{between.lower()}, and could be logarithms or not. Set `scale` to "linear", "log2", "log10" or '
        '"ln".',
        int(matrix.lines[0]),
    )


def _warn_of_other_numbers(present: Floats, report: Report) -> None:
    if not (present % 1 > 0).any() and np.median(present) < _USUAL_COUNT:
        report.warn('The values are small whole numbers. If they count spectra, use kind = "counts".')
    elif looks_like_logarithms(present):
        report.warn("The values were read as linear, but look like logarithms. If they are, mend `scale`.")


def _refuse(matrix: Matrix, is_bad: Mask, cause: str) -> None:
    if is_bad.any():
        row, sample = np.argwhere(is_bad)[0]
        value = f"{matrix.values[row, sample]:g} in {quoted(matrix.headers[sample])}"
        raise InputError(f"{value} {cause}", int(matrix.lines[row]))
