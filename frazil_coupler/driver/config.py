"""The config of a coupled run: each key's name, default, range and description, stated once."""

import math
from itertools import pairwise
from pathlib import Path
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from frazil_coupler.config import Config, Section

THIN = 1e-3  # m: a thinner layer is carried with its neighbour
DEEPEST = 11000.0  # m

# Lists of numbers; in a config, one number may stand without brackets.
Numbers = tuple[float, ...]
Depths = tuple[Annotated[float, Field(ge=0, le=DEEPEST)], ...]
Diffusivities = tuple[Annotated[float, Field(ge=0, le=100)], ...]
Fractions = tuple[Annotated[float, Field(ge=0, le=1)], ...]
FreshwaterFluxes = tuple[Annotated[float, Field(ge=-0.1, le=0.1)], ...]
HeatFluxes = tuple[Annotated[float, Field(ge=-1e5, le=1e5)], ...]
Pressures = tuple[Annotated[float, Field(ge=0, le=10000)], ...]
Salinities = tuple[Annotated[float, Field(ge=0, le=120)], ...]
Speeds = tuple[Annotated[float, Field(ge=0, le=1)], ...]
Temperatures = tuple[Annotated[float, Field(ge=-15, le=40)], ...]


class _Table(Section):
    """A section with a table: positions that increase, and columns with a value for each, or one for all."""

    table: ClassVar[tuple[str, ...]]  # the key of the positions, then those of the columns

    @model_validator(mode="after")
    def _is_a_table(self) -> Self:
        along, *columns = self.table
        positions = getattr(self, along)
        if any(b <= a for a, b in pairwise(positions)):
            raise ValueError(f"{along} must increase from each value to the next")
        for name in columns:
            values = getattr(self, name)
            if values is not None and (not values or len(values) not in (1, len(positions))):
                raise ValueError(
                    f"{name} has {len(values)} values and {along} has {len(positions)}: "
                    f"give one value, or one for each {along}"
                )
        return self


class Time(Section):
    """The time loop."""

    dt: float = Field(600.0, ge=1e-3, le=1e8, description="The time step in s.")
    steps: int = Field(
        100, ge=0, le=2_000_000_000, description="The run's length in steps, counted across restarts."
    )
    substeps: int | None = Field(
        None,
        ge=1,
        le=10**6,
        description="Substeps per step, for the surface fluxes, vertical mixing, rise and freezing. By "
        "default, as many as accuracy needs, up to 100.",
    )


class Cells(Section):
    """A closed box of cells."""

    nx: int = Field(1, ge=1, le=10**9, description="Number of cells along x.")
    ny: int = Field(1, ge=1, le=10**9, description="Number of cells along y.")
    nz: int = Field(1, ge=1, le=10**9, description="Number of layers.")
    dx: float = Field(1000.0, ge=1e-3, le=1e7, description="A cell's length along x in m.")
    dy: float = Field(1000.0, ge=1e-3, le=1e7, description="A cell's length along y in m.")
    dz: Depths = Field(
        (10.0,),
        description="Layer thickness in m: one value for all, or one for each layer, top first. A thickness "
        "may be 0.",
    )
    coordinate: Literal["z", "terrain"] = Field(
        "z",
        description="`z`: level layers, cut by the ice shelf and the bed. "
        "`terrain`: the layers of each column are scaled to fill it.",
    )

    @property
    def shape(self) -> tuple[int, int, int]:
        return self.nz, self.ny, self.nx

    @property
    def depth(self) -> float:
        """The sum of the layers, m."""
        return self.nz * self.dz[0] if len(self.dz) == 1 else math.fsum(self.dz)

    @model_validator(mode="after")
    def _layers_hold_water(self) -> Self:
        if len(self.dz) not in (1, self.nz):
            raise ValueError(
                f"dz has {len(self.dz)} values and nz is {self.nz}: give one value, or one for each layer"
            )
        if max(self.dz) < THIN:
            raise ValueError(f"at least one layer of dz must be {THIN} m thick or more")
        return self


class Land(Section):
    """A rectangle of land. A cell is land if its centre is."""

    x: tuple[float, float] = Field(description="Where the rectangle starts and ends along x, in m.")
    y: tuple[float, float] = Field(description="Where the rectangle starts and ends along y, in m.")

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        for axis, (start, end) in self:
            if end <= start:
                raise ValueError(f"{axis} must increase from each value to the next")
        return self


class Basin(_Table):
    """The shape of the water."""

    table = "x", "draft", "bed"
    x: Numbers = Field((), description="The positions in m at which `draft` and `bed` are given.")
    draft: Depths = Field((0.0,), description="Depth in m of the ice shelf's base; 0 is open water.")
    bed: Depths | None = Field(None, description="Depth in m of the sea bed. By default, the sum of `dz`.")
    land: tuple[Land, ...] = Field((), description="Rectangles of land.")


class Start(_Table):
    """The water at the start: profiles, or a file."""

    table = "depth", "SA", "CT", "above_freezing"
    depth: Depths = Field((), description="The depths in m below sea level at which the profiles are given.")
    SA: Salinities | None = Field(None, description="Absolute Salinity in g/kg.")
    CT: Temperatures | None = Field(None, description="Conservative Temperature in degC.")
    above_freezing: Temperatures | None = Field(
        None, description="In place of `CT`: the temperature above the local freezing point, in K."
    )
    file: Path | None = Field(
        None,
        description="In place of profiles: a NetCDF file with `SA_bulk` and `h_pot_bulk`, "
        "or with `SA` and `CT`.",
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.file is not None:
            if self.depth or self.SA or self.CT or self.above_freezing:
                raise ValueError("give either a file or profiles, not both")
        elif self.SA is None or (self.CT is None) == (self.above_freezing is None):
            raise ValueError("give SA and one of CT and above_freezing, or else a file")
        return self


class Flow(_Table):
    """The steady, non-divergent flow."""

    table = "x", "overturning"
    x: Numbers = Field((), description="The positions in m at which `overturning` is given.")
    overturning: Numbers = Field(
        (0.0,),
        description="Transport in m2/s towards +x along the top, which returns below. A single value is the "
        "peak of a parabola that is 0 at the walls.",
    )
    upper_branch: float = Field(
        50.0, ge=THIN, description="Thickness in m of the flow along the top; at most half the column."
    )
    gyre: float = Field(
        0.0, ge=-10, le=10, description="Peak speed in m/s of a horizontal gyre; positive is anticlockwise."
    )


class Mixing(_Table):
    """Diffusion and convection."""

    table = "below_top", "vertical"
    horizontal: float = Field(0.0, ge=0, le=1e6, description="Diffusivity along the layers in m2/s.")
    below_top: Depths = Field(
        (),
        description="The distances in m below the surface, or the ice shelf's base, at which `vertical` is "
        "given.",
    )
    vertical: Diffusivities = Field((0.0,), description="Vertical diffusivity in m2/s.")
    convection: Literal["on", "off"] = Field(
        "on", description="Whether water that is denser than the water below it overturns."
    )
    ice_buoyancy: Literal["on", "off"] = Field(
        "on",
        description="Whether the density for convection includes suspended ice. If `off`, it is the "
        "seawater's alone.",
    )


class Surface(_Table):
    """What crosses the top of the water."""

    table = "x", "heat_flux", "freshwater_flux", "friction_velocity"
    x: Numbers = Field(
        (), description="The positions in m at which the two fluxes and `friction_velocity` are given."
    )
    heat_flux: HeatFluxes = Field((0.0,), description="Heat flux into open water, in W/m2; negative cools.")
    freshwater_flux: FreshwaterFluxes = Field(
        (0.0,), description="Freshwater flux into open water, in kg/m2/s; negative evaporates."
    )
    shelf_exchange: float = Field(
        0.0,
        ge=0,
        le=1,
        description="Heat exchange velocity in m/s at which water above freezing melts the shelf's base.",
    )
    friction_velocity: Speeds | None = Field(
        None,
        description="Friction velocity at the top, in m/s. With `frazil.rise.shields`, it keeps small "
        "crystals from settling.",
    )
    depth: float = Field(
        1.0, ge=THIN, le=DEEPEST, description="Thickness in m of the water that takes up these fluxes."
    )


class Restoring(_Table):
    """The ocean beyond the box: salt and heat relax to their values at the start."""

    table = "x", "weight"
    x: Numbers = Field((), description="The positions in m at which `weight` is given.")
    weight: Fractions = Field((0.0,), description="From 0, no restoring, to 1, the full rate.")
    timescale: float = Field(86400.0, ge=1e-3, description="Relaxation time in s at a weight of 1.")


class Lift(_Table):
    """An adiabatic lift: a given pressure takes the place of the hydrostatic one."""

    table = "time", "pressure"
    time: Numbers = Field((), description="The times in s at which `pressure` is given.")
    pressure: Pressures | None = Field(None, description="Sea pressure of every cell in dbar.")


class Output(Section):
    """How often files are written. Both are also written at the end."""

    history_every: int = Field(10, ge=1, description="Steps between records of the history.")
    restart_every: int = Field(1000, ge=1, description="Steps between restarts.")


class RunConfig(Section):
    """The config of `frazil-coupler run`."""

    title: str = Field("", description="A title for the files and the picture.")
    time: Time = Field(Time.model_validate({}), description="The time loop.")
    grid: Cells = Field(description="The number and size of the cells.")
    geometry: Basin = Field(Basin.model_validate({}), description="Ice shelf, sea bed and land.")
    start: Start = Field(description="The water at the start.")
    flow: Flow = Field(Flow.model_validate({}), description="The prescribed flow.")
    mixing: Mixing = Field(Mixing.model_validate({}), description="Diffusion and convection.")
    surface: Surface = Field(Surface.model_validate({}), description="Fluxes through the top.")
    restoring: Restoring = Field(
        Restoring.model_validate({}), description="Relaxes salt and heat towards their starting values."
    )
    lift: Lift = Field(
        Lift.model_validate({}),
        description="Prescribes the pressure over time, to lift a parcel adiabatically.",
    )
    output: Output = Field(Output.model_validate({}), description="How often files are written.")
    frazil: Config = Field(Config.model_validate({}), description="The component's settings.")

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        bed = max(self.geometry.bed or (self.grid.depth,))
        if self.grid.coordinate == "z" and bed > self.grid.depth + THIN:
            raise ValueError(
                f"geometry.bed reaches {bed:g} m, but the layers end at {self.grid.depth:g} m: "
                "raise grid.nz or grid.dz"
            )
        if self.frazil.host != Config.model_validate({}).host:
            raise ValueError("the built-in host has TEOS-10's variables and dbar: remove frazil.host")
        if (self.frazil.rise.shields is None) != (self.surface.friction_velocity is None):
            raise ValueError(
                "frazil.rise.shields and surface.friction_velocity act together: give both, or neither"
            )
        return self
