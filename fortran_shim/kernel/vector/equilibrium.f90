! Phase two for one set of lanes.
!
! The unknown is e = 1 / sqrt(1 - w) - 1, so that sqrt(SA) = sqrt(SA_bulk) (1 + e) and the iteration takes no
! square root. With u = w / (1 - w) = e (2 + e), the enthalpy balance is
!
!     g(e) = u (h_bulk - h_ice) + h_bulk - h_sea = 0.
!
! g is all but linear in u, so the last Newton step is taken in u, and leaves about 0.05 times its square.
! A lane that has converged stands still while the others go on, so its answer is its own.
module frazil_equilibrium
  use frazil_checks, only: either, negative, only
  use frazil_constants, only: cp0, CT_MAX, P_MAX, SA_MAX, SA_SLACK, T_SLACK, W_MAX, W_SLACK
  use frazil_first_guess, only: guess_w_Ih
  use frazil_job, only: dp, i8
  use frazil_sizes, only: lanes, nan
  use frazil_surfaces, only: curve_t, cut, evaluate, evaluate_with_slope
  use frazil_tables, only: ct_surface, enthalpy_surface, entropy_surface, h_ice_in_situ_surface, h_ice_surface, &
                           h_sea_in_situ_surface, ocean_box, published_box, x_centre, x_scale
  implicit none (type, external)
  private
  public :: equilibrate_potential, equilibrate_in_situ

  integer, parameter :: max_iterations = 30

contains

  ! SA, CT and w are NaN where the equilibrium lies beyond TEOS-10's range.
  subroutine equilibrate_potential(box, SA_bulk, h_bulk, p, SA, CT, w, h_ice)
    integer, intent(in) :: box
    real(dp), intent(in) :: SA_bulk(lanes), h_bulk(lanes), p(lanes)
    real(dp), intent(out) :: SA(lanes), CT(lanes), w(lanes), h_ice(lanes)

    call solve(box, ct_surface, cp0, h_ice_surface, SA_bulk, h_bulk, p, SA, CT, w, h_ice)
  end subroutine equilibrate_potential

  subroutine equilibrate_in_situ(box, SA_bulk, h_bulk, p, SA, CT, w)
    integer, intent(in) :: box
    real(dp), intent(in) :: SA_bulk(lanes), h_bulk(lanes), p(lanes)
    real(dp), intent(out) :: SA(lanes), CT(lanes), w(lanes)
    real(dp) :: h_sea(lanes), h_ice(lanes), x(lanes), liquid(lanes)
    type(curve_t) :: freezing
    logical :: beyond
    integer :: l

    call solve(box, h_sea_in_situ_surface, 1.0_dp, h_ice_in_situ_surface, SA_bulk, h_bulk, p, SA, h_sea, w, h_ice)
    x = (sqrt(min(merge(SA, SA_bulk, w > 0), SA_MAX + SA_SLACK)) - x_centre(box)) * x_scale(box)
    call cut(box, ct_surface, min(p, P_MAX), freezing)
    call evaluate(freezing, x, CT)
    if (count(w > 0) == lanes) return

    call liquid_ct(SA_bulk, h_bulk, p, liquid)
    do l = 1, lanes
      ! Beyond the range enthalpies do not compare, but temperatures do.
      beyond = SA_bulk(l) > SA_MAX .or. p(l) > P_MAX
      if (beyond) w(l) = merge(0.0_dp, nan, liquid(l) >= CT(l))
      if (w(l) > 0) cycle
      SA(l) = merge(SA_bulk(l), nan, w(l) >= 0)
      CT(l) = merge(liquid(l), nan, w(l) >= 0 .and. liquid(l) <= CT_MAX + T_SLACK)
    end do
  end subroutine equilibrate_in_situ

  ! The seawater's enthalpy is `factor` times the surface `sea_surface`, whose value is returned as y.
  subroutine solve(box, sea_surface, factor, ice_surface, SA_bulk, h, p, SA, y, w, h_ice)
    integer, intent(in) :: box, sea_surface, ice_surface
    real(dp), intent(in) :: factor, SA_bulk(lanes), h(lanes), p(lanes)
    real(dp), intent(out) :: SA(lanes), y(lanes), w(lanes), h_ice(lanes)
    real(dp), dimension(lanes) :: salt, p_known, root, x0, x, e, e_max, step, y0, dy, dh_ice
    real(dp) :: u, dx, slope, trial, last_step, spoilt
    type(curve_t) :: sea, ice
    integer(i8) :: moving, moves, cold
    integer :: l, iteration

    ! Water of negative salinity freezes as fresh water does. Beyond the range, the nearest known freezing
    ! point is higher than the true one: what is warmer than that is warm.
    salt = min(max(SA_bulk, 0.0_dp), SA_MAX)
    p_known = min(p, P_MAX)
    root = sqrt(salt)
    x0 = (root - x_centre(box)) * x_scale(box)
    call cut(box, sea_surface, p_known, sea)
    call evaluate(sea, x0, y0)
    if (count(h < factor * y0) == 0) then
      SA = SA_bulk
      y = h / factor
      w = 0
      h_ice = 0
      return
    end if

    e = min(max(guess_w_Ih(salt, p_known, min(h - factor * y0, 0.0_dp)), 0.0_dp), W_MAX)  ! w, so far
    e_max = 1 / sqrt(1 - W_MAX - W_SLACK) - 1
    if (box == ocean_box) then
      last_step = 5.0e-8_dp
      e = e * (0.5_dp + e * (0.375_dp + e * (0.3125_dp + e * (0.2734375_dp + e * 0.24609375_dp))))
    else
      last_step = 1.0e-8_dp  ! in brine the freezing point bends more
      e_max = min(e_max, sqrt(SA_MAX + SA_SLACK) / max(root, 1.0_dp) - 1)
      e_max = merge(0.0_dp, e_max, max(SA_bulk - SA_MAX, p - P_MAX) > 0)
      e = min(1 / sqrt(1 - e) - 1, e_max)
    end if

    call cut(box, ice_surface, p_known, ice)
    do iteration = 1, max_iterations
      x = x0 + root * x_scale(box) * e
      call evaluate_with_slope(sea, x, y, dy)
      call evaluate_with_slope(ice, x, h_ice, dh_ice)
      moving = 0
      do l = 1, lanes
        u = e(l) * (2 + e(l))
        dx = root(l) * x_scale(box)
        slope = 2 * (1 + e(l)) * (h(l) - h_ice(l)) - dx * (u * dh_ice(l) + factor * dy(l))
        ! The slope fails to be positive only in water colder than ice, which must run to e_max.
        step(l) = (factor * y(l) - h(l) - u * (h(l) - h_ice(l))) / max(slope, 1.0e3_dp)
        trial = min(max(e(l) + step(l), 0.0_dp), e_max(l))
        moves = negative(last_step - abs(trial - e(l)))
        e(l) = either(moves, trial, e(l))
        moving = ior(moving, moves)
      end do
      if (moving == 0) exit
    end do

    do l = 1, lanes
      cold = merge(-1_i8, 0_i8, h(l) < factor * y0(l))
      spoilt = only(iand(cold, not(iand(negative(e(l) + step(l) - e_max(l)), negative(abs(step(l)) - 2 * last_step)))), nan)
      dx = root(l) * x_scale(box) * step(l)
      u = only(cold, max(e(l) * (2 + e(l)) + 2 * (1 + e(l)) * step(l), 0.0_dp)) + spoilt
      SA(l) = either(cold, SA_bulk(l) + SA_bulk(l) * u, SA_bulk(l))
      y(l) = either(cold, y(l) + dy(l) * dx + spoilt, h(l) / factor)
      h_ice(l) = only(cold, h_ice(l) + dh_ice(l) * dx)
      w(l) = u / (1 + u)
    end do
  end subroutine solve

  ! CT of liquid seawater from its in-situ enthalpy, on the Gibbs function itself; NaN if there is none.
  subroutine liquid_ct(SA, h, p, CT)
    real(dp), intent(in) :: SA(lanes), h(lanes), p(lanes)
    real(dp), intent(out) :: CT(lanes)
    real(dp), parameter :: surface(lanes) = 0
    real(dp) :: x(lanes), t(lanes), entropy(lanes)
    type(curve_t) :: curve

    x = sqrt(SA) * x_scale(published_box)
    call cut(published_box, enthalpy_surface, p, curve, x)
    t = (h - curve%c(:, 0)) / cp0
    call find_temperature(curve, h, t)
    call cut(published_box, entropy_surface, p, curve, x)
    call evaluate(curve, t, entropy)
    call cut(published_box, entropy_surface, surface, curve, x)
    call find_temperature(curve, entropy, t)
    call cut(published_box, enthalpy_surface, surface, curve, x)
    call evaluate(curve, t, CT)
    CT = CT / cp0
  end subroutine liquid_ct

  subroutine find_temperature(curve, goal, t)
    type(curve_t), intent(in) :: curve
    real(dp), intent(in) :: goal(lanes)
    real(dp), intent(inout) :: t(lanes)
    real(dp), parameter :: last_change = 1.0e-7_dp  ! K
    real(dp) :: y(lanes), slope(lanes), step(lanes)
    integer :: iteration

    do iteration = 1, max_iterations
      call evaluate_with_slope(curve, t, y, slope)
      step = (goal - y) / slope
      if (count(abs(step) > last_change) == 0) exit
      t = merge(t + step, t, abs(step) > last_change)
    end do
    t = merge(t + step, nan, abs(step) <= last_change)
  end subroutine find_temperature
end module frazil_equilibrium
