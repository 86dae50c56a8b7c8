"""CF's ragged arrays: many profiles end to end along one dimension, told apart by counts or by an index."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray

from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf.variable import Variable

Index = NDArray[np.int64]  # places along a dimension, with -1 for none
Step = Callable[[Index], Index]


@dataclass(frozen=True)
class Link:
    """The way from the samples to another dimension."""

    steps: tuple[Step, ...]
    through: tuple[Variable, ...]  # the counts and indices that lead there
    is_shared: bool  # do many samples lead to one place, as they do to their profile or station?

    def follow(self, samples: slice) -> Index:
        index = np.arange(samples.start, samples.stop)
        for step in self.steps:
            index = np.where(index < 0, -1, step(np.maximum(index, 0)))
        return index


class _Rows:
    """A contiguous ragged array, by its variable of counts."""

    def __init__(self, counts: Variable, lengths: dict[str, int]) -> None:
        self.variable, self.samples = counts, counts.text("sample_dimension")
        self._length = lengths[self.samples]

    @cached_property
    def counts(self) -> Index:
        counts = np.nan_to_num(self.variable.read(())).clip(0)
        if counts.sum() > self._length:
            raise FrazilError(
                f"{self.variable} counts {counts.sum():,.0f} values, but `{self.samples}` has only "
                f"{self._length:,}. The file was cut without its counts: use the whole file."
            )
        return counts.astype(np.int64)

    @cached_property
    def _starts(self) -> Index:
        return np.cumsum(self.counts) - self.counts

    def row(self, samples: Index) -> Index:
        rows = np.searchsorted(self._starts, samples, side="right") - 1
        return np.where(samples < self.counts.sum(), rows, -1)

    def across(self, other: "_Rows", samples: Index) -> Index:
        """The same samples in another array of these rows. Rows of different lengths cannot be paired."""
        rows = self.row(samples)
        paired = (rows >= 0) & (other.counts[rows] == self.counts[rows])
        return np.where(paired, samples - self._starts[rows] + other._starts[rows], -1)


def _indexed(index: Variable, length: int, samples: Index) -> Index:
    first = int(samples.min())
    values = index.read((slice(first, int(samples.max()) + 1),))[samples - first]
    if (values >= length).any():
        raise FrazilError(
            f"{index} reaches {np.nanmax(values):.0f}, but `{index.text('instance_dimension')}` has only "
            f"{length} places. Make it count from 0, as CF asks."
        )
    return np.where(values >= 0, values, -1).astype(np.int64)


def links(variables: list[Variable], dimension: str) -> dict[str, Link]:
    """The other dimensions that a dimension of samples leads to, among the variables of one file."""
    lengths = {name: size for v in variables for name, size in v.sizes.items() if size}
    lists = [v for v in variables if len(v.shape) == 1 and v.shape[0]]
    arrays = [_Rows(v, lengths) for v in lists if v.text("sample_dimension") in lengths]

    def above(name: str) -> Iterator[tuple[str, Step, Variable]]:
        yield from ((a.variable.dimensions[0], a.row, a.variable) for a in arrays if a.samples == name)
        for index in lists:
            if index.dimensions == (name,) and (upper := index.text("instance_dimension")) in lengths:
                yield upper, partial(_indexed, index, lengths[upper]), index

    found, reached = {dimension: Link((), (), True)}, [dimension]
    for name in reached:  # from the samples to their profile, and on to its station
        for upper, step, variable in above(name):
            if upper not in found:
                found[upper] = Link((*found[name].steps, step), (*found[name].through, variable), True)
                reached.append(upper)
    # The World Ocean Database gives each variable its own dimension of samples.
    for own in (array for array in arrays if array.samples == dimension):
        for other in (array for array in arrays if array.variable.dimensions == own.variable.dimensions):
            found.setdefault(other.samples, Link((partial(own.across, other),), (), False))
    del found[dimension]
    return found
