! The equilibrium at fixed in-situ enthalpy, for one set of lanes.
module frazil_in_situ
  use frazil_checks, only: spoil
  use frazil_constants, only: cp0, CT_MAX, P_MAX, SA_MAX, SA_SLACK, T_SLACK
  use frazil_equilibrium, only: phases_t, solve
  use frazil_job, only: dp, i8
  use frazil_sizes, only: lanes
  use frazil_surfaces, only: curve_t, cut, evaluate, find_root
  use frazil_tables, only: ct_surface, enthalpy_surface, entropy_surface, h_ice_in_situ_surface, h_sea_in_situ_surface, &
                           published_box, x_centre, x_scale
  implicit none (type, external)
  private
  public :: equilibrate_in_situ

contains

  subroutine equilibrate_in_situ(box, SA_bulk, h_bulk, p, SA, CT, w_Ih)
    integer, intent(in) :: box
    real(dp), intent(in) :: SA_bulk(lanes), h_bulk(lanes), p(lanes)  ! g/kg; J/kg; dbar
    real(dp), intent(out) :: SA(lanes), CT(lanes), w_Ih(lanes)       ! g/kg; degC; the mass fraction of ice
    real(dp) :: h_sea(lanes), h_ice(lanes), x(lanes), liquid(lanes)
    type(curve_t) :: freezing
    integer :: l

    call solve(phases_t(box, h_sea_in_situ_surface, h_ice_in_situ_surface, 1.0_dp), SA_bulk, h_bulk, p, SA, h_sea, w_Ih, &
               h_ice)
    x = (sqrt(min(merge(SA, SA_bulk, w_Ih > 0), SA_MAX + SA_SLACK)) - x_centre(box)) * x_scale(box)
    call cut(box, ct_surface, min(p, P_MAX), freezing)
    call evaluate(freezing, x, CT)
    if (count(w_Ih > 0) == lanes) return

    call liquid_ct(SA_bulk, h_bulk, p, liquid)
    do l = 1, lanes
      ! Beyond the range enthalpies do not compare, but temperatures do.
      if (SA_bulk(l) > SA_MAX .or. p(l) > P_MAX) w_Ih(l) = spoil(merge(0_i8, -1_i8, liquid(l) >= CT(l)), 0.0_dp)
      if (w_Ih(l) > 0) cycle
      SA(l) = spoil(merge(0_i8, -1_i8, w_Ih(l) >= 0), SA_bulk(l))
      CT(l) = spoil(merge(0_i8, -1_i8, w_Ih(l) >= 0 .and. liquid(l) <= CT_MAX + T_SLACK), liquid(l))
    end do
  end subroutine equilibrate_in_situ

  ! CT of liquid seawater from its in-situ enthalpy, on the Gibbs function itself; NaN if there is none.
  subroutine liquid_ct(SA, h, p, CT)
    real(dp), intent(in) :: SA(lanes), h(lanes), p(lanes)  ! g/kg; J/kg; dbar
    real(dp), intent(out) :: CT(lanes)                     ! degC
    real(dp), parameter :: surface(lanes) = 0
    real(dp), dimension(lanes) :: x, t, pt, entropy, h_pot
    type(curve_t) :: curve

    x = sqrt(SA) * x_scale(published_box)
    call cut(published_box, enthalpy_surface, p, curve, x)
    t = (h - curve%c(:, 0)) / cp0
    call find_root(curve, h, t)
    call cut(published_box, entropy_surface, p, curve, x)
    call evaluate(curve, t, entropy)
    call cut(published_box, entropy_surface, surface, curve, x)
    pt = t
    call find_root(curve, entropy, pt)
    call cut(published_box, enthalpy_surface, surface, curve, x)
    call evaluate(curve, pt, h_pot)
    CT = h_pot / cp0
  end subroutine liquid_ct
end module frazil_in_situ
