"""The numbers that pass between the languages. Each is a constant of the same name in Fortran and C."""

# The types of an array's elements, numbered from 1. The last is for masks alone.
ELEMENTS = {"real64": "f8", "real32": "f4", "int8": "i1", "int32": "i4", "int64": "i8", "int16": "i2"}
# Numbered from 1, slowest first, with the cells that each solves together: enough vectors to hide the
# latency of a multiply-add.
INSTRUCTION_SETS = {"baseline": 16, "avx2": 16, "avx512": 32}
# Numbered from 0. After an error nothing has been written.
STATUSES = ("success", "error", "invalid_cells")
# Why the kernel may do nothing, numbered from 1.
FAULTS = ("upside_down", "no_memory", "shelf_fraction")
# What a step sums, as the mass of each cell times w_Ih, SA_bulk, h_pot_bulk, and the gain and loss of w_Ih.
SUMS = ("ice", "salt", "enthalpy", "frozen", "melted")
AMOUNTS = ("ice_mass", "ice_enthalpy", "salt", "heat")
# The maps that `save` gives. The last two are the latest values, not sums.
SAVED_MAPS = (
    *(f"{where}_{amount}" for where in ("open_water", "shelf") for amount in AMOUNTS),
    *("latent_heat", "melt_potential", "top_SA"),
)

NUMBERS = {
    "max_rank": 16,
    "field_rank": 4,  # the most axes that a Fortran host's fields may have
    "view_rank": 5,  # and its size classes
    "max_classes": 256,  # in growth
    "limb_count": 68,  # exact sums are integers in base 2**32, in units of 2**-1074
    "text_length": 2048,
    "frazil_saved_maps": len(SAVED_MAPS),
    "frazil_no_comm": 1 - 2**31,  # for a host without MPI
    "unreachable": -1,  # a status inside the shim: Python cannot tell the other ranks
    "no_element": 0,  # an absent array
    "other_element": -1,
    "isa_unknown_name": -1,  # what is wrong with the environment variable FRAZIL_ISA
    "isa_not_supported": -2,
    **{f"{name}_element": n for n, name in enumerate(ELEMENTS, 1)},
    **{f"isa_{name}": n for n, name in enumerate(INSTRUCTION_SETS, 1)},
    **{f"frazil_{name}": n for n, name in enumerate(STATUSES)},
    **{f"fault_{name}": n for n, name in enumerate(FAULTS, 1)},
    **{f"sum_{name}": n for n, name in enumerate(SUMS, 1)},
}
