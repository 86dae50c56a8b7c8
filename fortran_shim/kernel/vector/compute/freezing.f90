! The freezing functions and their inverses, for one set of lanes.
module frazil_freezing
  use frazil_checks, only: negative, spoil
  use frazil_constants, only: P_CORNER, SA_MAX, SA_SLACK, T_SLACK
  use frazil_first_guess, only: guess_SA_from_CT, guess_SA_from_t
  use frazil_job, only: dp
  use frazil_sizes, only: lanes
  use frazil_surfaces, only: curve_t, cut, evaluate, evaluate_with_slope
  use frazil_tables, only: ocean_box, t_surface, x_centre, x_scale
  implicit none (type, external)
  private
  public :: forward, invert

contains

  ! A surface's value at the freezing point, and if asked for, that of the surface after it.
  subroutine forward(box, surface, SA, p, air, value, next_value)
    integer, intent(in) :: box, surface
    real(dp), intent(in) :: SA(lanes), p(lanes), air(lanes)  ! g/kg; dbar; the saturation fraction
    real(dp), intent(out) :: value(lanes)
    real(dp), intent(out), optional :: next_value(lanes)
    real(dp) :: x(lanes)
    type(curve_t) :: curve

    x = (sqrt(SA) - x_centre(box)) * x_scale(box)
    call cut(box, surface, p, curve, air)
    call evaluate(curve, x, value)
    if (.not. present(next_value)) return
    call cut(box, surface + 1, p, curve, air)
    call evaluate(curve, x, next_value)
  end subroutine forward

  ! The salinity at which a temperature surface has the given value; NaN above fresh water's freezing point
  ! and beyond TEOS-10's range. A lane that has converged stands still.
  subroutine invert(box, surface, temperature, p, air, SA)
    integer, intent(in) :: box, surface
    real(dp), intent(in) :: temperature(lanes), p(lanes), air(lanes)  ! degC; dbar; the saturation fraction
    real(dp), intent(out) :: SA(lanes)                                ! g/kg
    real(dp), parameter :: nearly_fresh = 2.5_dp, fresh_slope = 0.056_dp  ! g/kg; K per g/kg
    real(dp), dimension(lanes) :: root, x, y, dy, fresh, trial
    real(dp) :: last_step, per_kelvin
    type(curve_t) :: curve
    logical :: moves
    integer :: l, iteration, moving

    call cut(box, surface, p, curve, air)
    if (surface == t_surface) then
      SA = guess_SA_from_t(temperature, p)
    else
      SA = guess_SA_from_CT(temperature, p)
    end if
    last_step = 1.0e-6_dp
    if (box /= ocean_box) then
      last_step = 1.0e-9_dp  ! the surface bends sharply near fresh water
      x = -x_centre(box) * x_scale(box)
      call evaluate(curve, x, fresh)
      SA = min(max(merge((fresh - temperature) / fresh_slope, SA, SA < nearly_fresh), 0.0_dp), SA_MAX)
    end if

    do iteration = 1, 30
      root = sqrt(SA)
      x = (root - x_centre(box)) * x_scale(box)
      call evaluate_with_slope(curve, x, y, dy)
      moving = 0
      do l = 1, lanes
        ! At SA = 0 the ratio is 0 / 0; the true one lies between these limits everywhere.
        per_kelvin = min(max(2 * root(l) / min(dy(l) * x_scale(box), -1.0e-30_dp), -30.0_dp), -8.0_dp)
        trial(l) = min(max(SA(l) + (temperature(l) - y(l)) * per_kelvin, 0.0_dp), SA_MAX + 1)
        moves = abs(trial(l) - SA(l)) > last_step
        SA(l) = merge(trial(l), SA(l), moves)
        moving = moving + merge(1, 0, moves)
      end do
      if (moving == 0) exit
    end do

    SA = trial
    if (box == ocean_box) return
    SA = spoil(ior(negative((fresh + T_SLACK) - temperature), &
                   negative((min(SA_MAX, (P_CORNER - p) * 7 / 500) + SA_SLACK) - SA)), SA)
  end subroutine invert
end module frazil_freezing
