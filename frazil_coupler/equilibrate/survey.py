"""What the input files were taken to hold."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from frazil_coupler.equilibrate.calibrated import Calibrated, twin
from frazil_coupler.equilibrate.choices import Choices, Unclear
from frazil_coupler.equilibrate.land import find_land
from frazil_coupler.equilibrate.layout import Gridded, Mask
from frazil_coupler.equilibrate.levels import Vertical
from frazil_coupler.equilibrate.position import Angle, find_angle
from frazil_coupler.equilibrate.quality import find_flags
from frazil_coupler.equilibrate.vertical import find_vertical
from frazil_coupler.equilibrate.water import Water, find_water
from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf import formats
from frazil_coupler.netcdf.catalog import Catalog
from frazil_coupler.netcdf.series import Series


@dataclass(frozen=True)
class Survey(Water):
    """The water, with where its cells lie and which of them count."""

    vertical: Vertical
    latitude: Angle
    longitude: Angle
    land: list[Mask]
    masks_all: bool  # whether those speak for every cell
    flags: list[Mask]
    choices: Choices

    @property
    def needs_anomaly(self) -> bool:
        """Whether Absolute Salinity depends on where the water is."""
        return self.salt.kind in ("practical", "preformed")

    @property
    def is_placed(self) -> bool:
        return self.latitude.known and self.longitude.known

    def accounts(self) -> dict[str, str]:
        """For each role, the variable that was taken for it, and what as."""
        vertical = self.vertical
        heat = "enthalpy" if self.heat.kind == "bulk" else "temperature"
        rows = {
            heat: self._row(self.heat.field, self.heat.account),
            "salinity": self._row(self.salt.field, self.salt.account),
        }
        if self.ice:
            rows["ice"] = self._row(self.ice, "mass fraction of the ice that is already there")
        source = next(iter(vertical.fields), None)
        rows["depth" if vertical.is_depth else "pressure"] = self._row(source, vertical.account)
        if self.needs_anomaly or vertical.needs_gravity:
            rows["latitude"] = self._row(self.latitude.field, self.latitude.account)
        if self.needs_anomaly:
            rows["longitude"] = self._row(self.longitude.field, self.longitude.account)
        sources: dict[str, dict[str, None]] = {}
        for flag in self.flags:
            sources.setdefault(flag.account, {})[flag.field.variable.name] = None
        if sources:
            rows["flags"] = "; ".join(f"{', '.join(names)}: {source}" for source, names in sources.items())
        if air := self.choices.saturation_fraction:
            rows["air"] = f"{air:g} of saturation, for the supercooling; the ice is that of air-free water"
        masks = [self._row(mask.field, mask.account) for mask in self.land]
        gaps = "fill values and NaN" if self.masks_all else "fill values, NaN, and zero in both fields"
        shared = [f"a stored {fill:g}, which many cells hold in both fields" for fill in self.shared_fills]
        return rows | {"land": "; ".join([*masks, gaps, *shared])}

    @property
    def remarks(self) -> list[str]:
        """What had to be assumed."""
        remarks = list(dict.fromkeys(self.layout.remarks))
        for field in (self.heat.field, self.salt.field, *self.vertical.coordinates):
            if not isinstance(field, Calibrated) and (adjusted := twin(self.layout, field)):
                remarks.append(
                    f"`{field.name}` was taken as named, but `{adjusted.name}` holds calibrated values."
                )
        if self.needs_anomaly and not self.is_placed:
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
    masks, masks_all = land
    flags = find_flags(water.layout, measured, masks, choices)
    return Survey(vertical, latitude, longitude, masks, masks_all, flags, choices, **vars(water))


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
