"""Veros's new salinity and temperature, put in place.

Veros derives density and stability from them before it calls its plugins, so those are brought up to date.
Its core is imported late, because that locks its runtime settings.
"""

from typing import Any

import numpy as np


def put_all(state: Any, salt: np.ndarray, temp: np.ndarray) -> None:
    from veros.core import thermodynamics
    from veros.core.operators import at, update

    vs = state.variables
    # JAX works later, perhaps on the very memory that it is given, and ours is used again.
    vs.salt = update(vs.salt, at[..., vs.taup1], salt.copy())
    vs.temp = update(vs.temp, at[..., vs.taup1], temp.copy())
    vs.update(thermodynamics.calc_eq_of_state(state, vs.taup1))


def put_cells(state: Any, salt: np.ndarray, temp: np.ndarray) -> None:
    """The same bits as `put_all`, for the price of the changed cells alone.

    The kernels are called bare: on so few cells, Veros's wrappers would cost as much as the arithmetic.
    """
    from veros.core import density

    vs, settings = state.variables, state.settings
    new, nz, p = int(vs.taup1), salt.shape[2], np.abs(vs.zt)
    cells = np.flatnonzero((temp != vs.temp[..., new]) | (salt != vs.salt[..., new]))
    levels = cells % nz
    SA, CT = salt.take(cells), temp.take(cells)
    # A face has the index of the cell below it. The surface is none.
    is_face = np.zeros(salt.size, bool)
    is_face[cells[levels < nz - 1]] = is_face[cells[levels > 0] - 1] = True
    faces = np.flatnonzero(is_face)
    face_levels = faces % nz
    # One call for the cells, and for the cell above each face at the pressure of the one below.
    both = np.concatenate([cells, faces + 1])
    pressures = p[np.concatenate([levels, face_levels])]
    rho = density.get_rho.__wrapped__(state, salt.take(both), temp.take(both), pressures)

    values = {"salt": SA, "temp": CT, "rho": rho[: cells.size]}
    if settings.enable_conserve_energy:
        values["Hd"] = density.get_dyn_enthalpy.__wrapped__(state, SA, CT, p[levels])
        values["int_drhodT"] = density.get_int_drhodT.__wrapped__(state, SA, CT, p[levels])
        values["int_drhodS"] = density.get_int_drhodS.__wrapped__(state, SA, CT, p[levels])
    for name, value in values.items():
        _write(vs, name, 3 * cells + new, value)
    _write(vs, "prho", cells, density.get_potential_rho.__wrapped__(state, SA, CT))

    scale = -settings.grav / settings.rho_0 / vs.dzw[face_levels] * vs.maskW.take(faces)
    Nsqr = scale * (rho[cells.size :] - vs.rho.take(3 * faces + new))
    _write(vs, "Nsqr", 3 * faces + new, Nsqr)
    uppermost = face_levels == nz - 2  # the surface repeats it
    _write(vs, "Nsqr", 3 * (faces[uppermost] + 1) + new, Nsqr[uppermost])


def _write(vs: Any, name: str, flat_indices: np.ndarray, values: np.ndarray) -> None:
    """In place: Veros made the array in this step, and its `update` would copy all three time levels."""
    array = getattr(vs, name)
    writeable = array.flags.writeable
    if not writeable and not array.flags.owndata:
        array = array.copy()
        setattr(vs, name, array)
    array.flags.writeable = True
    array.put(flat_indices, values)
    array.flags.writeable = writeable
