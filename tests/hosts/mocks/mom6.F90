! MOM6's names, with each dimension rescaled by another power of 2.
program mom6
  implicit none (type, external)
  type :: scales_t
    real :: Q_to_J_kg = 2, J_kg_to_Q = 0.5, C_to_degC = 4, degC_to_C = 0.25, S_to_ppt = 8
    real :: kg_m3_to_R = 16, m_to_Z = 32, RL2_T2_to_Pa = 64
  end type scales_t
  type :: grid_t
    real :: mask2dT(1, 1) = 1, H_to_kg_m2 = 128
  end type grid_t
  type :: thermo_t
    real :: S(1, 1, 5), T(1, 1, 5), C_p
    logical :: T_is_conT = .false., S_is_absS = .false.
  end type thermo_t
  integer, parameter :: is = 1, ie = 1, j = 1, FATAL = 2
  type(scales_t) :: US
  type(grid_t) :: G, GV
  type(thermo_t) :: tv
  real :: h(1, 1, 5), pressure(1, 5), fraz_col(1)
#include "water.inc"
  tv%C_p = capacity*US%J_kg_to_Q*US%C_to_degC
  tv%S(1, 1, :) = S0/US%S_to_ppt
  tv%T(1, 1, :) = T0*US%degC_to_C
  h(1, 1, :) = density*dz/GV%H_to_kg_m2
  pressure(1, :) = density*gravity*depth/US%RL2_T2_to_Pa
#include "recipe.inc"
  print *, tv%T*US%C_to_degC, fraz_col*US%Q_to_J_kg/(US%kg_m3_to_R*US%m_to_Z)
contains
  subroutine MOM_error(severity, message)
    integer, intent(in) :: severity
    character(len=*), intent(in) :: message
    if (severity == FATAL) error stop message
  end subroutine MOM_error
end program mom6
