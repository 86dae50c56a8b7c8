"""Sums without rounding. Every float64 is a whole number of 2**-1074, and Python's integers are unbounded."""

import numpy as np

ONE = 1 << 1074
_PIECE = 1 << 16  # terms at a time: their halves of 27 bits add up exactly in float64


def total(values: np.ndarray) -> int:
    """The sum of finite values, in units of 2**-1074."""
    result = 0
    for piece in np.nditer(
        values, ["external_loop", "buffered", "zerosize_ok"], op_dtypes=[np.float64], buffersize=_PIECE
    ):
        fraction, exponent = np.frexp(piece)
        low, high = np.modf(fraction * 2.0**26)
        bins = exponent + 1073
        highs, lows = np.bincount(bins, high), np.bincount(bins, low * 2.0**27)
        for k in np.flatnonzero((highs != 0) | (lows != 0)).tolist():
            result += (((int(highs[k]) << 27) + int(lows[k])) << k) >> 52
    return result
