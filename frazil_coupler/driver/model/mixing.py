"""Implicit vertical diffusion, which grows strong where there is much ice."""

import numpy as np

from frazil_coupler.driver.config import Mixing
from frazil_coupler.driver.model.domain import Array
from frazil_coupler.driver.model.geometry import interpolate, reciprocal

ICY = 0.2  # the w_Ih past which strong mixing sets in
STRONG_DIFFUSIVITY = 10.0  # m2/s
STRONG_REACH = 10.0  # m, above and below the icy cells
_BLOCK_COLUMNS = 8192


class _Columns:
    """Diffusion in a block of columns, (z, column).

    The tridiagonal system is for the fluxes, not the values: what one cell loses the next then gains, however
    large the diffusivity.
    """

    def __init__(self, thickness: Array, mixing: Mixing, dt: float) -> None:
        self._thickness, self._mixing, self._dt = thickness, mixing, dt
        self._per_thickness = reciprocal(thickness)
        self._usual = self._factors(np.zeros(thickness.shape, bool))

    def _factors(self, icy: np.ndarray) -> tuple[Array, Array, Array]:
        h, r = self._thickness, self._per_thickness
        bottoms = np.cumsum(h, axis=0)
        faces = bottoms[:-1]
        diffusivity = interpolate(faces, self._mixing.below_top, self._mixing.vertical)
        if icy.any():
            # How far the icy cells above a face reach down, and those below it reach up.
            down = np.maximum.accumulate(np.where(icy, bottoms + STRONG_REACH, -np.inf))[:-1]
            up = np.minimum.accumulate(np.where(icy, bottoms - h - STRONG_REACH, np.inf)[::-1])[::-1][1:]
            diffusivity[(faces <= down) | (faces >= up)] += STRONG_DIFFUSIVITY
        exchange = 2 * self._dt * diffusivity * reciprocal(h[:-1] + h[1:]) * ((h[:-1] > 0) & (h[1:] > 0))
        on_above, on_below = exchange * r[:-1], exchange * r[1:]
        for k in range(len(exchange)):
            pivot = 1 + on_below[k] + on_above[k] * (1 - on_below[k - 1] if k else 1)
            for factor in (exchange, on_above, on_below):
                factor[k] /= pivot
        return exchange, on_above, on_below

    def mix(self, fields: Array, w_Ih: Array | None, scratch: Array) -> None:
        exchange, on_above, on_below = self._usual
        if w_Ih is not None and (icy := w_Ih > ICY).any():
            exchange, on_above, on_below = self._factors(icy)
        count, nz, width = fields.shape
        # Downward flux through the top of each layer, (z, field, column); none at the top and the bed.
        flux = scratch[: (nz + 2) * count * width].reshape(nz + 2, count, width)
        flux[0] = flux[nz] = 0
        term = flux[nz + 1]
        layers = fields.swapaxes(0, 1)
        for k in range(1, nz):
            np.subtract(layers[k - 1], layers[k], out=term)
            term *= exchange[k - 1]
            np.multiply(flux[k - 1], on_above[k - 1], out=flux[k])
            flux[k] += term
        for k in reversed(range(nz)):
            if k:
                flux[k] += np.multiply(flux[k + 1], on_below[k - 1], out=term)
            np.subtract(flux[k], flux[k + 1], out=term)
            term *= self._per_thickness[k]
            layers[k] += term


class VerticalMixing:
    """Diffusion over one step for a stack of `count` fields."""

    def __init__(self, thickness: Array, mixing: Mixing, dt: float, count: int) -> None:
        nz = len(thickness)
        columns = thickness.reshape(nz, -1)
        cuts = [slice(i, i + _BLOCK_COLUMNS) for i in range(0, columns.shape[1], _BLOCK_COLUMNS)]
        self._blocks = [(cut, _Columns(columns[:, cut], mixing, dt)) for cut in cuts]
        self._scratch = np.empty((nz + 2) * count * min(columns.shape[1], _BLOCK_COLUMNS))
        self._always = any(mixing.vertical)

    def __call__(self, fields: Array, w_Ih: Array) -> None:
        """Mix contiguous fields in place."""
        icy = w_Ih.max(initial=0) > ICY
        if icy or self._always:
            columns = fields.reshape(*fields.shape[:2], -1)
            ice = w_Ih.reshape(len(w_Ih), -1)
            for cut, block in self._blocks:
                block.mix(columns[..., cut], ice[:, cut] if icy else None, self._scratch)
