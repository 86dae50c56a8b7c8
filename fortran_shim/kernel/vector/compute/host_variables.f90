! A host's own temperature and vertical coordinate, to TEOS-10's and back.
module frazil_host_variables
  use frazil_checks, only: beyond, either, only, spoil
  use frazil_constants, only: cp0, DEPTH_MAX, DEPTH_MIN, GRAVITY_GRADIENT, SA_BULK_MAX, sfac
  use frazil_first_guess, only: p_from_geopotential, surface_gravity
  use frazil_job, only: dp, how_t, i8, temperature_conservative
  use frazil_potential, only: CT_from_pt, dCT_dpt
  use frazil_sizes, only: block_size
  implicit none (type, external)
  private
  public :: capacity_of, counts_potential, find_CT, find_own_temperature, pressure_at

contains

  ! J/(kg K). With a heat capacity, the budgets that close are the host's own; otherwise they are TEOS-10's.
  pure real(dp) function capacity_of(how)
    type(how_t), intent(in) :: how

    capacity_of = merge(how%heat_capacity, cp0, how%heat_capacity > 0)
  end function capacity_of

  ! Whether the budget is of potential temperature, which TEOS-10's mixing does not conserve.
  pure logical function counts_potential(how)
    type(how_t), intent(in) :: how

    counts_potential = how%heat_capacity > 0 .and. how%temperature /= temperature_conservative
  end function counts_potential

  ! Nothing is checked yet. A temperature that no sea has stays as it is, and so is invalid.
  pure subroutine find_CT(how, n, SA, T, CT)
    type(how_t), intent(in) :: how
    integer, intent(in) :: n
    real(dp), intent(in) :: SA(n), T(n)  ! g/kg; degC, the host's own
    real(dp), intent(out) :: CT(n)       ! degC
    real(dp) :: x(block_size), pt(block_size)
    integer(i8) :: odd(block_size)

    CT = T
    if (how%temperature == temperature_conservative) return
    odd(:n) = beyond(T, -100.0_dp, 100.0_dp)
    x(:n) = root_of(SA)
    pt(:n) = only(not(odd(:n)), T)
    call CT_from_pt(n, x, pt, CT)
    CT = either(odd(:n), T, CT)
  end subroutine find_CT

  ! CT is so nearly linear in potential temperature that three steps of Newton's method leave no error.
  pure subroutine find_own_temperature(how, n, SA, CT, T)
    type(how_t), intent(in) :: how
    integer, intent(in) :: n
    real(dp), intent(in) :: SA(n), CT(n)  ! g/kg; degC
    real(dp), intent(out) :: T(n)         ! degC
    real(dp), dimension(block_size) :: x, trial, slope
    integer :: iteration

    T = CT
    if (how%temperature == temperature_conservative) return
    x(:n) = root_of(SA)
    do iteration = 1, 3
      call CT_from_pt(n, x, T, trial)
      call dCT_dpt(n, x, T, slope)
      T = T - (trial(:n) - CT) / slope(:n)
    end do
  end subroutine find_own_temperature

  elemental real(dp) function root_of(SA)
    real(dp), value :: SA

    root_of = sqrt(sfac * only(not(beyond(SA, 0.0_dp, SA_BULK_MAX)), SA))
  end function root_of

  ! dbar, in the standard ocean. A depth that no sea has stays as it is, and so is invalid.
  elemental real(dp) function pressure_at(depth, latitude)
    real(dp), value :: depth, latitude  ! m; degrees
    integer(i8) :: odd_depth, odd_latitude
    real(dp) :: z

    odd_depth = beyond(depth, DEPTH_MIN, DEPTH_MAX)
    odd_latitude = beyond(latitude, -90.0_dp, 90.0_dp)
    z = only(not(odd_depth), depth)
    pressure_at = p_from_geopotential(surface_gravity(only(not(odd_latitude), latitude)**2) * z &
                                      * (1 + GRAVITY_GRADIENT / 2 * z))
    pressure_at = either(odd_depth, depth, spoil(odd_latitude, pressure_at))
  end function pressure_at
end module frazil_host_variables
