! What happens in a cell of `export` when ice arrives from below, or it is supercooled.
! Amounts are per square metre. Unless ice arrives, a supercooling of no more than `slack` is left alone.
module frazil_mixing
  use frazil_constants, only: cp0, LATENT_HEAT_MIN
  use frazil_job, only: dp
  implicit none (type, external)
  private
  public :: melt_in, let_ice_go, mix_in_cold

  real(dp), parameter :: least = tiny(1.0_dp)

contains

  ! A cell takes in no more ice than its own mass, so that a thin one is never all ice. The rest passes by.
  elemental subroutine melt_in(SA, CT, mass, ice, enthalpy, taken, SA_bulk, h_pot_bulk)
    real(dp), intent(in) :: SA, CT, mass                 ! g/kg; degC; kg/m2
    real(dp), intent(inout) :: ice, enthalpy             ! kg/m2; J/m2: what arrives, and then what passes by
    real(dp), intent(out) :: taken, SA_bulk, h_pot_bulk  ! kg/m2; g/kg; J/kg
    real(dp) :: taken_enthalpy, total

    taken = min(ice, mass)
    taken_enthalpy = enthalpy * (taken / max(ice, least))
    total = max(mass + taken, least)
    SA_bulk = SA * (1 - taken / total)
    h_pot_bulk = cp0 * CT * (1 - taken / total) + taken_enthalpy / total
    ice = ice - taken
    enthalpy = enthalpy - taken_enthalpy
  end subroutine melt_in

  ! Whatever is ice at the mixture's equilibrium goes on upwards. The salt stays.
  elemental subroutine let_ice_go(mass, taken, slack, h_ice, w_Ih, ice, enthalpy, water)
    real(dp), intent(in) :: mass, taken, slack, h_ice  ! kg/m2; kg/m2; K; J/kg
    real(dp), intent(inout) :: w_Ih                    ! at equilibrium; 0 afterwards if the cell is left alone
    real(dp), intent(inout) :: ice, enthalpy           ! kg/m2; J/m2: what passes by, and then all that goes on
    real(dp), intent(out) :: water                     ! kg/m2 that the cell gains
    real(dp) :: kept

    w_Ih = merge(w_Ih, 0.0_dp, max(taken, w_Ih - slack * (cp0 / LATENT_HEAT_MIN)) > 0)
    kept = w_Ih * (mass + taken)
    water = taken - kept
    ice = ice + kept
    enthalpy = merge(enthalpy + kept * h_ice, 0.0_dp, ice > 0)
  end subroutine let_ice_go

  ! The same with heat alone: what goes on is the heat that is missing, and no mass or salt moves.
  elemental subroutine mix_in_cold(T, T_freezing, capacity, slack, enthalpy, new_T, lack)
    real(dp), intent(in) :: T, T_freezing, capacity, slack  ! degC; degC; J/(m2 K); K
    real(dp), intent(inout) :: enthalpy                     ! J/m2, 0 or less: what arrives, and then what goes on
    real(dp), intent(out) :: new_T, lack                    ! degC; positive if the cell freezes
    real(dp) :: left

    left = enthalpy + capacity * (T - T_freezing)
    lack = -merge(left, (T - T_freezing) + slack, enthalpy < 0)
    new_T = merge(T_freezing, T + enthalpy / max(capacity, least), lack > 0)
    enthalpy = merge(left, 0.0_dp, lack > 0)
  end subroutine mix_in_cold
end module frazil_mixing
