"""Export on 1 to 4 real ranks."""

import numpy as np
import pytest
from polar_sea import DT, assert_same_bits, maps_of, random_sea

from frazil_coupler import FrazilError

pytestmark = [pytest.mark.mpi, pytest.mark.usefixtures("engine")]

# Where the 11 columns in x are cut. One of the four ranks has none.
CUTS = {1: [0, 11], 2: [0, 4, 11], 3: [0, 1, 6, 11], 4: [0, 3, 3, 10, 11]}
OLDER = {"temperature": "potential", "salinity": "practical"}
HALO = {"halo": (0, 0, 1)}


@pytest.fixture(params=CUTS)
def comm(request):
    """The world in groups of this many ranks. The last group may be smaller."""
    from mpi4py import MPI

    if MPI.COMM_WORLD.size < request.param:
        pytest.skip(f"needs {request.param} ranks")
    group = MPI.COMM_WORLD.Split(MPI.COMM_WORLD.rank // request.param)
    yield group
    group.Free()


def cut(values, comm, cuts=None):
    """This rank's tile, with a halo."""
    start, stop = (cuts or CUTS[comm.size])[comm.rank : comm.rank + 2]
    return np.pad(values[..., start:stop], [(0, 0)] * (values.ndim - 1) + [(1, 1)], constant_values=-3)


def join(values, comm):
    return np.concatenate(comm.allgather(values[..., 1:-1]), axis=-1)


def cool(frazil, sea, steps, tendencies):
    for _ in range(steps):
        sea.CT -= 0.01
        rates = np.zeros((2, *sea.SA.shape))
        frazil.export(sea.SA, sea.CT, DT, tendencies=[*rates] if tendencies else None)
        sea.SA += DT * rates[0]
        sea.CT += DT * rates[1]


@pytest.mark.parametrize(
    ("mode", "tendencies", "host"),
    [("brine", False, {}), ("heat_only", True, {}), ("heat_only", False, OLDER), ("brine", True, OLDER)],
)
def test_fields_and_sums_are_the_serial_bits_even_across_a_restart_on_other_tiles(
    comm, mode, tendencies, host
):
    config = {"export": {"mode": mode}, "host": host}
    whole = random_sea(shape=(4, 7, 11), vanished=True)
    sea = whole.map(lambda values: cut(values, comm))
    serial, frazil = whole.component(config), sea.component(config, comm, **HALO)
    cool(serial, whole, 2, tendencies)
    cool(frazil, sea, 1, tendencies)

    mirrored = [11 - edge for edge in reversed(CUTS[comm.size])]

    def move(values):
        return cut(join(values, comm), comm, mirrored) if values.ndim else values

    sea, saved = sea.map(move), {name: move(values) for name, values in frazil.save().items()}
    frazil = sea.component(config, comm, **HALO)
    frazil.restore(saved)
    cool(frazil, sea, 1, tendencies)
    got, wanted = frazil.collect(), serial.collect()
    assert wanted.Fioo_q.min() < 0 < wanted.Fioo_q.max()
    assert wanted.shelf.heat.any()
    assert got.interval == wanted.interval
    assert_same_bits(join(maps_of(got), comm), maps_of(wanted))
    assert_same_bits(join(np.array([sea.SA, sea.CT]), comm), [whole.SA, whole.CT])


def spoilt_on_the_last_rank(comm):
    whole = random_sea()
    whole.wet[4, 3, 10], whole.CT[4, 3, 10] = True, np.nan
    return whole, whole.map(lambda values: cut(values, comm))


def test_an_invalid_cell_raises_on_every_rank_and_no_ice_is_lost(comm):
    whole, sea = spoilt_on_the_last_rank(comm)
    frazil = sea.component(None, comm, **HALO)
    with pytest.raises(FrazilError, match=f"rank {comm.size - 1}: 1 invalid cell"):
        frazil.export(sea.SA, sea.CT, DT)
    wanted = whole.exported({"on_invalid": "flag"})[1].open_water.ice_mass
    assert wanted.any()
    assert_same_bits(join(frazil.collect().open_water.ice_mass, comm), wanted)


def test_flagging_needs_no_other_rank(comm):
    _, sea = spoilt_on_the_last_rank(comm)
    frazil = sea.component({"on_invalid": "flag"}, comm, **HALO)
    for _ in range(1 + comm.rank):
        frazil.export(sea.SA, sea.CT, DT)
    assert comm.allgather(frazil.report.invalid_cells) == [0] * (comm.size - 1) + [1]


def test_a_wrong_call_or_damaged_sums_on_one_rank_raise_on_all(comm):
    sea = random_sea().map(lambda values: cut(values, comm))
    frazil = sea.component(None, comm, **HALO)
    with pytest.raises(FrazilError, match="positive number of seconds"):
        frazil.export(sea.SA, sea.CT, DT * comm.rank)
    with pytest.raises(FrazilError, match="not saved sums"):
        frazil.restore(frazil.save() if comm.rank else {})
