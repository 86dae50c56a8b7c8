! Phase two for one set of lanes, in the three steps of TEOS-10's notes: the warm-water mask func0, a polynomial
! first guess, and Newton's method.
!
! The unknown is e = 1 / sqrt(1 - w_Ih) - 1, so that sqrt(SA) = sqrt(SA_bulk) (1 + e) and the iteration takes no
! square root. With u = w_Ih / (1 - w_Ih) = e (2 + e), the enthalpy balance is
!
!     g(e) = u (h_bulk - h_ice) + h_bulk - h_sea = 0.
!
! g is all but linear in u, so the last Newton step is taken in u, and leaves about 0.05 times its square.
! A lane that has converged stands still while the others go on, so its answer is its own.
module frazil_equilibrium
  use frazil_checks, only: either, negative, only, spoil
  use frazil_constants, only: P_MAX, SA_MAX, SA_SLACK, W_MAX, W_SLACK
  use frazil_first_guess, only: guess_w_Ih
  use frazil_job, only: dp, i8
  use frazil_sizes, only: lanes
  use frazil_surfaces, only: curve_t, cut, evaluate, evaluate_with_slope
  use frazil_tables, only: ocean_box, x_centre, x_scale
  implicit none (type, external)
  private
  public :: phases_t, solve

  ! The freezing surfaces of seawater and of ice, in one box.
  type :: phases_t
    integer :: box, sea, ice
    real(dp) :: sea_unit  ! J/kg for each unit of the surface `sea`: cp0 if that is CT
  end type phases_t

contains

  ! SA, sea and w_Ih are NaN where the equilibrium lies beyond TEOS-10's range.
  pure subroutine solve(phases, SA_bulk, h_bulk, p, SA, sea, w_Ih, h_ice)
    type(phases_t), value :: phases
    real(dp), intent(in) :: SA_bulk(lanes), h_bulk(lanes), p(lanes)           ! g/kg; J/kg; dbar
    real(dp), intent(out) :: SA(lanes), sea(lanes), w_Ih(lanes), h_ice(lanes)  ! g/kg; sea_unit; 1; J/kg
    real(dp), dimension(lanes) :: salt, p_known, root_salt, x_bulk, func0, e, e_max, u
    integer(i8), dimension(lanes) :: cold, failed
    type(curve_t) :: sea_curve, ice_curve

    ! Water of negative salinity freezes as fresh water does. Beyond the range, the nearest known freezing
    ! point is higher than the true one: what is warmer than that is warm.
    salt = min(max(SA_bulk, 0.0_dp), SA_MAX)
    p_known = min(p, P_MAX)
    root_salt = sqrt(salt)
    x_bulk = (root_salt - x_centre(phases%box)) * x_scale(phases%box)
    call cut(phases%box, phases%sea, p_known, sea_curve)

    call warm_water_mask(phases, sea_curve, x_bulk, h_bulk, func0, cold)
    if (iany(cold) == 0) then
      SA = SA_bulk
      sea = h_bulk / phases%sea_unit
      w_Ih = 0
      h_ice = 0
      return
    end if
    call first_guess(phases%box, SA_bulk, salt, root_salt, p, func0, e, e_max)
    call cut(phases%box, phases%ice, p_known, ice_curve)
    call newton(phases, sea_curve, ice_curve, x_bulk, root_salt, h_bulk, e_max, e, u, sea, h_ice, failed)

    failed = iand(cold, failed)
    u = only(cold, u)
    SA = spoil(failed, either(cold, SA_bulk + SA_bulk * u, SA_bulk))
    if (iall(cold) == 0) sea = either(cold, sea, h_bulk / phases%sea_unit)
    sea = spoil(failed, sea)
    w_Ih = spoil(failed, u / (1 + u))
    h_ice = only(cold, h_ice)
  end subroutine solve

  ! Eqn. 16A: a cell holds ice only if its enthalpy is below that of the freezing point of its bulk salinity.
  pure subroutine warm_water_mask(phases, sea_curve, x_bulk, h_bulk, func0, cold)
    type(phases_t), value :: phases
    type(curve_t), intent(in) :: sea_curve
    real(dp), intent(in) :: x_bulk(lanes), h_bulk(lanes)
    real(dp), intent(out) :: func0(lanes)    ! J/kg; 0 where it is warm
    integer(i8), intent(out) :: cold(lanes)  ! a selector
    real(dp) :: freezing(lanes)

    call evaluate(sea_curve, x_bulk, freezing)
    cold = merge(-1_i8, 0_i8, h_bulk < phases%sea_unit * freezing)
    func0 = min(h_bulk - phases%sea_unit * freezing, 0.0_dp)
  end subroutine warm_water_mask

  ! e, and the largest e that TEOS-10's range allows.
  pure subroutine first_guess(box, SA_bulk, salt, root_salt, p, func0, e, e_max)
    integer, intent(in) :: box
    real(dp), dimension(lanes), intent(in) :: SA_bulk, salt, root_salt, p, func0
    real(dp), dimension(lanes), intent(out) :: e, e_max
    real(dp) :: w(lanes)

    w = min(max(guess_w_Ih(salt, min(p, P_MAX), func0), 0.0_dp), W_MAX)
    e_max = 1 / sqrt(1 - W_MAX - W_SLACK) - 1
    if (box == ocean_box) then  ! the series of 1 / sqrt(1 - w) - 1
      e = w * (0.5_dp + w * (0.375_dp + w * (0.3125_dp + w * (0.2734375_dp + w * 0.24609375_dp))))
    else
      e_max = min(e_max, sqrt(SA_MAX + SA_SLACK) / max(root_salt, 1.0_dp) - 1)
      e_max = merge(0.0_dp, e_max, max(SA_bulk - SA_MAX, p - P_MAX) > 0)
      e = min(1 / sqrt(1 - w) - 1, e_max)
    end if
  end subroutine first_guess

  ! From the guess e to u, and the two surfaces' values there. `failed` selects the lanes that found no root.
  pure subroutine newton(phases, sea_curve, ice_curve, x_bulk, root_salt, h_bulk, e_max, e, u, sea, h_ice, failed)
    type(phases_t), value :: phases
    type(curve_t), intent(in) :: sea_curve, ice_curve
    real(dp), dimension(lanes), intent(in) :: x_bulk, root_salt, h_bulk, e_max
    real(dp), intent(inout) :: e(lanes)
    real(dp), dimension(lanes), intent(out) :: u, sea, h_ice
    integer(i8), intent(out) :: failed(lanes)
    real(dp), dimension(lanes) :: x, dx_de, step, sea_slope, ice_slope
    real(dp) :: u_now, dg_de, trial, last_step
    integer(i8) :: moving, moves
    integer :: l, iteration

    last_step = merge(5.0e-8_dp, 1.0e-8_dp, phases%box == ocean_box)  ! in brine the freezing point bends more
    dx_de = root_salt * x_scale(phases%box)
    do iteration = 1, 30
      x = x_bulk + dx_de * e
      call evaluate_with_slope(sea_curve, x, sea, sea_slope)
      call evaluate_with_slope(ice_curve, x, h_ice, ice_slope)
      moving = 0
      do l = 1, lanes
        u_now = e(l) * (2 + e(l))
        dg_de = 2 * (1 + e(l)) * (h_bulk(l) - h_ice(l)) - dx_de(l) * (u_now * ice_slope(l) + phases%sea_unit * sea_slope(l))
        ! The slope fails to be positive only in water colder than ice, which must run to e_max.
        step(l) = (phases%sea_unit * sea(l) - h_bulk(l) - u_now * (h_bulk(l) - h_ice(l))) / max(dg_de, 1.0e3_dp)
        trial = min(max(e(l) + step(l), 0.0_dp), e_max(l))
        moves = negative(last_step - abs(trial - e(l)))
        e(l) = either(moves, trial, e(l))
        moving = ior(moving, moves)
      end do
      if (moving == 0) exit
    end do

    do l = 1, lanes
      failed(l) = not(iand(negative(e(l) + step(l) - e_max(l)), negative(abs(step(l)) - 2 * last_step)))
      u(l) = max(e(l) * (2 + e(l)) + 2 * (1 + e(l)) * step(l), 0.0_dp)
      sea(l) = sea(l) + sea_slope(l) * (dx_de(l) * step(l))
      h_ice(l) = h_ice(l) + ice_slope(l) * (dx_de(l) * step(l))
    end do
  end subroutine newton
end module frazil_equilibrium
