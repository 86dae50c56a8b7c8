! The constants of TEOS-10 and of the schemes, and the limits of valid input.
! Made by `python -m fortran_shim.generator`: do not edit.
module frazil_constants
  use iso_c_binding, only: dp => c_double
  implicit none
  real(dp), parameter :: cp0 = 3991.86795711963_dp  ! J/(kg K)
  real(dp), parameter :: T0 = 273.15_dp  ! K: 0 degC
  real(dp), parameter :: SSO = 35.16504_dp  ! g/kg: the standard ocean's salinity
  real(dp), parameter :: sfac = 0.0248826675584615_dp  ! kg/g: the Gibbs function is a polynomial in sqrt(sfac SA)
  real(dp), parameter :: Pa_per_dbar = 10000.0_dp

  ! Where TEOS-10 knows an equilibrium.
  real(dp), parameter :: SA_MAX = 120.0_dp  ! g/kg
  real(dp), parameter :: P_MIN = -10.1325_dp  ! dbar: a vacuum
  real(dp), parameter :: P_MAX = 10000.0_dp  ! dbar
  real(dp), parameter :: W_MAX = 0.9_dp
  real(dp), parameter :: CT_MAX = 40.0_dp  ! degC: as far as in-situ enthalpy gives a temperature

  ! The inverse functions stop at the line p + SA * 500 / 7 = P_CORNER.
  real(dp), parameter :: P_CORNER = 13571.428571428572_dp  ! dbar

  ! An answer that rounding has carried just past a limit still counts.
  real(dp), parameter :: SA_SLACK = 1e-09_dp  ! g/kg
  real(dp), parameter :: W_SLACK = 1e-11_dp
  real(dp), parameter :: T_SLACK = 1e-12_dp  ! K

  ! What a wet cell may hold. Warm water beyond TEOS-10's range passes through; more than this is a mistake.
  real(dp), parameter :: SA_BULK_MIN = -5.0_dp  ! g/kg: advection undershoots at rivers
  real(dp), parameter :: SA_BULK_MAX = 500.0_dp  ! g/kg: saltier than any lake
  real(dp), parameter :: P_WARM_MAX = 12000.0_dp  ! dbar: deeper than any trench
  real(dp), parameter :: H_MIN = -400000.0_dp  ! J/kg: colder than pure ice at any freezing point
  real(dp), parameter :: H_MAX = 399186.795711963_dp  ! J/kg: boiling
  real(dp), parameter :: W_IN_MIN = -0.1_dp  ! an advected ice fraction undershoots too
  real(dp), parameter :: W_IN_MAX = 1.0_dp
  real(dp), parameter :: CELL_MASS_MAX = 1000000000.0_dp  ! kg/m2: a hundred times the deepest column
  real(dp), parameter :: AREA_MAX = 1e+16_dp  ! m2: twenty times the Earth
  real(dp), parameter :: FRICTION_VELOCITY_MAX = 10.0_dp  ! m/s
  real(dp), parameter :: DISSIPATION_MAX = 1000.0_dp  ! W/kg: far beyond any surf
  real(dp), parameter :: RHO_MIN = 500.0_dp  ! kg/m3: less is an anomaly, or in other units
  real(dp), parameter :: RHO_MAX = 2000.0_dp  ! kg/m3
  real(dp), parameter :: MELT_LAYER_DENSITY = 1028.0_dp  ! kg/m3: turns the depth of the melt potential into a mass
  real(dp), parameter :: GRAVITY = 9.81_dp  ! m/s2
  real(dp), parameter :: GRAVITY_GRADIENT = 2.26e-07_dp  ! 1/m: its relative gain with depth
  real(dp), parameter :: DEPTH_MIN = -20.0_dp  ! m: from here
  real(dp), parameter :: DEPTH_MAX = 12500.0_dp  ! m: to here, depth and latitude give a pressure
  real(dp), parameter :: PT_MARGIN = 0.005_dp  ! K: a potential temperature this far above the bound on warm water is warm
  real(dp), parameter :: WARM_MIN = 0.03_dp  ! degC, conservative or potential: no warmer water freezes
  real(dp), parameter :: WARM_MAX = 50.0_dp  ! degC: `check: cold` passes over the cells between the two
  real(dp), parameter :: SALINITY_RATIO_MIN = 1.002_dp  ! the least Absolute Salinity for each unit of practical salinity
  real(dp), parameter :: VANISHED_MASS = 0.001_dp  ! kg/m2: a layer with no more than this, a micron of water, has vanished
  real(dp), parameter :: ORDER_SLACK = 0.001_dp  ! dbar: pressure may fall downwards by this much, by rounding
  real(dp), parameter :: ROUNDING_SLACK = 2e-13_dp  ! K: export leaves so little supercooling alone, and that of a host's
                                                    ! own rounding
  real(dp), parameter :: SINGLE_ROUNDING = 5.960464477539063e-08_dp  ! the relative rounding of float32
  real(dp), parameter :: LATENT_HEAT_MIN = 330000.0_dp  ! J/kg: turns that supercooling into ice
  real(dp), parameter :: MELT_SLACKS = 8.0_dp  ! water within so many times that slack of freezing has no melt potential
  real(dp), parameter :: FUSION_MIN = 100000.0_dp  ! J/kg: a heat of fusion that is less is in other units
  real(dp), parameter :: FUSION_MAX = 1000000.0_dp  ! J/kg
  real(dp), parameter :: ICE_SALINITY_MAX = 50.0_dp
  real(dp), parameter :: PAID_FRACTION_MAX = 0.1_dp  ! the most of its water, and of its salt, that a layer gives to make up
                                                     ! the ice
  real(dp), parameter :: PAID_COOLING_MAX = 0.5_dp  ! K: the most that `surface` cools a layer, unless it is the deepest
  real(dp), parameter :: LAST_COOLING_MAX = 20.0_dp  ! K: if that one would be cooled by more, all layers share the rest
  real(dp), parameter :: W_PACKED = 0.5_dp  ! turbulence keeps no more ice than this from settling

  ! The water and the crystals.
  real(dp), parameter :: KAPPA = 1.4e-07_dp  ! m2/s: the diffusivity of heat in water
  real(dp), parameter :: LIQUIDUS_SLOPE = 0.0573_dp  ! K per g/kg by which salt lowers the freezing point. It sets rates
                                                     ! only
  real(dp), parameter :: ASPECT_MAX = 5.000000001_dp  ! a disc's thickness over its diameter: as far as Rees Jones and
                                                      ! Wells's fit is used
  real(dp), parameter :: SMALLEST_RADIUS_MAX = 0.02_dp  ! m: if every class is larger, the radii are likely in mm
  real(dp), parameter :: RADIUS_MIN = 1e-07_dp  ! m: with smaller discs the rates could overflow
  real(dp), parameter :: THICKNESS_MIN = 2e-10_dp  ! m: and so they could with thinner ones
  real(dp), parameter :: RADIUS_SLACK = 1.000001_dp  ! two radii within this factor are the same, even if one was a float32

  ! Mass fractions that count as nothing.
  real(dp), parameter :: TRACE = 1e-30_dp  ! a class with less is emptied, so that not even float32 holds a denormal number
  real(dp), parameter :: NEGLIGIBLE = 1e-14_dp  ! ice in warm water melts at once if it is less; so small an excess of ice
                                                ! is left alone

  ! A cell's memory is the gap that the last call left.
  real(dp), parameter :: WARM_MEMORY = -1.0_dp  ! that of warm water without ice: none of its warmth is new, but all of a
                                                ! supercooling is

  ! `grow_and_rise` remembers such water's own gap, to know when in the next step it will reach freezing.
  real(dp), parameter :: WARMEST_GAP = -0.05_dp  ! it does so to about 4 K above freezing
  real(dp), parameter :: WARM_SLOPE = 340000.0_dp  ! J/kg of warmth in a unit of gap, to 3 %
  real(dp), parameter :: MEMORY_MAX = 2.0_dp  ! no gap is larger in size, so more is a fill value

  ! How a cell chooses its substeps. Their lengths are fractions of the host's step.
  real(dp), parameter :: PACE = 0.1_dp  ! each aims to change W and S by this part of themselves
  real(dp), parameter :: FIRST_SUBSTEP = 0.015625_dp  ! the first is no longer than this
  real(dp), parameter :: STRETCH = 4.0_dp  ! a later one is no longer than this times the one before
  real(dp), parameter :: SHORTEST = 9.094947017729282e-13_dp  ! the first is no shorter than this
  real(dp), parameter :: SHORTEST_STRETCH = 1.0625_dp  ! that floor rises by this factor with each, so that 412 of them
                                                       ! reach the end
  real(dp), parameter :: REMNANT = 0.1_dp  ! once W has melted below this part of its start, its changes shorten them less
                                           ! and less
  real(dp), parameter :: CATCH_UP = 1.05_dp  ! growth that was predicted too low is raised by this factor at most; the rest
                                             ! stays as gap
  real(dp), parameter :: DT_MAX = 1000000000000.0_dp  ! s: a longer step of the host counts as this, so that nothing
                                                      ! overflows

  ! How a column of `grow_and_rise` chooses its substeps: it halves the host's step until they are short enough.
  real(dp), parameter :: COURANT = 0.25_dp  ! in one, the fastest crystals cross no more than this part of the thinnest cell
  real(dp), parameter :: LONGEST_SUBSTEP = 240.0_dp  ! s
  real(dp), parameter :: THIN_MASS = 500.0_dp  ! kg/m2: a thinner cell counts as this
  real(dp), parameter :: MOST_SUBSTEPS = 4096.0_dp
  real(dp), parameter :: SPECK = 1e-60_dp  ! added within a substep, to keep divisors above 0 and decaying classes off
                                           ! denormal numbers

  ! A cell uses the small box if its salinity and pressure are these, and the ice that it may make is less.
  real(dp), parameter :: OCEAN_SA_MIN = 20.0_dp  ! g/kg
  real(dp), parameter :: OCEAN_SA_MAX = 41.0_dp  ! g/kg
  real(dp), parameter :: OCEAN_P_MAX = 3000.0_dp  ! dbar
  real(dp), parameter :: OCEAN_W_MAX = 0.1_dp
end module frazil_constants
