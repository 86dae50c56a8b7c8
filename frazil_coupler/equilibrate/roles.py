"""What ocean models and climatologies call things. All in lower case, and the best first."""

from itertools import product

from frazil_coupler.netcdf.names import Role, words

# Names that say which kind they are.
TEMPERATURE_KINDS = {
    "conservative": words(
        "ct thetao_con toce_con votemper_con contemp cons_temp conservative_temperature bigthetao"
    ),
    "potential": words(
        "thetao theta votemper ptemp pot_temp pottemp pottmp potemp potential_temperature pt pt0 ptemp_an tho"
        " thetao_pot toce_pot potm_corrected"
    ),
    "in-situ": words(
        "t_an t_mn t00an1 t0112an1 insitu_temperature in_situ_temperature temp_insitu"
        " ctd_temperature ctdtmp t090c tv290c t090 t068c t068"
    ),
}
SALINITY_KINDS = {
    "absolute": words("sa sr so_abs soce_abs vosaline_abs abssalt abs_salt absolute_salinity"),
    "practical": words(
        "psal sp practical_salinity so_pra soce_pra s_an s_mn s00an1 s0112an1 ctd_salinity ctdsal sal00"
        " psal_corrected"
    ),
}
_WATER = "(sea ?water |ocean |water )?"
_KIND = "(potential |conservative |in ?situ |practical |absolute |reference )?"

TEMPERATURE = Role(
    (
        *(name for names in TEMPERATURE_KINDS.values() for name in names if name != "bigthetao"),
        "bigthetao",  # CMIP's `so` goes with `thetao`, where a model gives both
        *words("temp temperature water_temp toce ttave tn to t temp_adjusted"),
    ),
    "sea_water_(potential_|conservative_)?temperature",
    f"{_WATER}{_KIND}temp(erature)?( deg ?c| k| its 90)?",
)
SALINITY = Role(
    (
        *(name for names in SALINITY_KINDS.values() for name in names),
        *words("so salt salinity vosaline soce sal saln salin sao stave sn s psal_adjusted"),
    ),
    "sea_water_(practical_|absolute_|reference_|preformed_)?salinity",
    f"{_WATER}{_KIND}sal(inity)?( psu| g kg| pss 78)?",
)
SURFACE_TEMPERATURE = Role(words("tos sst sosstsst"), "sea_surface_temperature")
SURFACE_SALINITY = Role(words("sos sss sosaline"), "sea_surface_salinity")
BULK_SALINITY = Role(("sa_bulk",))
BULK_ENTHALPY = Role(("h_pot_bulk",))
ICE = Role(("w_ih",))

PRESSURE = Role(
    words("sea_pressure p pres_rel pres pressure press prs ctdprs prdm pres_adjusted"),
    "sea_water_pressure(_due_to_sea_water)?",
    "sea ?(water )?pressure|(absolute )?pressure( digiquartz| strain gauge)?",
)
# These are in metres by their model's own definition, and often carry no units.
DEPTHS_IN_METRES = words("zmid z_rho gdept_0 gdept gdept_1d refzmid")
DEPTH = Role(
    (
        *DEPTHS_IN_METRES,
        *words("depth deptht z z_t zt z_l zl st_ocean zt_ocean rc nz1 lev olevel nav_lev deph depth_std"),
        "deph_corrected",
    ),
    "depth|depth_below_(geoid|sea_surface)|altitude|height",
    "depth",
)


def _masks(*subjects: str) -> tuple[str, ...]:
    """The usual spellings of a mask of each subject, on tracer points: `tmask`, `ocean_mask_3d`."""
    parts = product(subjects, ("mask", "msk"), ("", "t", "c", "rho", "2d", "3d"))
    return tuple(dict.fromkeys(glue.join(filter(None, part)) for part in parts for glue in ("", "_")))


# Nonzero is water in the first, land in the second, and either in the third.
WET_MASKS = (
    *words("hfacc wetdry_mask_rho wet_nodes wet sftof is_ocean is_sea is_water is_wet"),
    *_masks("", "t", "cell", "wet", "ocean", "sea", "water"),
)
LAND_MASKS = ("land", "is_land", *_masks("land"))
EITHER_MASKS = ("lsm", "landsea", *_masks("ls", "landsea", "land_sea", "sea_land", "land_ocean"))
MASK = Role((*WET_MASKS, *LAND_MASKS, *EITHER_MASKS), "(sea|land)_binary_mask", "(ocean|sea|water|wet) mask")
# The number of each column's last or first wet level, from 1 at the top, and what to add to it.
LAST_LEVELS = {"kmt": 0, "maxlevelcell": 0, "mbathy": 0, "bottom_level": 0, "active_level_cnt": 0}
LAST_LEVELS |= {"nlevels_nod2d": -1}  # FESOM counts the faces between levels
FIRST_LEVELS = {"minlevelcell": 0, "top_level": 0, "ulevels_nod2d": 0}

TERRAIN_FOLLOWING = words("s_rho sc_r siglay sigma")

# Models whose temperature is potential unless the file says otherwise, each by dimensions only it uses.
MODELS = {
    "FESOM": {"nod2"},
    "FVCOM": {"siglay"},
    "MPAS": {"ncells", "nvertlevels"},
    "ROMS": {"s_rho", "xi_rho"},
    "POP": {"z_t", "nlat", "nlon"},
}
