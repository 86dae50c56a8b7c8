! frazil_column.f90, of frazil-coupler 0.3.0: frazil ice in one column of an ocean model, by TEOS-10.
! Copyright (c) 2026, the frazil-coupler contributors. SPDX-License-Identifier: BSD-3-Clause
!
! Air-free seawater and a mass fraction w_Ih of ice, whose potential enthalpy is h_Ih, are in equilibrium when
!     SA_bulk = (1 - w_Ih) SA,    h_pot_bulk = (1 - w_Ih) cp0 CT + w_Ih h_Ih(SA, p),    CT = CT_freezing(SA, p),
! or when w_Ih = 0 and the water is warmer (IOC et al., 2010; McDougall et al., 2014, J. Phys. Oceanogr. 44, 1751).
! A cell is exact to 1e-12 K up to 50 g/kg and 4000 dbar. Warm water may lie beyond.
! This code has been compiled for GPUs, but never run on one.
!
! Check values: 34.5 g/kg freezes under 1000 dbar at CT = -2.661632404987 degC. With h_pot_bulk = -3 cp0 there,
! SA = 34.638909317652 g/kg, CT = -2.669785201481 degC and w_Ih = 0.004010210494.
module frazil_column
  use, intrinsic :: iso_fortran_env, only: int32, int64, real32, real64
  implicit none
  private
  public :: frazil_export_column, frazil_export_columns, frazil_freezing_point
  public :: frazil_equilibrium, frazil_equilibrium_jacobian

  integer, parameter :: wp = real64  ! the kind of your reals: change it to real32 for a model in single precision
  integer, parameter :: dp = real64, bits = merge(int32, int64, wp == real32)  ! the kinds used inside

  ! The modes. In each, supercooling moves up the column, and warm water on its way takes it in.
  integer, parameter, public :: frazil_brine = 0  ! it makes ice, which leaves its salt behind and goes out at the top
  integer, parameter, public :: frazil_heat_only = 1  ! it goes out at the top as a deficit of heat
  integer, parameter, public :: frazil_surface = 2  ! it stays in the top layers, for an ice model that looks there

  integer, parameter, public :: frazil_success = 0
  integer, parameter, public :: frazil_error = 1  ! bad options or sizes, or a column upside down: nothing is changed
  integer, parameter, public :: frazil_invalid_cells = 2  ! invalid cells, or cold ones beyond the range, were skipped

  type, public :: frazil_options
    logical :: potential_temperature = .false.  ! T is potential temperature, not Conservative Temperature
    logical :: practical_salinity = .false.  ! S is practical salinity, not Absolute Salinity
    integer :: mode = frazil_brine
    real(wp) :: heat_capacity = 0  ! unless it is 0, the budgets close with this and your own S and T [J/(kg K)]
    real(wp) :: heat_of_fusion = 0  ! brine: unless it is 0, the ice leaves with minus this enthalpy [J/kg]
    real(wp) :: ice_salinity = 0  ! brine: the ice leaves with this salinity [g/kg or psu]
    real(wp) :: max_fraction = 1  ! brine: the most of a cell that one call may freeze [kg/kg]
    real(wp) :: to_salinity = 1, to_degC = 1  ! the factors that take your S to g/kg or psu, and your T to degC
    real(wp) :: to_dbar = 1  ! your p to sea pressure in dbar; for a height in m, it is -density * gravity / 1e4
    real(wp) :: to_mass = 1  ! your mass to kg/m2; for a thickness in m, it is the density
  end type frazil_options

  type, public :: frazil_ice  ! what left a column in one call
    real(dp) :: mass = 0, enthalpy = 0  ! the ice [kg/m2], and its potential enthalpy or the deficit, 0 or less [J/m2]
    real(dp) :: salt = 0, heat = 0  ! what the column gained by that, if its masses are held fixed [kg/m2], [J/m2]
  end type frazil_ice

  type :: rising_t  ! the ice that goes from one cell to the next; a deficit of heat is ice of no mass
    real(dp) :: mass = 0, enthalpy = 0, heat = 0  ! [kg/m2]; by TEOS-10, and the same in the terms of the budget [J/m2]
  end type rising_t

  type :: cell_t  ! in the terms of the budget: T is Conservative Temperature unless there is a heat_capacity
    logical :: valid, potential, converted  ! it is wet and sound; T is potential temperature; yours is, but T is not
    real(dp) :: S, T, old_S, old_T, to_SA  ! now, and as read [g/kg or psu], [degC]; Absolute Salinity over S
    real(dp) :: p, mass, water, c  ! [dbar]; mass as read, and gained since [kg/m2]; heat capacity [J/(kg K)]
  end type cell_t

  real(dp), parameter :: cp0 = 3991.86795711963_dp  ! the heat capacity of TEOS-10 [J/(kg K)]
  real(dp), parameter :: SA_per_SP = 35.16504_dp / 35  ! in seawater of reference composition [g/kg]
  real(dp), parameter :: vanished = 1e-3_dp  ! a layer with no more mass than this has vanished [kg/m2]
  real(dp), parameter :: p_min = -10.1325_dp, p_max = 4000.0_dp  ! the range, from a vacuum [dbar]
  real(dp), parameter :: SA_max = 50 + 1e-9_dp, w_max = 0.9_dp + 1e-11_dp  ! with room for rounding [g/kg], [kg/kg]
  real(wp), parameter :: large = sqrt(huge(1.0_wp)) / 2, no_answer = transfer(huge(0_bits), 0.0_wp)  ! a quiet NaN
  integer, parameter :: of_CT = 0, of_h_Ih = 1  ! the two surfaces at the freezing point [degC], [J/kg]

contains

  ! Removes the supercooling of a column. A cell of no mass is dry, and its other values are not used.
  pure subroutine frazil_export_column(how, S, T, p, mass, ice, status, water)
    !$acc routine seq
    !$omp declare target
    type(frazil_options), intent(in) :: how
    real(wp), intent(inout) :: S(:), T(:)  ! salinity and temperature, top first [your units]
    real(wp), intent(in) :: p(:), mass(:)  ! the pressure at the centre of each cell, and its mass per area [your units]
    type(frazil_ice), intent(out) :: ice
    integer, intent(out) :: status
    real(wp), intent(out), optional :: water(:)  ! the fresh water that each cell gains [the unit of mass]
    type(cell_t) :: top
    integer :: deepest, unswept

    status = frazil_error
    if (present(water)) then
      water = 0
      if (size(water) /= size(S)) return
    end if
    if (size(T) /= size(S) .or. size(p) /= size(S) .or. size(mass) /= size(S)) return
    if (.not. are_valid(how)) return
    call survey(how, S, T, p, mass, deepest, status)
    if (deepest == 0 .or. status == frazil_error) return
    unswept = merge(deepest, 0, how%heat_of_fusion > 0 .or. how%ice_salinity > 0)  ! these need a trial: see hand_over
    call sweep(how, deepest, 1, unswept > 0, S, T, p, mass, water, top, ice, status)
    if (unswept > 0 .or. how%mode == frazil_surface) call hand_over(how, unswept, S, T, p, mass, water, ice, status)
  end subroutine frazil_export_column

  ! The same for arrays of (column, level), in the same units.
  pure subroutine frazil_export_columns(how, S, T, p, mass, ice, status, water)
    !$acc routine seq
    !$omp declare target
    type(frazil_options), intent(in) :: how
    real(wp), intent(inout) :: S(:, :), T(:, :)
    real(wp), intent(in) :: p(:, :), mass(:, :)
    type(frazil_ice), intent(out) :: ice(:)
    integer, intent(out) :: status(:)
    real(wp), intent(out), optional :: water(:, :)
    integer :: i

    status = frazil_error
    if (any([size(T, 1), size(p, 1), size(mass, 1), size(ice), size(status)] /= size(S, 1))) return
    do i = 1, size(S, 1)
      if (.not. present(water)) then
        call frazil_export_column(how, S(i, :), T(i, :), p(i, :), mass(i, :), ice(i), status(i))
      else if (size(water, 1) == size(S, 1)) then
        call frazil_export_column(how, S(i, :), T(i, :), p(i, :), mass(i, :), ice(i), status(i), water(i, :))
      end if
    end do
  end subroutine frazil_export_columns

  ! The freezing point, in your own variables; NaN beyond the range.
  elemental real(wp) function frazil_freezing_point(how, S, p) result(T)
    !$acc routine seq
    !$omp declare target
    type(frazil_options), intent(in) :: how
    real(wp), intent(in) :: S, p  ! [your units, as is the result]
    real(dp) :: SA, dbar, CT
    T = no_answer
    if (.not. are_valid(how)) return
    SA = scaled(S, how%to_salinity) * merge(SA_per_SP, 1.0_dp, how%practical_salinity)
    dbar = scaled(p, how%to_dbar)
    if (.not. is_seawater(SA, 0.0_dp, dbar) .or. SA > SA_max .or. dbar > p_max) return
    call at_freezing(of_CT, SA, dbar, CT)
    T = real(temperature(how%potential_temperature, SA, CT) / how%to_degC, wp)
  end function frazil_freezing_point

  ! The equilibrium of seawater and suspended ice; NaN where there is no answer.
  elemental subroutine frazil_equilibrium(SA_bulk, h_pot_bulk, p, SA, CT, w_Ih)
    !$acc routine seq
    !$omp declare target
    real(wp), intent(in) :: SA_bulk, h_pot_bulk, p  ! [g/kg], [J/kg], [dbar]
    real(wp), intent(out) :: SA, CT, w_Ih  ! [g/kg], [degC], [kg/kg]
    real(dp) :: S, T, w, h_Ih
    logical :: solved
    call solve(scaled(SA_bulk, 1.0_wp), scaled(h_pot_bulk, 1.0_wp), scaled(p, 1.0_wp), S, T, w, h_Ih, solved)
    SA = merge(real(S, wp), no_answer, solved)
    CT = merge(real(T, wp), no_answer, solved)
    w_Ih = merge(real(w, wp), no_answer, solved)
  end subroutine frazil_equilibrium

  ! The derivatives of (SA, CT, w_Ih) by (SA_bulk, h_pot_bulk, p). On the freezing line they are those of warm water.
  pure subroutine frazil_equilibrium_jacobian(SA, w_Ih, p, jacobian)
    !$acc routine seq
    !$omp declare target
    real(wp), intent(in) :: SA, w_Ih, p  ! at equilibrium [g/kg], [kg/kg], [dbar]
    real(wp), intent(out) :: jacobian(3, 3)  ! (result, argument), in the units above; NaN where there is no answer
    real(dp) :: S, w, dbar, CT, CT_SA, CT_p, h_Ih, h_SA, h_p, A, B, D

    S = scaled(SA, 1.0_wp)
    w = scaled(w_Ih, 1.0_wp)
    dbar = scaled(p, 1.0_wp)
    jacobian = no_answer
    if (.not. is_seawater(S, 0.0_dp, dbar) .or. w < 0 .or. w > w_max) return
    if (w > 0 .and. (S > SA_max .or. dbar > p_max)) return
    jacobian = 0
    jacobian(1, 1) = 1
    jacobian(2, 2) = real(1 / cp0, wp)
    if (w <= 0) return
    call at_freezing(of_CT, S, dbar, CT, CT_SA, CT_p)
    call at_freezing(of_h_Ih, S, dbar, h_Ih, h_SA, h_p)
    A = cp0 * CT_SA + w / (1 - w) * h_SA  ! the balance of enthalpy is D dw_Ih = A dSA_bulk - dh_pot_bulk + B dp
    B = (1 - w) * cp0 * CT_p + w * h_p
    D = cp0 * CT - h_Ih - S * A
    jacobian(3, :) = real([A, -1.0_dp, B] / D, wp)
    jacobian(1, :) = real(([1, 0, 0] + S * jacobian(3, :)) / (1 - w), wp)
    jacobian(2, :) = real(CT_SA * jacobian(1, :) + [0.0_dp, 0.0_dp, CT_p], wp)
  end subroutine frazil_equilibrium_jacobian

  ! Checks a column, and finds the deepest cell that may be supercooled. Arrays are as in frazil_export_column.
  pure subroutine survey(how, S, T, p, mass, deepest, status)
    !$acc routine seq
    type(frazil_options), intent(in) :: how
    real(wp), intent(in) :: S(:), T(:), p(:), mass(:)
    integer, intent(out) :: deepest, status
    type(cell_t) :: cell
    real(dp) :: dbar, p_above
    logical :: warm, upside_down
    integer :: k

    deepest = 0
    status = frazil_success
    do k = 1, size(T)  ! in most columns, temperature alone shows that there is nothing to do
      if (between(T(k), 0.1_wp / how%to_degC, 100 / how%to_degC)) cycle
      if (abs(scaled(mass(k), how%to_mass)) > 0) exit
    end do
    if (k > size(T)) return

    p_above = p_min
    upside_down = .false.
    do k = 1, size(T)
      if (between(S(k), 0.0_wp, 50 / how%to_salinity) .and. between(abs(T(k)), 0.0_wp, 100 / how%to_degC) .and. &
        between(abs(p(k)), 0.0_wp, 1e4_wp / abs(how%to_dbar)) .and. &
        between(mass(k), 1 / how%to_mass, 1e8_wp / how%to_mass)) then  ! a short cut for an ordinary cell
        dbar = real(p(k), dp) * how%to_dbar
        p_above = max(p_above, dbar)
        warm = surely_warm(real(S(k), dp) * how%to_salinity, real(T(k), dp) * how%to_degC, dbar)
        if (warm .and. dbar >= p_above) cycle
      end if
      cell = read_cell(how, S(k), T(k), p(k), mass(k))
      if (.not. cell%valid .and. abs(cell%mass) > 0) status = frazil_invalid_cells
      if (cell%valid .and. .not. surely_warm(cell%S, cell%T, cell%p)) deepest = k
      if (.not. cell%valid .or. cell%mass <= vanished) cycle
      if (cell%p < p_above - 1e-3_dp) upside_down = .true.
      p_above = max(p_above, cell%p)
    end do
    if (deepest > 0 .and. upside_down) status = frazil_error
  end subroutine survey

  ! Works up from level bottom to level top, whose new state is left in cell. On trial, it changes no array.
  pure subroutine sweep(how, bottom, top, on_trial, S, T, p, mass, water, cell, ice, status)
    !$acc routine seq
    type(frazil_options), intent(in) :: how
    integer, intent(in) :: bottom, top
    logical, intent(in) :: on_trial
    real(wp), intent(inout) :: S(:), T(:)
    real(wp), intent(in) :: p(:), mass(:)
    real(wp), intent(inout), optional :: water(:)
    type(cell_t), intent(out) :: cell
    type(frazil_ice), intent(out) :: ice
    integer, intent(inout) :: status
    type(rising_t) :: rising, trace
    integer :: k

    do k = bottom, top, -1
      cell = read_cell(how, S(k), T(k), p(k), mass(k))
      trace = rising_t()  ! ice passes a vanished layer by, and the ice of that layer leaves the column at once
      if (cell%valid .and. cell%mass > vanished) call mix(how, cell, rising)
      if (cell%valid .and. cell%mass <= vanished) call mix(how, cell, trace)
      ice%mass = ice%mass + trace%mass
      ice%enthalpy = ice%enthalpy + trace%heat
      if (.not. cell%valid .and. abs(cell%mass) > 0) status = frazil_invalid_cells
      if (cell%valid .and. .not. on_trial) call write_cell(how, cell, k, S, T, water, ice)
    end do
    ice%mass = ice%mass + rising%mass
    ice%enthalpy = ice%enthalpy + rising%heat
    if (how%mode == frazil_brine) return
    if (ice%enthalpy >= 0 .or. ice%heat <= 0) ice = frazil_ice()  ! no deficit has left: any gain is rounding
    ice%enthalpy = 0 - ice%heat
  end subroutine sweep

  ! The layers pay, from the top down, what the ice model expects beyond the ice as it rose: water and salt, or in
  ! surface mode the heat. Levels 1 to unswept have been swept on trial only, since a layer pays from its state after
  ! the sweep. The trial is repeated for each that pays, seldom more than one, so that no work array is needed.
  pure subroutine hand_over(how, unswept, S, T, p, mass, water, ice, status)
    !$acc routine seq
    type(frazil_options), intent(in) :: how
    integer, intent(in) :: unswept
    real(wp), intent(inout) :: S(:), T(:)
    real(wp), intent(in) :: p(:), mass(:)
    real(wp), intent(inout), optional :: water(:)
    type(frazil_ice), intent(inout) :: ice
    integer, intent(inout) :: status
    type(cell_t) :: cell
    type(frazil_ice) :: paid, below
    real(dp) :: water_owed, salt_owed, heat_owed, dw, ds, dh, m, room, shared_by
    integer :: k, i, last
    logical :: last_alone

    water_owed = 0
    if (how%heat_of_fusion > 0) water_owed = -ice%enthalpy / how%heat_of_fusion - ice%mass
    salt_owed = how%ice_salinity * ice%mass
    heat_owed = merge(ice%heat, 0.0_dp, how%mode == frazil_surface)
    last = 0
    m = 0
    shared_by = 0
    do k = 1, size(S)
      if (max(abs(water_owed), salt_owed, heat_owed) <= 0) exit
      i = merge(unswept, k, unswept > k .and. scaled(mass(k), how%to_mass) > vanished)  ! ice reaches k from here
      call sweep(how, i, k, .true., S, T, p, mass, water, cell, below, status)
      if (.not. cell%valid) cycle
      if (cell%mass > vanished) then  ! it gives at most a tenth of its water and of its salt, and 0.5 K
        m = cell%mass + cell%water
        room = min(m / 10, cell%water + how%max_fraction * cell%mass, m * (1 - cell%S * cell%to_SA / SA_max))
        dw = max(-m / 10, min(water_owed, max(room, 0.0_dp)))
        ds = min(salt_owed + how%ice_salinity * dw, m / 10 * max(cell%S, 0.0_dp))
        dh = min(heat_owed, 0.5_dp * cell%c * m)
        cell%S = cell%S + (dw * cell%S - ds) / (m - dw)
        cell%T = cell%T + (dw * cell%T - dh / cell%c) / (m - dw)
        cell%water = cell%water - dw
        ice%mass = ice%mass + dw
        water_owed = water_owed - dw
        salt_owed = (salt_owed + how%ice_salinity * dw) - ds
        heat_owed = heat_owed - dh
        last = k
      end if
      shared_by = shared_by + cell%mass + cell%water
      call write_cell(how, cell, k, S, T, water, paid)
    end do
    if (max(abs(water_owed), salt_owed, heat_owed) > 0) then  ! the last layer takes a rest of heat up to 20 K, else all
      last_alone = how%mode == frazil_surface .and. heat_owed <= 20 * cell%c * m
      if (last_alone) shared_by = m
      do i = merge(last, 1, last_alone), merge(last, size(S), last_alone)
        cell = read_cell(how, S(i), T(i), p(i), mass(i))  ! but only a sweep can tell if a cell must be skipped
        if (status > 0 .or. .not. cell%valid) call sweep(how, i, i, .true., S, T, p, mass, water, cell, below, status)
        cell%S = cell%old_S - salt_owed / shared_by
        cell%T = cell%old_T - (heat_owed + how%heat_of_fusion * water_owed) / (cell%c * shared_by)
        cell%water = 0
        if (cell%valid) call write_cell(how, cell, i, S, T, water, paid)
      end do
    end if
    call sweep(how, unswept, k, .false., S, T, p, mass, water, cell, below, status)  ! the levels that paid nothing
    ice%salt = paid%salt + below%salt
    ice%heat = paid%heat + below%heat
    if (how%heat_of_fusion > 0) ice%enthalpy = 0 - how%heat_of_fusion * ice%mass
    if (how%mode == frazil_surface) ice = frazil_ice()
  end subroutine hand_over

  ! Mixes what rises into a cell. If that has no answer, the cell becomes invalid and is passed by.
  pure subroutine mix(how, cell, rising)
    !$acc routine seq
    type(frazil_options), intent(in) :: how
    type(cell_t), intent(inout) :: cell
    type(rising_t), intent(inout) :: rising
    real(dp) :: SA, slack, freezing, surplus

    SA = cell%S * cell%to_SA
    if (rising%mass <= 0 .and. rising%heat >= 0 .and. surely_warm(SA, cell%T, cell%p)) return
    slack = 2e-13_dp + epsilon(1.0_wp) / 2 * (1 + abs(cell%T) + 0.08_dp * abs(SA))  ! rounding may supercool so far [K]
    if (how%mode == frazil_brine) then
      call mix_in_ice(how, SA, slack, cell, rising)
      return
    end if
    call at_freezing(of_CT, SA, cell%p, freezing)
    freezing = temperature(cell%potential, SA, freezing)
    surplus = rising%heat + cell%c * cell%mass * (cell%T - freezing)
    if (surplus >= 0 .or. (rising%heat >= 0 .and. cell%T - freezing >= -slack)) then
      cell%T = cell%T + rising%heat / (cell%c * cell%mass)
      rising%heat = 0
    else if (SA <= SA_max .and. cell%p <= p_max) then
      cell%T = freezing
      rising%heat = surplus
    else
      cell%valid = .false.
    end if
  end subroutine mix

  ! Brings a cell to equilibrium with the ice. Whatever is ice afterwards goes on; the salt stays.
  pure subroutine mix_in_ice(how, old_SA, slack, cell, rising)
    !$acc routine seq
    type(frazil_options), intent(in) :: how
    real(dp), intent(in) :: old_SA, slack  ! [g/kg], [K]
    type(cell_t), intent(inout) :: cell
    type(rising_t), intent(inout) :: rising
    real(dp) :: taken, share, total, SA_bulk, CT_bulk, CT_own, SA, CT, w, h_Ih

    taken = min(rising%mass, cell%mass)  ! no more than its own mass, so that a thin layer is never all ice
    share = taken / max(rising%mass, tiny(taken))
    total = cell%mass + taken
    SA_bulk = old_SA * (cell%mass / total)
    CT_bulk = conservative(cell%potential, old_SA, cell%T) * (cell%mass / total) + share * rising%enthalpy / cp0 / total
    if (cell%potential .and. taken > 0) then  ! where little or no ice would be left, melt it in the terms of the budget
      CT_own = conservative(.true., SA_bulk, (cell%mass * cell%T + share * rising%heat / cell%c) / total)
      call at_freezing(of_CT, SA_bulk, cell%p, CT)
      if (abs(CT_own - CT_bulk) > (CT - CT_bulk) / 2) CT_bulk = CT_own
    end if
    call solve(SA_bulk, cp0 * CT_bulk, cell%p, SA, CT, w, h_Ih, cell%valid)
    if (.not. cell%valid) return
    if (w * total > taken + how%max_fraction * cell%mass) then  ! the cell stays supercooled
      w = (taken + how%max_fraction * cell%mass) / total
      SA = SA_bulk / (1 - w)
      call at_freezing(of_h_Ih, SA, cell%p, h_Ih)
      CT = (CT_bulk - w * h_Ih / cp0) / (1 - w)
    end if
    if (taken <= 0 .and. w <= slack * cp0 / 3.3e5_dp) return  ! rounding made this ice; 3.3e5 J/kg is its latent heat
    cell%S = SA / cell%to_SA
    cell%T = temperature(cell%potential, SA, CT)
    cell%water = max(taken - w * total, -how%max_fraction * cell%mass)
    rising%mass = rising%mass - cell%water
    rising%enthalpy = (1 - share) * rising%enthalpy + w * total * h_Ih
    rising%heat = rising%heat - cell%c * (cell%mass * (cell%T - cell%old_T) + cell%water * cell%T)
    if (rising%mass <= 0) rising = rising_t()
  end subroutine mix_in_ice

  pure type(cell_t) function read_cell(how, S, T, p, mass) result(cell)
    !$acc routine seq
    type(frazil_options), intent(in) :: how
    real(wp), intent(in) :: S, T, p, mass  ! [your units]
    cell%S = scaled(S, how%to_salinity)
    cell%T = scaled(T, how%to_degC)
    cell%p = scaled(p, how%to_dbar)
    cell%mass = scaled(mass, how%to_mass)
    cell%to_SA = merge(SA_per_SP, 1.0_dp, how%practical_salinity)
    cell%valid = is_seawater(cell%S * cell%to_SA, cell%T, cell%p) .and. cell%mass > 0 .and. cell%mass <= 1e9_dp
    cell%c = merge(real(how%heat_capacity, dp), cp0, how%heat_capacity > 0)
    cell%potential = how%potential_temperature .and. how%heat_capacity > 0
    cell%converted = how%potential_temperature .and. .not. cell%potential
    if (cell%valid) cell%T = conservative(cell%converted, cell%S * cell%to_SA, cell%T)
    cell%old_S = cell%S
    cell%old_T = cell%T
    cell%water = 0
  end function read_cell

  ! Puts a cell into level k, and adds to ice what it has really gained, after rounding.
  pure subroutine write_cell(how, cell, k, S, T, water, ice)
    !$acc routine seq
    type(frazil_options), intent(in) :: how
    type(cell_t), intent(in) :: cell
    integer, intent(in) :: k
    real(wp), intent(inout) :: S(:), T(:)
    real(wp), intent(inout), optional :: water(:)
    type(frazil_ice), intent(inout) :: ice
    real(dp) :: new_S, new_T

    if (present(water)) water(k) = water(k) + real(cell%water / how%to_mass, wp)
    if (max(abs(cell%S - cell%old_S), abs(cell%T - cell%old_T)) <= 0) return
    if (abs(cell%S - cell%old_S) > 0) S(k) = real(cell%S / how%to_salinity, wp)
    T(k) = real(temperature(cell%converted, cell%S * cell%to_SA, cell%T) / how%to_degC, wp)
    new_S = scaled(S(k), how%to_salinity)
    new_T = conservative(cell%converted, new_S * cell%to_SA, scaled(T(k), how%to_degC))
    ice%salt = ice%salt + 1e-3_dp * cell%mass * (new_S - cell%old_S) * merge(1.0_dp, cell%to_SA, how%heat_capacity > 0)
    ice%heat = ice%heat + cell%c * cell%mass * (new_T - cell%old_T)
  end subroutine write_cell

  ! The warm-water mask, a first guess, and the method of Newton. Negative salinity freezes as fresh water does.
  pure subroutine solve(SA_bulk, h_bulk, p, SA, CT, w, h_Ih, solved)
    !$acc routine seq
    real(dp), intent(in) :: SA_bulk, h_bulk, p  ! [g/kg], [J/kg], [dbar]
    real(dp), intent(out) :: SA, CT, w, h_Ih  ! [g/kg], [degC], [kg/kg], [J/kg]
    logical, intent(out) :: solved
    real(dp) :: freezing, func0, CT_SA, h_SA, step, dSA
    integer :: i

    solved = is_seawater(SA_bulk, h_bulk / cp0, p)
    SA = merge(SA_bulk, 0.0_dp, solved)
    CT = merge(h_bulk / cp0, 0.0_dp, solved)
    w = 0
    h_Ih = 0
    if (.not. solved .or. surely_warm(SA, CT, p)) return
    call at_freezing(of_CT, SA, p, freezing)
    func0 = h_bulk - cp0 * freezing
    if (func0 >= 0) return
    w = func0 * (-2.997734e-6_dp + SA * (8.410978e-10_dp + SA * 7.059133e-12_dp) + p * (-8.192288e-12_dp - SA * &
      2.237014e-15_dp - p * 5.54185e-16_dp) + func0 * (1.243203e-13_dp - SA * 7.27572e-15_dp - p * 1.604544e-18_dp + &
      func0 * 6.018738e-19_dp))
    do i = 1, 8
      w = max(0.0_dp, min(w, w_max, 1 - SA_bulk / SA_max))
      SA = SA_bulk / (1 - w)
      call at_freezing(of_CT, SA, p, CT, CT_SA)
      call at_freezing(of_h_Ih, SA, p, h_Ih, h_SA)
      step = ((1 - w) * cp0 * CT + w * h_Ih - h_bulk) / (cp0 * CT - h_Ih - SA * (cp0 * CT_SA + w / (1 - w) * h_SA))
      w = max(0.0_dp, w + step)
      if (abs(step) < 1e-7_dp * (1 - w)) exit  ! so small a step can follow the slopes
    end do
    dSA = SA_bulk / max(1 - w, 0.01_dp) - SA
    SA = SA + dSA
    CT = CT + CT_SA * dSA
    h_Ih = h_Ih + h_SA * dSA
    solved = w <= w_max .and. SA <= SA_max .and. p <= p_max
  end subroutine solve

  pure real(dp) function temperature(potential, SA, CT) result(T)  ! the inverse of the next function [degC]
    !$acc routine seq
    logical, intent(in) :: potential
    real(dp), intent(in) :: SA, CT  ! [g/kg], [degC]
    real(dp) :: miss, last_miss, step
    integer :: i
    T = CT
    if (.not. potential) return
    miss = CT - conservative(.true., SA, T)
    step = miss
    do i = 1, 20  ! by secants
      T = T + step
      if (abs(step) < 1e-12_dp) exit
      last_miss = miss
      miss = CT - conservative(.true., SA, T)
      step = step * miss / (last_miss - miss)
    end do
  end function temperature

  pure real(dp) function conservative(potential, SA, T) result(CT)  ! by the Gibbs function of seawater [degC]
    !$acc routine seq
    logical, intent(in) :: potential  ! T is potential temperature, or else CT already
    real(dp), intent(in) :: SA, T  ! [g/kg], [degC]
    real(dp) :: x, y
    CT = T
    if (.not. potential) return
    x = sqrt(0.02_dp * max(0.0_dp, min(SA, 300.0_dp)))  ! far beyond TEOS-10, the polynomial would have no inverse
    y = 0.025_dp * T
    CT = 0.015284479562504_dp + y * (42.28007118308151_dp + y * (-0.685212684861858_dp + y * (0.644865129065941_dp + y &
      * (-0.384948715740224_dp + y * (0.13671144828822_dp + y * (-0.012753657643896_dp - y * &
      0.004585547163861_dp)))))) + x * (x * (0.083698795544268_dp + y * (-3.745934063669939_dp + y * &
      (1.164031872488464_dp + y * (-0.637909698252979_dp + y * (0.145014449659452_dp + y * (-0.000198557423945_dp - y &
      * 0.003319517658674_dp))))) + x * (0.325807530266418_dp + y * (0.204472405288114_dp + y * (0.086350863382237_dp &
      + y * (-0.001345891357317_dp - y * 0.00091316988571_dp))) + x * (-0.654497704278504_dp + y * &
      (0.363063273928503_dp + y * (-0.365568977995638_dp + y * (0.143251899654234_dp + y * (-0.01312033936266_dp - y * &
      0.003872853315966_dp)))) + x * (0.106811400072411_dp + x * (0.05962498054831_dp - x * 0.026145505616018_dp))))))
  end function conservative

  pure logical function surely_warm(SA, T, p)  ! above a plane that lies over the freezing point, whether T is CT or not
    !$acc routine seq
    real(dp), intent(in) :: SA, T, p  ! [g/kg], [degC], [dbar]
    surely_warm = T > 0.1431_dp - 0.05836_dp * min(SA, SA_max) - 7.665e-4_dp * p
  end function surely_warm

  pure logical function is_seawater(SA, T, p)  ! false for what can only be a mistake
    !$acc routine seq
    real(dp), intent(in) :: SA, T, p  ! [g/kg], [degC], [dbar]
    is_seawater = SA >= -5 .and. SA <= 500 .and. abs(T) <= 100 .and. p >= p_min .and. p <= 12000
  end function is_seawater

  pure logical function are_valid(how)
    !$acc routine seq
    type(frazil_options), intent(in) :: how
    are_valid = between(how%to_salinity, 1 / large, large) .and. between(how%to_degC, 1 / large, large) .and. &
      between(abs(how%to_dbar), 1 / large, large) .and. between(how%to_mass, 1 / large, large) .and. &
      (between(how%heat_capacity, 0.0_wp, 0.0_wp) .or. between(how%heat_capacity, 3e3_wp, 5e3_wp)) .and. &
      (between(how%heat_of_fusion, 0.0_wp, 0.0_wp) .or. between(how%heat_of_fusion, 1e5_wp, 1e6_wp)) .and. &
      between(how%ice_salinity, 0.0_wp, 50.0_wp) .and. between(how%max_fraction, 0.0_wp, 1.0_wp)
    if (are_valid .and. how%mode /= frazil_brine) are_valid = how%heat_of_fusion <= 0 .and. how%ice_salinity <= 0 &
      .and. how%max_fraction >= 1 .and. (how%mode == frazil_heat_only .or. how%mode == frazil_surface)
  end function are_valid

  pure real(dp) function scaled(x, factor)  ! x times factor; but NaN becomes a number that no check lets pass
    !$acc routine seq
    real(wp), intent(in) :: x, factor
    scaled = large
    if (between(abs(x), 0.0_wp, large)) scaled = real(x, dp) * factor
  end function scaled

  pure logical function between(x, low, high)  ! for low >= 0; by bits, so that NaN neither traps nor fools fast math
    !$acc routine seq
    real(wp), intent(in) :: x, low, high
    between = bge(transfer(x, 0_bits), transfer(low, 0_bits)) .and. ble(transfer(x, 0_bits), transfer(high, 0_bits))
  end function between

  ! A surface at the freezing point, and its slopes, at the nearest state in the range: saltier or deeper water freezes
  ! colder still. It is fitted to TEOS-10 as v(0) + s**1.5 v(1), with s = SA / 50 and z = p / 4000 in two polynomials.
  pure subroutine at_freezing(of, SA, p, f, f_SA, f_p)
    !$acc routine seq
    integer, intent(in) :: of
    real(dp), intent(in) :: SA, p  ! [g/kg], [dbar]
    real(dp), intent(out) :: f  ! [degC] or [J/kg]
    real(dp), intent(out), optional :: f_SA, f_p  ! per g/kg, and per dbar
    real(dp), parameter :: zeros(18) = 0
    real(dp), parameter :: c(0:1, 0:8, 0:9, 0:1) = reshape([0.01794734606513_dp, 1.78714141094466_dp, &
      -3.04771202839243_dp, 2.4035939243234_dp, -3.0916952331565_dp, -0.045845524537_dp, -0.934754254334_dp, &
      -0.0364198358_dp, 0.13129099713_dp, 0.000184202_dp, 0.0065019737_dp, 0.00079196_dp, -0.001500131_dp, &
      0.000482_dp, -0.0006156_dp, 2.7e-5_dp, -0.000185_dp, zeros(:1), -2.95582503016634_dp, 0.03294974791093_dp, &
      -0.20476297494838_dp, -0.0562727448789_dp, 0.0883218619952_dp, 0.10745201426_dp, -0.053403269282_dp, &
      0.0448274724_dp, -0.08180797667_dp, 0.021334819_dp, -0.0257224727_dp, 0.01259239_dp, -0.01834838_dp, &
      0.0019572_dp, -0.0061061_dp, 3e-5_dp, -0.00037_dp, zeros(:1), -0.3385551094053_dp, 0.0342598842059_dp, &
      0.0211428927047_dp, 0.028923289234_dp, -0.0244297120365_dp, 0.01240641756_dp, -0.01473142934_dp, &
      0.0074062132_dp, -0.0106931362_dp, 0.00181795_dp, -0.003495514_dp, 0.0007149_dp, -0.00106907_dp, 0.000133_dp, &
      -0.0003934_dp, 0.0_dp, -2e-5_dp, zeros(:1), 0.0165840174517_dp, 0.0084243141316_dp, -0.0147851508969_dp, &
      0.00166085339_dp, 0.001362638427_dp, 0.0040399944_dp, -0.00291216216_dp, 0.000897107_dp, -0.0027672579_dp, &
      -0.00024976_dp, 0.00012475_dp, -5.92e-5_dp, 0.0001552_dp, 0.0_dp, 1.1e-5_dp, zeros(:3), -0.001262883801_dp, &
      0.001777880401_dp, -0.000931144655_dp, 3.619508e-5_dp, -0.00012918928_dp, -0.000101725_dp, 0.0001568649_dp, &
      -4.051e-5_dp, 2.6461e-5_dp, -3.88e-5_dp, 6.601e-5_dp, 0.0_dp, 8.6e-6_dp, zeros(:5), 0.000271665174_dp, &
      8.222189e-5_dp, -0.000229765645_dp, -2.45603e-5_dp, 1.057073e-5_dp, 1.5457e-5_dp, -3.6083e-6_dp, 8.65e-6_dp, &
      -1.378e-5_dp, 2.5e-6_dp, -7e-6_dp, zeros(:7), -1.028835e-5_dp, 3.94449e-6_dp, -1.573375e-5_dp, -3.9353e-6_dp, &
      -3.1726e-6_dp, -2.36e-6_dp, 6.684e-6_dp, 1e-6_dp, -1.4e-6_dp, zeros(:9), 2.55e-6_dp, -2.58e-7_dp, -3.8841e-6_dp, &
      -3.78e-7_dp, 2.44e-7_dp, 0.0_dp, 2.5e-7_dp, zeros(:11), -2.007e-7_dp, 7.61e-8_dp, 1.069e-7_dp, -1.2e-7_dp, &
      -2.6e-8_dp, 0.0_dp, 9e-8_dp, zeros(:11), 6e-9_dp, 0.0_dp, -1.1e-8_dp, zeros(:15), -333354.87307787_dp, &
      2898.744722177_dp, -6211.1450609623_dp, 4805.698246099_dp, -5345.048115596_dp, 306.4531057_dp, -2344.1434617_dp, &
      -119.004647_dp, 141.0463999_dp, -26.80796_dp, 74.161158_dp, 0.3749_dp, 4.2469_dp, -0.007_dp, -0.15_dp, &
      zeros(:3), -8135.9844406044_dp, -155.2318869_dp, 102.8401659835_dp, -165.15248073_dp, 199.908923109_dp, &
      -15.4670701_dp, 41.31607485_dp, -9.989151_dp, 12.195117_dp, -4.36151_dp, 7.40997_dp, -0.403_dp, 1.7048_dp, &
      0.0_dp, 0.048_dp, zeros(:3), -410.960624241_dp, 7.001980705_dp, -7.250083783_dp, 5.07275371_dp, -2.50537774_dp, &
      1.872927_dp, -4.4631982_dp, 0.56955_dp, -0.85196_dp, 0.2235_dp, -0.44753_dp, 0.008_dp, -0.07_dp, zeros(:5), &
      19.721580036_dp, -5.95857313_dp, 0.515398743_dp, -1.1636673_dp, 5.86151164_dp, -0.772453_dp, 0.687603_dp, &
      -0.46624_dp, 0.65599_dp, -0.066_dp, 0.2116_dp, 0.0_dp, 0.008_dp, zeros(:5), -1.79626686_dp, -0.08695017_dp, &
      -0.05535832_dp, -0.00742_dp, -0.046653_dp, -0.01137_dp, -0.026668_dp, -0.009_dp, 0.01515_dp, zeros(:9), &
      0.1459189_dp, -0.0690571_dp, 0.0177913_dp, -0.02399_dp, 0.028568_dp, -0.00527_dp, 0.00969_dp, -0.002_dp, &
      0.004_dp, zeros(:9), -0.0076641_dp, -0.002807_dp, -0.0007498_dp, 6e-5_dp, -0.000944_dp, -0.0002_dp, 0.00024_dp, &
      zeros(:11), 0.000857_dp, -0.000411_dp, 0.000225_dp, -0.00023_dp, 0.0002_dp, zeros(:13), -3e-5_dp, -2e-5_dp, &
      -8e-6_dp, zeros(:15)], [2, 9, 10, 2], pad=zeros)
    real(dp) :: s, z, v(0:1), v_s(0:1)
    integer :: i, k

    s = 0.02_dp * max(0.0_dp, min(SA, SA_max))
    z = min(p, p_max) * (1 / p_max)
    v = 0
    v_s = 0
    do i = 8, 0, -1  ! c(:, i, k, of) goes with s**i z**k
      v_s(:) = v_s(:) * s + v(:)
      v(:) = v(:) * s + (c(:, i, 0, of) + z * (c(:, i, 1, of) + z * (c(:, i, 2, of) + z * c(:, i, 3, of))) + z**4 * &
        (c(:, i, 4, of) + z * (c(:, i, 5, of) + z * c(:, i, 6, of)) + z**3 * &
        (c(:, i, 7, of) + z * (c(:, i, 8, of) + z * c(:, i, 9, of)))))
    end do
    f = v(0) + s * sqrt(s) * v(1)
    if (present(f_SA)) f_SA = merge(0.02_dp * (v_s(0) + sqrt(s) * (1.5_dp * v(1) + s * v_s(1))), 0.0_dp, SA >= 0)
    if (.not. present(f_p)) return
    f_p = 0
    do k = 9, 1, -1
      v = 0
      do i = 8, 0, -1
        v(:) = v(:) * s + c(:, i, k, of)
      end do
      f_p = f_p * z + k * (v(0) + s * sqrt(s) * v(1)) / p_max
    end do
  end subroutine at_freezing
end module frazil_column
