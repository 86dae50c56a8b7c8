"""What the input files were taken to hold."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from frazil_coupler.equilibrate.calibrated import Calibrated, twin
from frazil_coupler.equilibrate.choices import Choices, Unclear
from frazil_coupler.equilibrate.gridded import Gridded
from frazil_coupler.equilibrate.land import LandMasks, find_land
from frazil_coupler.equilibrate.layout import Layout
from frazil_coupler.equilibrate.levels import Vertical
from frazil_coupler.equilibrate.position import Angle, find_angle
from frazil_coupler.equilibrate.quality import Quality, find_quality
from frazil_coupler.equilibrate.vertical import find_vertical
from frazil_coupler.equilibrate.water import Water, find_water
from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf import formats
from frazil_coupler.netcdf.catalog import Catalog
from frazil_coupler.netcdf.series import Series


@dataclass(frozen=True)
class Survey:
    water: Water
    vertical: Vertical
    latitude: Angle
    longitude: Angle
    land: LandMasks
    quality: Quality
    saturation_fraction: float

    @property
    def layout(self) -> Layout:
        return self.water.layout

    @property
    def needs_anomaly(self) -> bool:
        """Whether Absolute Salinity depends on where the water is."""
        return self.water.salt.kind in ("practical", "preformed")

    def accounts(self) -> dict[str, str]:
        """For each role, the variable that was taken for it, and what as."""
        water, vertical = self.water, self.vertical
        heat = "enthalpy" if water.heat.kind == "bulk" else "temperature"
        rows = {
            heat: self._row(water.heat.field, water.heat.account),
            "salinity": self._row(water.salt.field, water.salt.account),
        }
        if water.ice:
            rows["ice"] = self._row(water.ice, "mass fraction of the ice that is already there")
        source = next(iter(vertical.fields), None)
        rows["depth" if vertical.is_depth else "pressure"] = self._row(source, vertical.account)
        if self.needs_anomaly or vertical.needs_gravity:
            rows["latitude"] = self._row(self.latitude.field, self.latitude.account)
        if self.needs_anomaly:
            rows["longitude"] = self._row(self.longitude.field, self.longitude.account)
        if self.quality.account:
            rows["flags"] = self.quality.account
        if air := self.saturation_fraction:
            rows["air"] = f"{air:g} of saturation, for the supercooling; the ice is that of air-free water"
        masks = [self._row(mask.field, mask.account) for mask in self.land.masks]
        gaps = "fill values and NaN" if self.land.complete else "fill values, NaN, and zero in both fields"
        shared = [f"a stored {fill:g}, which many cells hold in both fields" for fill in water.shared_fills]
        return rows | {"land": "; ".join([*masks, gaps, *shared])}

    def remarks(self) -> list[str]:
        """What had to be assumed."""
        remarks = [*self.vertical.remarks, *self.land.unused, *self.quality.remarks]
        for field in (self.water.heat.field, self.water.salt.field, *self.vertical.coordinates):
            if not isinstance(field, Calibrated) and (adjusted := twin(self.layout, field)):
                remarks.append(
                    f"`{field.name}` was taken as named, but `{adjusted.name}` holds calibrated values."
                )
        if self.needs_anomaly and not (self.latitude.known and self.longitude.known):
            remarks.append(
                "With no position, Reference Salinity stands for Absolute Salinity (they differ by up to "
                "0.03 g/kg). Give --latitude and --longitude to do better."
            )
        if self.vertical.needs_gravity and not self.latitude.known:
            remarks.append("With no latitude, depth becomes pressure under the gravity of 45 degrees.")
        return remarks

    def _row(self, field: Gridded | None, account: str) -> str:
        if field is None:
            return account
        where = f" in {field.variable.path.name}" if len(self.layout.catalog.files) > 1 else ""
        if isinstance(field.variable, Series):
            where += " and the files that follow it"
        return f"{field.name}{where}: {account}"


def survey(catalog: Catalog, choices: Choices) -> Survey:
    """Find every variable that the equilibrium needs, or name at once all the options that would."""
    for path, file in catalog.files.items():
        formats.kind_of(file, path)
    doubts: list[FrazilError] = []

    def attempt(find: Callable[..., Any], *arguments: object) -> Any:
        try:
            return find(*arguments)
        except FrazilError as error:
            doubts.append(error)

    if water := _water(catalog, choices, doubts):
        vertical = attempt(find_vertical, water, choices)
        latitude = attempt(find_angle, water.layout, "latitude", choices.latitude)
        longitude = attempt(find_angle, water.layout, "longitude", choices.longitude)
        land = attempt(find_land, water, choices.mask)
    if water is None or doubts:
        numbered = " ".join(f"({number}) {doubt}" for number, doubt in enumerate(doubts, start=1))
        raise doubts[0] if len(doubts) == 1 else FrazilError(f"{len(doubts)} things are unclear. {numbered}")
    measured = [water.heat.field, water.salt.field, *vertical.coordinates]
    quality = find_quality(water.layout, measured, [mask.field for mask in land.masks], choices)
    return Survey(water, vertical, latitude, longitude, land, quality, choices.saturation_fraction)


def _water(catalog: Catalog, choices: Choices, doubts: list[FrazilError]) -> Water | None:
    """Note each doubt, and go on with a guess in its place."""
    guesses: dict[str, Any] = {}
    while True:
        try:
            return find_water(catalog, replace(choices, **guesses))
        except Unclear as doubt:
            doubts.append(doubt)
            new = {name: guess for name, guess in doubt.guess.items() if not getattr(choices, name)}
            if not new:
                return None
            guesses |= new
        except FrazilError as error:
            if not guesses.keys() & {"temperature", "salinity"}:  # or the fault may be the guess's
                doubts.append(error)
            return None
