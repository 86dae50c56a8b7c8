"""The component's settings: each one's name, default, range and description, stated once."""

from typing import Literal, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

from frazil_coupler.declaration.causes import RADII_IN_METRES, RECEIVER_NEEDS_BRINE, SEED_HAS_NO_SIZE
from frazil_coupler.declaration.numbers import NUMBERS
from frazil_coupler.physics import crystals
from frazil_coupler.physics.constants import SMALLEST_RADIUS_MAX
from frazil_coupler.physics.generated.settings import Settings
from frazil_coupler.teos10.constants import DISSIPATION_MAX, FUSION_MAX, FUSION_MIN, ICE_SALINITY_MAX


class Section(BaseModel):
    """A block of a config: unknown keys and non-finite numbers are refused."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class SizeClass(Section):
    """One size of crystal."""

    radius: float | None = Field(
        None,
        gt=0,
        le=1,
        description="Radius in m of the disc-shaped crystals, from which their rise velocity is computed. "
        "The smallest class's must be at most 0.02.",
    )
    velocity: float | None = Field(
        None, ge=0, le=1, description="Rise velocity in m/s, in place of the one computed from the radius."
    )
    share: float = Field(
        1.0, ge=0, description="This class's share of newly frozen ice, relative to the other classes'."
    )

    @model_validator(mode="after")
    def _a_way_to_a_velocity(self) -> Self:
        if self.radius is None and self.velocity is None:
            raise ValueError("give a radius (m), a velocity (m/s), or both")
        return self


class RiseConfig(Section):
    """How ice floats up in `FrazilComponent.rise`."""

    classes: tuple[SizeClass, ...] = Field(
        (SizeClass.model_validate({"radius": 0.5e-3}),),
        min_length=1,
        description="The crystals' size classes.",
    )
    aspect_ratio: float = Field(0.02, gt=0, le=1, description="A disc's thickness over its diameter.")
    thickness: float | None = Field(
        None, gt=0, le=0.1, description="Every disc's thickness in m, in place of `aspect_ratio`."
    )
    water_density: float = Field(
        1028.0,
        ge=990,
        le=1200,
        description="Density of seawater in kg/m3, for buoyancy and to turn cell mass into thickness.",
    )
    ice_density: float = Field(917.0, ge=800, le=950, description="Density of ice in kg/m3.")
    viscosity: float = Field(1.95e-6, ge=1e-7, le=1e-4, description="Kinematic viscosity in m2/s.")
    shields: float | None = Field(
        None,
        gt=0,
        le=10,
        description="The critical Shields number, usually 0.01 to 0.1. With it, the `friction_velocity` "
        "given to `rise` keeps some ice in suspension. Without it, all ice that reaches the top settles.",
    )

    @field_validator("classes")
    @classmethod
    def _radii_are_in_metres(cls, classes: tuple[SizeClass, ...]) -> tuple[SizeClass, ...]:
        if min((size.radius for size in classes if size.radius), default=0) > SMALLEST_RADIUS_MAX:
            raise ValueError(RADII_IN_METRES)
        return classes

    @model_validator(mode="after")
    def _new_ice_has_a_class(self) -> Self:
        if not any(size.share for size in self.classes):
            raise ValueError("give at least one class a share above 0")
        if self.shields and not all(size.radius for size in self.classes):
            raise ValueError("shields needs every class to have a radius")
        return self

    @property
    def sizes(self) -> np.ndarray:
        """The classes, as the table of `physics.crystals`."""
        rows = [(x.radius or 0, -1 if x.velocity is None else x.velocity, x.share) for x in self.classes]
        return np.array(rows, float)


class GrowthConfig(Section):
    """How crystals grow and melt in `FrazilComponent.grow`."""

    law: Literal["rees_jones_wells", "svensson_omstedt", "smedsrud_jenkins"] = Field(
        "rees_jones_wells", description="The law for the heat flux from a growing crystal."
    )
    nusselt: float = Field(
        1.0, gt=0, le=100, description="The Nusselt number, which multiplies a crystal's heat flux."
    )
    salt_factor: float = Field(
        0.0,
        ge=0,
        le=1e4,
        description="The diffusivity of heat over that of salt. With 175, rejected salt slows the growth; 0 "
        "ignores that effect.",
    )
    dissipation: float = Field(
        7.4e-6,
        ge=0,
        le=DISSIPATION_MAX,
        description="Turbulent dissipation in W/kg, unless `grow` is given one.",
    )
    max_number: float = Field(
        1000.0,
        ge=0,
        le=1e12,
        description="Limits secondary nucleation: the collision rate counts at most this many crystals per "
        "m3. A tuning parameter.",
    )
    collisions: Literal["disc", "sphere"] = Field(
        "disc",
        description="The radius used for collisions: the disc's own, or that of a sphere of the same volume.",
    )
    seed: float = Field(
        1e-8,
        ge=0,
        le=0.01,
        description="Supercooled water is seeded with ice up to this mass fraction. A tuning parameter.",
    )
    seed_radius: float | None = Field(
        None,
        gt=0,
        le=1,
        description="The radius of the seed crystals in m, within the range of the classes. Without it, the "
        "seed is divided by the classes' `share`.",
    )


class ExportConfig(Section):
    """How `FrazilComponent.export` hands ice to a sea-ice model."""

    mode: Literal["brine", "heat_only", "surface"] = Field(
        "brine",
        description="`brine`: ice leaves the ocean, and its salt stays. `heat_only`: only the heat deficit "
        "leaves. `surface`: the deficit stays in the top layers, for an ice model that looks there.",
    )
    heat_of_fusion: float | None = Field(
        None,
        ge=FUSION_MIN,
        le=FUSION_MAX,
        description="With `brine`: each kg of ice leaves with minus this enthalpy, in J/kg.",
    )
    ice_salinity: float = Field(
        0.0, ge=0, le=ICE_SALINITY_MAX, description="With `brine`: the ice's salinity, in your model's unit."
    )
    max_fraction: float | None = Field(
        None, ge=0, le=1, description="With `brine`: the most of a cell's mass that one call may freeze."
    )
    check: Literal["all", "cold"] = Field(
        "all", description="`cold` is faster: cells that are warm by their temperature alone go unchecked."
    )
    melt_depth: float = Field(
        10.0,
        ge=0,
        le=12000,
        description="The melt potential is the heat above freezing down to this depth, in m.",
    )

    @model_validator(mode="after")
    def _keys_fit_the_mode(self) -> Self:
        if self.mode != "brine" and (
            self.heat_of_fusion or self.ice_salinity or self.max_fraction is not None
        ):
            raise ValueError(RECEIVER_NEEDS_BRINE)
        return self


class Host(Section):
    """The host's variables, where they are not TEOS-10's."""

    temperature: Literal["conservative", "potential"] = Field(
        "conservative", description="The temperature that `export` takes and returns, in degC."
    )
    salinity: Literal["absolute", "practical"] = Field(
        "absolute", description="The salinity that `export` takes and returns."
    )
    pressure: Literal["dbar", "Pa", "depth", "height"] = Field(
        "dbar",
        description="What the grid's `p` holds: sea pressure in dbar or Pa; depth in m, positive down; or "
        "height in m, negative below sea level.",
    )
    layers: Literal["mass", "thickness"] = Field(
        "mass", description="What the grid's `cell_mass` holds: mass in kg/m2, or thickness in m."
    )
    density: float | None = Field(
        None,
        ge=900,
        le=1300,
        description="Your model's reference density in kg/m3. It turns thickness into mass, and depth or "
        "height into pressure (with a gravity of 9.81 m/s2). Without it, a depth or height needs the grid's "
        "latitude.",
    )
    heat_capacity: float | None = Field(
        None,
        ge=3000,
        le=5000,
        description="Your model's heat capacity in J/(kg K). With it, the heat and salt that `export` "
        "reports close your model's own budgets, rather than TEOS-10's.",
    )

    @model_validator(mode="after")
    def _thickness_has_a_density(self) -> Self:
        if self.layers == "thickness" and self.density is None:
            raise ValueError("layers of a thickness need a density, in kg/m3")
        return self


class Config(Section):
    """The settings of a `FrazilComponent`."""

    method: Literal["exact", "poly"] = Field(
        "exact", description="`exact` is TEOS-10 itself; `poly` reproduces its `_poly` approximations."
    )
    on_invalid: Literal["raise", "flag"] = Field(
        "raise",
        description="What to do about cells with invalid values. `raise` fails on every rank together. "
        "`flag` skips and reports them, with no MPI communication.",
    )
    rise: RiseConfig = Field(RiseConfig.model_validate({}), description="How ice floats up.")
    export: ExportConfig = Field(
        ExportConfig.model_validate({}), description="How ice is handed to a sea-ice model."
    )
    host: Host = Field(
        Host.model_validate({}), description="Your model's variables, if they are not TEOS-10's."
    )
    growth: GrowthConfig | None = Field(
        None,
        description="For `grow`: how the size classes in `rise` grow at a finite rate. `growth: {}` takes "
        "the defaults.",
    )

    @model_validator(mode="after")
    def _classes_can_grow(self) -> Self:
        if self.growth is not None:
            if len(self.rise.classes) > NUMBERS["max_classes"]:
                raise ValueError(f"growth takes at most {NUMBERS['max_classes']} classes in rise.classes")
            crystals.require_growth(self.rise.sizes, self.settings)
        return self

    @property
    def seed_warning(self) -> str:
        """Empty, unless the seed's size is left to the choice of classes."""
        classes, growth = self.rise.classes, self.growth
        has_shares = len(classes) == 1 or any("share" in size.model_fields_set for size in classes)
        return "" if not growth or not growth.seed or growth.seed_radius or has_shares else SEED_HAS_NO_SIZE

    @property
    def settings(self) -> Settings:
        """The keys of all blocks, as the engines take them."""
        blocks = filter(None, (self.export, self.host, self.rise, self.growth))
        keys = {key: value for block in blocks for key, value in block if value is not None}
        return Settings(**keys)._replace(method=self.method, classes=len(self.rise.classes))
