! MPAS-Ocean's names, for one cell. Levels 1 and 6 lie outside the range that may freeze.
program mpas
  implicit none (type, external)
  integer, parameter :: RKIND = kind(1.0), iCell = 1, minLevelCell(1) = 2, kBottomFrazil = 5
  integer, parameter :: indexTemperature = 1, indexSalinity = 2, MPAS_LOG_CRIT = 4
  real, parameter :: gravity = 9.80616, config_frazil_sea_ice_reference_salinity = 4
  real :: rho_sw, cp_sw, dt, shelf, frazilSalinity, sumNewFrazilIceThickness, sumNewThicknessWeightedSaltContent
  real :: config_frazil_heat_of_fusion, config_frazil_ice_density, config_frazil_fractional_thickness_limit
  real :: activeTracers(2, 6, 1) = -1e34, layerThickness(6, 1) = -1e34, zMid(6, 1) = -1e34
  real, dimension(6, 1) :: frazilLayerThicknessTendency, frazilSalinityTendency, frazilTemperatureTendency
  logical :: underLandIce
  integer :: k
  open (10, file="given.txt", action="read")
  read (10, *) rho_sw, cp_sw, config_frazil_heat_of_fusion, config_frazil_ice_density, dt, &
    config_frazil_fractional_thickness_limit, shelf, layerThickness(2:5, 1), activeTracers(indexSalinity, 2:5, 1), &
    activeTracers(indexTemperature, 2:5, 1)
  underLandIce = shelf > 0
  zMid(2:5, 1) = [(layerThickness(k, 1)/2 - sum(layerThickness(2:k, 1)), k=2,5)]
#include "recipe.inc"
  print *, frazilLayerThicknessTendency(2:5, 1), frazilSalinityTendency(2:5, 1), frazilTemperatureTendency(2:5, 1), &
    sumNewFrazilIceThickness, sumNewThicknessWeightedSaltContent
contains
  subroutine mpas_log_write(message, severity)
    character(len=*), intent(in) :: message
    integer, intent(in) :: severity
    if (severity == MPAS_LOG_CRIT) error stop message
  end subroutine mpas_log_write
end program mpas
