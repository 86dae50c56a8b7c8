"""Every operation of the engines, with its arrays and settings."""

from frazil_coupler.declaration.arguments import MESSAGE, STATUS, Argument, Operation, Role, optional

P = Argument("p", Role.BY_LEVEL, "dbar, or as the host declares")
MASK = Argument("mask", Role.MASK, "nonzero where wet", optional=True)
CELL_MASS = Argument("cell_mass", Role.BY_LEVEL, "kg/m2, or as the host declares")
AREA = Argument("area", Role.BY_COLUMN, "m2")
SHELF_FRACTION = Argument("shelf_fraction", Role.BY_COLUMN, "from 0 to 1")
LATITUDE = Argument("latitude", Role.BY_COLUMN, "degrees north")
LONGITUDE = Argument("longitude", Role.BY_COLUMN, "degrees east")
LEVELS = optional(
    Argument("first_level", Role.BY_COLUMN, "the lowest index of a wet cell in each column"),
    Argument("last_level", Role.BY_COLUMN, "the highest"),
)
GRID = (P, MASK, CELL_MASS, AREA, SHELF_FRACTION, LATITUDE, LONGITUDE, *LEVELS)

VERTICAL_AXIS = Argument("vertical_axis", Role.AXIS, "counted from 1")
METHOD = Argument("method", Role.WORD, optional=True, choices=("exact", "poly"))
TOP = Argument("top", Role.WORD, "the shallowest index", optional=True, choices=("first", "last"))
DT = Argument("dt", Role.NUMBER, "seconds", positive=True)

# What every operation on a tile takes, and what its face adds to that.
TERMS = optional(
    Argument("host", Role.BLOCK, "host"),
    Argument("halo", Role.HALO, "a width for each axis, or a low and a high one for each"),
    *LEVELS,
    LATITUDE._replace(about="degrees north, for a depth or height with no density"),
)
LEVEL = Argument("level", Role.BY_LEVEL, "each cell's index on the vertical axis")
CRYSTALS = Argument("crystals", Role.BLOCK, "rise", optional=True)
SIZES = Argument(
    "sizes", Role.TABLE, "for each class: radius or 0; velocity, or -1 for the disc law's; share"
)
CLASS_COUNT = Argument("classes", Role.AXIS)
ADDING = Argument(
    "maps", Role.WORD, "whether results by column add to what is there", choices=("new", "summed")
)
TOTALS = Argument("totals", Role.WORD, choices=("none", "summed"))
W_CLASSES = Argument("w_classes", Role.CLASSES, "like w_Ih, with a last axis of size classes")
FRICTION_VELOCITY = Argument("friction_velocity", Role.BY_COLUMN, "m/s, for `shields`", optional=True)
DISSIPATION = Argument("dissipation", Role.BY_LEVEL, "W/kg, in place of the block's", optional=True)

BULK = (Argument("SA_bulk", Role.READ, "g/kg"), Argument("h_pot_bulk", Role.READ, "J/kg"))
STATE = (
    Argument("SA", Role.WRITTEN, "g/kg"),
    Argument("CT", Role.WRITTEN, "degC"),
    Argument("w_Ih", Role.WRITTEN, "the mass fraction of ice"),
)
DEPOSIT = optional(
    Argument("ice_mass", Role.RESULT_MAP, "kg/m2 that left the top of the column"),
    Argument("ice_enthalpy", Role.RESULT_MAP, "J/m2 that left with it"),
    Argument("salt", Role.RESULT_MAP, "kg/m2 that a column of fixed mass gained"),
    Argument("heat", Role.RESULT_MAP, "J/m2 likewise"),
)
SEAWATER = (Argument("SA", Role.CHANGED, "g/kg"), Argument("CT", Role.CHANGED, "degC"))
TENDENCIES = optional(
    Argument("dSA_dt", Role.WRITTEN, "g/kg per s. With tendencies, SA and CT are left alone"),
    Argument("dCT_dt", Role.WRITTEN, "K/s"),
    Argument("water", Role.WRITTEN, "kg/m2 that each cell gains; per s with tendencies"),
)
# What the sea-ice model expects. The positional C routine has none of these.
RECEIVER = optional(
    Argument("heat_of_fusion", Role.NUMBER, "J/kg that the ice lacks; with 0, as TEOS-10 has it"),
    Argument("ice_salinity", Role.NUMBER, "in the host's unit"),
    Argument("max_fraction", Role.NUMBER, "of a cell's mass, frozen in one call", default=1.0),
    Argument("check", Role.WORD, "the cells that are checked", choices=("all", "cold")),
    SHELF_FRACTION._replace(about="from 0 to 1: latent_heat and melt_potential count only the rest"),
)

STEP = Operation(
    "equilibrate",
    "Brings every wet cell to equilibrium. The outputs of dry and invalid cells are left alone.",
    (*BULK, P, *STATE, STATUS, MASK, METHOD, MESSAGE, *optional(VERTICAL_AXIS), *TERMS),
    module="step",
    inner=(
        Argument("w_before", Role.READ, "the ice before the step", known_as="w_Ih"),
        LEVEL,
        TOTALS,
        CELL_MASS,
        AREA,
    ),
)
EXPORT = Operation(
    "export",
    "For a host that carries no ice: sweeps each column from the bottom, and exports the ice that leaves its "
    "top. The results by column are this call's, and 0 on land.",
    (
        *(*SEAWATER, P, CELL_MASS, VERTICAL_AXIS, STATUS, MASK, METHOD, MESSAGE, TOP),
        Argument("mode", Role.WORD, optional=True, choices=("brine", "heat_only", "surface")),
        *DEPOSIT,
        *optional(
            Argument("latent_heat", Role.RESULT_MAP, "J/m2 that making the ice from the top cell takes"),
            Argument(
                "melt_potential", Role.RESULT_MAP, "J/m2 above the surface's freezing point, in the top layer"
            ),
            Argument("melt_depth", Role.NUMBER, "metres of that layer", default=10.0),
            DT,
        ),
        *TENDENCIES,
        *TERMS,
        *RECEIVER,
    ),
    module="export",
    inner=(
        *(amount._replace(name=f"shelf_{amount.name}") for amount in DEPOSIT),
        Argument("top_SA", Role.RESULT_MAP, "g/kg in the top layer; -1 on land"),
        Argument("salinity_ratio", Role.BY_LEVEL, "SA is this times practical salinity,"),
        Argument("salinity_offset", Role.BY_COLUMN, "plus this"),
        *(LEVEL, ADDING),
    ),
    together=("dt", "dSA_dt", "dCT_dt"),
)
MIXTURE = tuple(field._replace(role=Role.CHANGED) for field in (*BULK, STATE[2]))
RISE = Operation(
    "rise",
    "For phase one: the ice floats up for dt seconds. The results by column are this call's deposit. If a "
    "cell is invalid, nothing changes.",
    (
        *(*MIXTURE, P, CELL_MASS, VERTICAL_AXIS, DT, STATUS, MASK, METHOD, MESSAGE, TOP, CRYSTALS),
        *(*optional(W_CLASSES), FRICTION_VELOCITY, *DEPOSIT, *TERMS),
    ),
    module="rise",
    inner=(
        Argument("stage", Role.WORD, "ranks agree between the two", choices=("both", "check", "move")),
        Argument("reach", Role.RESULT_MAP, "from `check` to `move`: the levels down to the deepest ice"),
        *(SIZES, CLASS_COUNT, LEVEL, ADDING),
    ),
)
MEMORY = Argument("memory", Role.CHANGED, "0 at the start; then keep it from call to call, and in restarts")
GROW = Operation(
    "grow",
    "Phase two at a finite rate: the size classes grow or melt for dt seconds. w_Ih is their sum. Dry and "
    "invalid cells are left alone.",
    (
        *(*BULK, P, W_CLASSES, MEMORY, *STATE, DT._replace(positive=False), STATUS, MASK, METHOD, MESSAGE),
        *(CRYSTALS, Argument("growth", Role.BLOCK, "growth", optional=True), DISSIPATION),
        *(*optional(VERTICAL_AXIS), *TERMS),
    ),
    module="growth",
    inner=(CELL_MASS, AREA, TOTALS, SIZES, CLASS_COUNT, LEVEL),
)
GROW_AND_RISE = Operation(
    "grow_and_rise",
    "In place of rise and grow: both together, in as many substeps as each column needs. The results by "
    "column are this call's deposit. No ice rises in a column with an invalid cell.",
    (
        *(*MIXTURE[:2], P, CELL_MASS, VERTICAL_AXIS, W_CLASSES, MEMORY, *STATE, DT._replace(positive=False)),
        *(STATUS, MASK, METHOD, MESSAGE, TOP, CRYSTALS, GROW.by_name["growth"], DISSIPATION),
        *(FRICTION_VELOCITY, *DEPOSIT, *TERMS),
    ),
    module="subcycles",
    inner=(
        Argument("withheld", Role.NUMBER, "the part of the host's cooling that is left for later substeps"),
        *(AREA, TOTALS, SIZES, CLASS_COUNT, LEVEL, ADDING),
    ),
)
_SA_GIVEN, _CT_GIVEN, _W_GIVEN = (field._replace(role=Role.READ) for field in STATE)
ON_A_TILE = (STATUS, MASK, METHOD, MESSAGE, *optional(VERTICAL_AXIS), *TERMS)
BULK_PROPERTIES = Operation(
    "bulk_properties",
    "The bulk fields of seawater with ice at its freezing point.",
    (_SA_GIVEN, _CT_GIVEN, _W_GIVEN, P, *(field._replace(role=Role.WRITTEN) for field in BULK), *ON_A_TILE),
    module="bulk",
    inner=(LEVEL,),
    scalars=True,
)
BULK_DENSITY = Operation(
    "bulk_density",
    "The density of the mixture, from the host's own density of seawater.",
    (
        *(Argument("rho", Role.READ, "kg/m3, in situ"), _SA_GIVEN, _W_GIVEN, P),
        *(Argument("rho_bulk", Role.WRITTEN, "kg/m3"), *ON_A_TILE),
    ),
    module="bulk",
    inner=(LEVEL,),
    scalars=True,
)

AIR = Argument("saturation_fraction", Role.BY_LEVEL, "of dissolved air; 0 by default", optional=True)
_SLOPES = {"d_dSA": "per g/kg", "d_dP": "per Pa"}
_SA, _T, _CT = {"SA": "g/kg"}, {"t": "degC"}, {"CT": "degC"}
_STATE = {argument.name: argument.about for argument in STATE}


def _function(
    name: str, given: dict[str, str], results: dict[str, str], *options: Argument, in_fortran: bool = True
) -> Operation:
    inputs = [Argument(name, Role.BY_LEVEL, unit) for name, unit in given.items()]
    outputs = [Argument(name, Role.WRITTEN, unit) for name, unit in results.items()]
    arguments = (*inputs, P._replace(about="dbar"), *outputs, STATUS, *options, MESSAGE)
    return Operation(name, "NaN where there is no answer.", arguments, in_fortran=in_fortran, scalars=True)


FUNCTIONS = (
    _function("t_freezing", _SA, _T, AIR),
    _function("t_freezing_first_derivatives", _SA, _SLOPES, AIR),
    _function("CT_freezing", _SA, _CT, AIR, METHOD),
    _function("CT_freezing_first_derivatives", _SA, _SLOPES, AIR, METHOD),
    _function("pot_enthalpy_ice_freezing", _SA, {"h_pot_ice": "J/kg"}, METHOD),
    _function("pot_enthalpy_ice_freezing_first_derivatives", _SA, _SLOPES, METHOD),
    _function("SA_freezing_from_t", _T, _SA, AIR),
    _function("SA_freezing_from_CT", _CT, _SA, AIR, METHOD),
    *(
        _function(name, {"SA_bulk": "g/kg", enthalpy: "J/kg"}, _STATE, METHOD, in_fortran=False)
        for name, enthalpy in (("properties_potential", "h_pot_bulk"), ("properties", "h_bulk"))
    ),
)
# No engine has this one: `engine.derivatives` puts it together from those.
JACOBIAN = _function(
    "properties_potential_first_derivatives",
    {"SA_bulk": "g/kg", "h_pot_bulk": "J/kg"},
    {f"{of}_{by}": f"per {by}" for of in _STATE for by in ("SA_bulk", "h_pot_bulk", "P")},
)

OPERATIONS = {
    operation.name: operation
    for operation in (STEP, EXPORT, RISE, GROW, GROW_AND_RISE, BULK_PROPERTIES, BULK_DENSITY, *FUNCTIONS)
}
