! The equilibrium of one cell, for a model's own loops. It is built with one lane.
module frazil_elemental
  use frazil_boxes, only: equilibrium_mark
  use frazil_checks, only: not_seawater, only, spoil
  use frazil_constants, only: cp0, SA_BULK_MIN
  use frazil_equilibrium, only: phases_t, solve
  use frazil_job, only: dp, i8, method_exact
  use frazil_sizes, only: lanes
  use frazil_tables, only: ct_surface, h_ice_surface
  implicit none (type, external)
  private
  public :: frazil_properties_potential

contains

  ! NaN where there is no answer. No argument springs a trap.
  elemental subroutine frazil_properties_potential(SA_bulk, h_pot_bulk, p, SA, CT, w_Ih)
    real(dp), intent(in) :: SA_bulk, h_pot_bulk, p  ! g/kg; J/kg; dbar
    real(dp), intent(out) :: SA, CT, w_Ih           ! g/kg; degC; the mass fraction of ice
    real(dp), dimension(lanes) :: salt, h, dbar, new_SA, new_CT, new_w, h_ice
    integer(i8) :: void, mark

    void = not_seawater(SA_bulk, h_pot_bulk, p, SA_BULK_MIN)
    salt = only(not(void), SA_bulk)
    h = only(not(void), h_pot_bulk)
    dbar = only(not(void), p)
    mark = equilibrium_mark(void, salt(1), h(1), dbar(1), int(method_exact, i8))
    if (mark == 0) then
      SA = spoil(void, salt(1))
      CT = spoil(void, h(1) / cp0)
      w_Ih = spoil(void, 0.0_dp)
    else
      call solve(phases_t(trailz(mark), ct_surface, h_ice_surface, cp0), salt, h, dbar, new_SA, new_CT, new_w, h_ice)
      SA = new_SA(1)
      CT = new_CT(1)
      w_Ih = new_w(1)
    end if
  end subroutine frazil_properties_potential
end module frazil_elemental
