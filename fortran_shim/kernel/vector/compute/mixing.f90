! What happens in a cell of `export` when ice arrives from below, or it is supercooled.
! Amounts are per square metre. Unless ice arrives, a supercooling of no more than `slack` is left alone.
module frazil_mixing
  use frazil_constants, only: cp0, LAST_COOLING_MAX, LATENT_HEAT_MIN, PAID_COOLING_MAX, PAID_FRACTION_MAX, &
                              ROUNDING_SLACK, SA_MAX, SINGLE_ROUNDING
  use frazil_host_variables, only: capacity_of
  use frazil_job, only: dp, how_t, mode_surface
  implicit none (type, external)
  private
  public :: debts_t, slack_of, melt_in, melted_in_own_terms, let_ice_go, mix_in_cold, pay, take_share

  ! What a column has yet to give, so that the sea-ice model gets what it expects.
  type :: debts_t
    real(dp) :: water, salt, heat     ! kg/m2; kg/m2 times the host's salinity; J/m2
    real(dp) :: shared = 0, last = 0  ! kg/m2 in all layers so far, and in the one that paid last
    integer :: last_depth = -1
  end type debts_t

  real(dp), parameter :: least = tiny(1.0_dp)  ! keeps a divisor above 0

contains

  ! K: the most supercooling that rounding can have made. In the sea, a g/kg lowers freezing by under 0.08 K.
  elemental real(dp) function slack_of(single_S, single_T, SA, CT)
    logical, value :: single_S, single_T  ! whether the host's arrays are real32
    real(dp), value :: SA, CT

    slack_of = ROUNDING_SLACK + merge(SINGLE_ROUNDING, 0.0_dp, single_T) * (abs(CT) + 1) &
               + merge(SINGLE_ROUNDING * 0.08_dp, 0.0_dp, single_S) * abs(SA)
  end function slack_of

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

  ! The same mixture's temperature, by a host's own heat content.
  elemental real(dp) function melted_in_own_terms(T, mass, ice, enthalpy, heat_capacity)
    real(dp), intent(in) :: T, mass, ice, enthalpy, heat_capacity  ! degC; kg/m2; kg/m2; J/m2; J/(kg K)

    melted_in_own_terms = T + (min(ice, mass) / max(mass + min(ice, mass), least)) &
                              * (enthalpy / (heat_capacity * max(ice, least)) - T)
  end function melted_in_own_terms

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

  ! A layer gives no more than a part of its water, at 0 degC, and of its salt, and cools by no more than a set amount.
  pure subroutine pay(how, SA, old_mass, debts, S, T, gained, water)
    type(how_t), intent(in) :: how
    real(dp), intent(in) :: SA, old_mass     ! g/kg; kg/m2 before the call
    type(debts_t), intent(inout) :: debts
    real(dp), intent(inout) :: S, T, gained  ! the host's salinity; the budget's temperature; kg/m2 of water so far
    real(dp), intent(out) :: water           ! kg/m2 that it adds to the ice
    real(dp) :: mass, most, least_gained, salt, heat

    mass = old_mass + gained
    most = PAID_FRACTION_MAX * mass
    least_gained = -how%max_fraction * old_mass
    water = max(-most, min(debts%water, max(min(most, gained - least_gained, mass * (1 - SA / SA_MAX)), 0.0_dp)))
    debts%salt = debts%salt + how%ice_salinity * water
    salt = min(debts%salt, most * max(S, 0.0_dp))
    heat = min(debts%heat, PAID_COOLING_MAX * capacity_of(how) * mass)
    S = S + (water * S - salt) / (mass - water)
    T = T + (water * T - heat / capacity_of(how)) / (mass - water)
    if (water > 0 .or. water < 0) gained = max(gained - water, least_gained)
    debts%water = debts%water - water
    debts%salt = debts%salt - salt
    debts%heat = debts%heat - heat
  end subroutine pay

  ! What is left falls on the deepest layer in `surface`, if that can bear it, and otherwise on all alike. Water that could
  ! not be given stays as the heat that would have frozen it.
  pure subroutine take_share(how, depth, debts, S, T)
    type(how_t), intent(in) :: how
    integer, intent(in) :: depth
    type(debts_t), intent(in) :: debts
    real(dp), intent(inout) :: S, T  ! the host's salinity; the budget's temperature
    real(dp) :: cooling  ! K kg/m2

    cooling = (debts%heat + how%heat_of_fusion * debts%water) / capacity_of(how)
    if (how%mode == mode_surface .and. cooling <= LAST_COOLING_MAX * debts%last) then
      if (depth == debts%last_depth) T = T - cooling / debts%last
    else
      S = S - debts%salt / debts%shared
      T = T - cooling / debts%shared
    end if
  end subroutine take_share
end module frazil_mixing
