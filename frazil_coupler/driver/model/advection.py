"""Monotone, second-order advection along one axis, with explicit diffusion.

The flux is Lax-Wendroff's, on slopes under the monotonized central limiter. A sweep along one axis alone
squeezes or stretches the cells, so it divides by the thickness that it leaves; the last sweep restores it.

Whole-domain NumPy temporaries would stream through main memory, which ranks share. So a sweep works on blocks
that fit a core's own cache, each flattened, so that every operation is one contiguous loop.
"""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np

from frazil_coupler.driver.model.domain import Array
from frazil_coupler.driver.model.geometry import reciprocal, shifted

_BLOCK_CELLS = 16000


def _cuts(shape: tuple[int, ...], axis: int) -> Iterator[tuple[slice, ...]]:
    """Blocks of about equal size that span one axis, and are as long as may be along the last."""
    room = _BLOCK_CELLS // max(shape[axis], 1)
    ranges = [[slice(None)] for _ in shape]
    for other in reversed(range(len(shape))):
        if other != axis:
            n = shape[other]
            count = -(-n // max(room, 1))
            ranges[other] = [slice(part * n // count, (part + 1) * n // count) for part in range(count)]
            room //= max(n, 1)
    return product(*ranges)


class _Block:
    """Whole lines of cells along the sweep. Face values are of the face after each cell."""

    def __init__(self, axis: int, thickness: Array, flow: Array, exchange: Array, after: Array) -> None:
        self.shape = thickness.shape
        self.stride = s = math.prod(self.shape[axis + 1 :])  # from a cell to the next, once flattened
        beyond = shifted(thickness, axis, +1)
        forward, backward = np.maximum(flow, 0), np.minimum(flow, 0)
        self.is_open = ((thickness > 0) & (beyond > 0)).astype(float).ravel()[:-s]
        self.flow = flow.flatten()[:-s]
        self.on_jump = (backward - exchange).ravel()[:-s]
        self.on_slope_before = (forward * (1 - forward * reciprocal(thickness))).ravel()[:-s]
        self.on_slope_after = (backward * (1 + backward * reciprocal(beyond))).ravel()[:-s]
        self.per_thickness = [reciprocal(h).ravel() for h in after]


class Sweep:
    """One axis's part of a step. `flow` and `exchange` are in m a step, through the face after each cell.

    `after` stacks the thicknesses that the sweep leaves, one for each order that the sweeps are taken in.
    """

    def __init__(self, axis: int, thickness: Array, flow: Array, exchange: Array, after: Array) -> None:
        self.axis = axis
        self._blocks = [
            (where, _Block(axis, thickness[where], flow[where], exchange[where], after[:, *where]))
            for where in _cuts(thickness.shape, axis)
        ]
        longest = max((block.flow.size + 2 * block.stride for _, block in self._blocks), default=0)
        self._scratch = np.zeros((6, longest))

    def __call__(self, fields: Array, order: int) -> None:
        """Advance a stack of fields in place. Their halos along the axis must be fresh."""
        for where, block in self._blocks:
            s, n = block.stride, block.flow.size + block.stride
            q, half_slope, low, high, zero = self._scratch[:5, :n]
            # Face values stand between a row of zeros at each end, so that every cell has two faces.
            padded = self._scratch[5, : n + s]
            padded[:s] = padded[n:] = 0
            jump_before, jump, jump_after = padded[:n], padded[s:n], padded[s:]
            flux, term = low[:-s], high[:-s]
            cells = q.reshape(block.shape)
            for field in fields:
                cells[...] = field[where]
                np.subtract(q[s:], q[:-s], out=jump)
                jump *= block.is_open

                np.maximum(jump_before, jump_after, out=low)
                np.minimum(low, zero, out=low)
                np.minimum(jump_before, jump_after, out=high)
                np.maximum(high, zero, out=high)
                np.add(jump_before, jump_after, out=half_slope)
                half_slope *= 0.25
                np.maximum(half_slope, low, out=half_slope)
                np.minimum(half_slope, high, out=half_slope)

                # The flux, less the flow times the value before the face: a uniform field stays so exactly.
                np.multiply(jump, block.on_jump, out=flux)
                flux += np.multiply(half_slope[:-s], block.on_slope_before, out=term)
                flux -= np.multiply(half_slope[s:], block.on_slope_after, out=term)

                change = half_slope
                change[:s] = 0
                np.subtract(flux, np.multiply(jump, block.flow, out=term), out=change[s:])
                change[:-s] -= flux
                change *= block.per_thickness[order]
                q += change
                field[where] = cells
