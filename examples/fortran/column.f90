! Lifts water that is at its freezing point at 1000 dbar to the surface, and prints the ice that forms.
!     gfortran column.f90 $(frazil-coupler flags kernel) -o column && ./column
program column
  use, intrinsic :: iso_fortran_env, only: real64
  use frazil_kernel, only: frazil_cp0, frazil_CT_freezing, frazil_equilibrate
  implicit none (type, external)
  integer, parameter :: levels = 11
  real(real64), dimension(levels) :: SA_bulk, h_pot_bulk, p, SA, CT, w_Ih
  real(real64) :: CT_at_depth
  character(200) :: message
  integer :: status, k

  call frazil_CT_freezing(34.5_real64, 1000.0_real64, CT_at_depth, status, message=message)
  if (status /= 0) error stop trim(message)

  p = [(100 * (k - 1), k = 1, levels)]   ! dbar
  SA_bulk = 34.5_real64                  ! g/kg
  h_pot_bulk = frazil_cp0 * CT_at_depth  ! J/kg; a lift does not change it

  call frazil_equilibrate(SA_bulk, h_pot_bulk, p, SA, CT, w_Ih, status, message=message)
  if (status /= 0) error stop trim(message)

  print "(a8, 2a12, a16)", "p", "SA", "CT", "w_Ih"
  do k = 1, levels
    print "(f8.0, 2f12.6, f16.11)", p(k), SA(k), CT(k), w_Ih(k)
  end do
end program column
