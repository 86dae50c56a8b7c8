! What is likely to have put a value outside its limits.
! Made by `python -m fortran_shim.generator`: do not edit.
module frazil_causes
  use frazil_job
  implicit none (type, external)
  private
  integer, parameter, public :: limited(*) = [ &
    at_SA_bulk, at_SA, at_h_pot_bulk, at_CT, at_p, at_p, at_w_Ih, slot_count + 1, at_cell_mass, at_cell_mass, at_area, &
    at_friction_velocity, at_dissipation, at_rho, at_latitude]
  real(dp), parameter, public :: low(*) = [ &
    -5.0_dp, -5.0_dp, -400000.0_dp, -100.2037152272501_dp, -10.1325_dp, -10.1325_dp, -0.1_dp, -0.1_dp, 0.0_dp, 0.0_dp, &
    0.0_dp, 0.0_dp, 0.0_dp, 500.0_dp, -90.0_dp]
  real(dp), parameter, public :: high(*) = [ &
    500.0_dp, 500.0_dp, 399186.795711963_dp, 100.0_dp, 12000.0_dp, 12000.0_dp, 1.0_dp, 1.0_dp, 1000000000.0_dp, &
    1000000000.0_dp, 1e+16_dp, 10.0_dp, 1000.0_dp, 2000.0_dp, 90.0_dp]
  real(dp), parameter, public :: fill_from(*) = [ &
    99.0_dp, 999.0_dp, 9999.0_dp, 1e+19_dp]
  real(dp), parameter, public :: fill_to(*) = [ &
    100.0_dp, 1000.0_dp, 10000.0_dp, 1e+308_dp]
  character(*), parameter, public :: below(*) = [character(200) :: &
      "is outside -5 to 500 g/kg. Are two fields swapped, or is it an unmasked fill " // "value?", &
      "is outside -5 to 500 g/kg. Are two fields swapped, or is it an unmasked fill " // "value?", &
      "is colder than ice. Check its units, and the order of the fields.", &
      "is colder than ice. Check its units, and the order of the fields.", &
      "is negative as a pressure or depth, or positive as a height. Give sea pressure " // &
      "in dbar, positive downwards, or set host.pressure to what p holds.", &
      "has the wrong sign for what host.pressure declares: only a height is negative in" // " the sea.", &
      "is not a mass fraction from 0 to 1. Are two fields swapped, or is it in per " // "cent?", &
      "is not a mass fraction from 0 to 1. Are two fields swapped, or is it in per " // "cent?", &
      "must be 0 or more, in kg/m2: density times thickness.", &
      "is no thickness of a layer in m, 0 or more, which is what host.layers declares.", "must be 0 or more, in m2.", &
      "must be 0 or more, in m/s.", "must be 0 or more, in W/kg.", &
      "is no density of seawater in kg/m3. Give the whole density, not an anomaly.", "is beyond a pole."]
  character(*), parameter, public :: above(*) = [character(200) :: &
      "is outside -5 to 500 g/kg. Are two fields swapped, or is it an unmasked fill " // "value?", &
      "is outside -5 to 500 g/kg. Are two fields swapped, or is it an unmasked fill " // "value?", &
      "is above boiling. Is it in kelvin? Use degC: h_pot_bulk is cp0 * CT where there " // "is no ice.", &
      "is above boiling. Is it in kelvin? Use degC: h_pot_bulk is cp0 * CT where there " // "is no ice.", &
      "looks like Pa. Give sea pressure in dbar; or if p is in Pa, set host.pressure to" // " Pa.", &
      "is too large even in the unit that host.pressure declares: below any trench. Is " // "it scaled?", &
      "is not a mass fraction from 0 to 1. Are two fields swapped, or is it in per " // "cent?", &
      "is not a mass fraction from 0 to 1. Are two fields swapped, or is it in per " // "cent?", &
      "must be 0 or more, in kg/m2: density times thickness.", &
      "is no thickness of a layer in m, 0 or more, which is what host.layers declares.", "must be 0 or more, in m2.", &
      "must be 0 or more, in m/s.", "must be 0 or more, in W/kg.", &
      "is no density of seawater in kg/m3. Give the whole density, not an anomaly.", "is beyond a pole."]
  character(*), parameter, public :: not_finite = &
      "is not finite: look at the step before this one. If the cell is land or a halo, " // "say so in the mask."
  character(*), parameter, public :: fill_value = &
      "looks like a fill value. If the cell is land or a halo, say so in the mask."
  character(*), parameter, public :: beyond_the_range = &
      "two fields are swapped, or its equilibrium lies beyond TEOS-10's range (SA 120 " // &
      "g/kg, 10000 dbar, w_Ih 0.9). Check the cooling, and mix strongly where w_Ih " // "passes 0.2."
  character(*), parameter, public :: top_is_not_first = &
      "pressure falls downwards, so `top` seems to name the wrong end of the column. " // &
      "Set top to 'last' if the shallowest level has the highest index. If top is " // &
      "right, mask the land, and check that p holds what host.pressure declares."
  character(*), parameter, public :: top_is_not_last = &
      "pressure falls downwards, so `top` seems to name the wrong end of the column. " // &
      "Set top to 'first' if the shallowest level has the lowest index. If top is " // &
      "right, mask the land, and check that p holds what host.pressure declares."
  character(*), parameter, public :: unusable = &
      "has a type that cannot be used. Give real64 or real32; a mask may also be " // &
      "logical or integer, of up to 8 bytes."
  character(*), parameter, public :: unstated = &
      "gfortran 11 hides the type of a scalar that is a dummy argument, a pointer or " // &
      "allocatable: pass a local variable in its place."
  character(*), parameter, public :: assumed_size = &
      "is an assumed-size array, of unknown last extent, or the compiler describes it " // &
      "as one. Pass a section, as in a(:, :n); an empty one as in a(:, 1:0)."
  character(*), parameter, public :: no_memory = "there is not enough memory for the work arrays. Pass a smaller tile."
  character(*), parameter, public :: shelf_range = &
      "shelf_fraction must lie from 0 (open water) to 1 (ice shelf) in every wet " // "column."
  character(*), parameter, public :: receiver_needs_brine = &
      "heat_of_fusion, ice_salinity and max_fraction apply only where a mass of ice " // &
      "leaves. Leave them out, or set mode to brine"
  character(*), parameter, public :: bulk_needs_teos10 = &
      "takes TEOS-10's own variables, but the host declares potential temperature or " // &
      "practical salinity. Use export, or convert the fields and remove those keys."
  character(*), parameter, public :: depth_needs_more = &
      "host.pressure is a depth or a height, and gravity varies: set host.density, or"
  character(*), parameter, public :: radii_in_metres = &
      "the smallest radius is over 0.02 m, which is no frazil. Give radii in m, not mm"
  character(*), parameter, public :: growth_needs_radii = &
      "growth needs every class to have a radius, of 1e-7 m or more and larger than the" // " one before"
  character(*), parameter, public :: growth_needs_discs = &
      "growth needs discs at least 2e-10 m thick, and under rees_jones_wells at most 5 " // &
      "diameters: change the thickness, or the first radius"
  character(*), parameter, public :: seed_among_radii = &
      "growth's seed_radius, in m, must lie from the first class's radius to the last's"
  character(*), parameter, public :: seed_has_no_size = &
      "the seed's mass is shared equally among the classes, so the supercooling depends" // &
      " strongly on the smallest radius. Set growth.seed_radius, in m: for example to " // "2e-4."
  character(*), parameter, public :: levels_reversed = &
      "first_level is above last_level wherever there could be water. They are the " // &
      "lowest and the highest wet index, whichever end is the top: swap them."
end module frazil_causes
