! The standard's constants and the limits of valid input: see frazil_coupler/teos10/constants.py.
! Made by `python -m fortran_shim.generator`: do not edit.
module frazil_constants
  use iso_c_binding, only: dp => c_double
  implicit none
  real(dp), parameter :: cp0 = 3991.86795711963_dp
  real(dp), parameter :: T0 = 273.15_dp
  real(dp), parameter :: SSO = 35.16504_dp
  real(dp), parameter :: sfac = 0.0248826675584615_dp
  real(dp), parameter :: Pa_per_dbar = 10000.0_dp
  real(dp), parameter :: SA_MAX = 120.0_dp
  real(dp), parameter :: P_MIN = -10.1325_dp
  real(dp), parameter :: P_MAX = 10000.0_dp
  real(dp), parameter :: W_MAX = 0.9_dp
  real(dp), parameter :: CT_MAX = 40.0_dp
  real(dp), parameter :: P_CORNER = 13571.428571428572_dp
  real(dp), parameter :: SA_SLACK = 1e-09_dp
  real(dp), parameter :: W_SLACK = 1e-11_dp
  real(dp), parameter :: T_SLACK = 1e-12_dp
  real(dp), parameter :: SA_BULK_MIN = -5.0_dp
  real(dp), parameter :: SA_BULK_MAX = 500.0_dp
  real(dp), parameter :: P_WARM_MAX = 12000.0_dp
  real(dp), parameter :: H_MIN = -400000.0_dp
  real(dp), parameter :: H_MAX = 399186.795711963_dp
  real(dp), parameter :: W_IN_MIN = -0.1_dp
  real(dp), parameter :: W_IN_MAX = 1.0_dp
  real(dp), parameter :: CELL_MASS_MAX = 1000000000.0_dp
  real(dp), parameter :: AREA_MAX = 1e+16_dp
  real(dp), parameter :: MELT_LAYER_DENSITY = 1028.0_dp
  real(dp), parameter :: OCEAN_SA_MIN = 20.0_dp
  real(dp), parameter :: OCEAN_SA_MAX = 41.0_dp
  real(dp), parameter :: OCEAN_P_MAX = 3000.0_dp
  real(dp), parameter :: OCEAN_W_MAX = 0.1_dp
end module frazil_constants
