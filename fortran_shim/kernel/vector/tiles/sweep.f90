! One level of an export: the cells take in the ice from below, the host's fields change, and the columns' amounts grow.
module frazil_sweep
  use frazil_blocks, only: note_invalid, position_of, walk_t
  use frazil_checks, only: beyond, only, thick
  use frazil_constants, only: cp0, P_MAX, ROUNDING_SLACK, SA_BULK_MIN, SA_MAX, SINGLE_ROUNDING, VANISHED_MASS
  use frazil_copies, only: has, is_single, scatter
  use frazil_host_variables, only: find_own_temperature
  use frazil_job, only: at_CT, at_dSA_dt, at_SA, at_water, dp, i8, mode_brine, op_CT_freezing, salinity_absolute, tally_t
  use frazil_layers, only: hand_back, layer_t, left_out, read_layer, water_t
  use frazil_mixing, only: let_ice_go, melt_in, mix_in_cold
  use frazil_packing, only: list_bits, pick
  use frazil_sizes, only: block_size
  use frazil_solving, only: equilibrate_cells, every_cell, freezing_values
  implicit none (type, external)
  private
  public :: amounts_t, sweep_level

  ! For a block of columns, in kg/m2 and J/m2.
  type :: amounts_t
    real(dp), dimension(block_size) :: ice, enthalpy              ! on the way up
    real(dp), dimension(block_size) :: trace_ice, trace_enthalpy  ! from vanished layers, which leaves at once
    real(dp), dimension(block_size) :: salt, heat                 ! what the host's fields have gained
    real(dp), dimension(block_size) :: water_heat                 ! in the host's terms, of the fresh water gained
  end type amounts_t

  ! The cells of a layer after mixing.
  type, extends(water_t) :: mixed_t
    real(dp), dimension(block_size) :: ice, enthalpy, water  ! kg/m2 and J/m2 that go on upwards; kg/m2 gained
    real(dp), dimension(block_size) :: freezes               ! positive if so
    integer(i8) :: unsolved(block_size)                      ! a selector: the answer lies beyond TEOS-10's range
  end type mixed_t

contains

  subroutine sweep_level(walk, wanted, amounts, tally)
    type(walk_t), intent(in) :: walk
    integer(i8), intent(in) :: wanted(:)  ! a bit for each column that takes part
    type(amounts_t), intent(inout) :: amounts
    type(tally_t), intent(inout) :: tally
    integer(i8) :: valid(size(wanted))
    type(layer_t) :: layer
    type(mixed_t) :: mixed
    integer :: n, j

    valid = wanted
    do
      call read_layer(walk, valid, layer)
      call mix(walk, layer%n, layer, amounts, mixed)
      if (.not. left_out(layer, mixed%unsolved, valid)) exit
    end do
    n = layer%n
    tally%ice_cells = tally%ice_cells + count(mixed%freezes(:n) > 0, kind=i8)
    tally%negative_salinity_cells = tally%negative_salinity_cells + count(layer%SA(:n) < 0, kind=i8)
    mixed%S(:n) = mixed%SA(:n)
    if (walk%how%salinity /= salinity_absolute) mixed%S(:n) = (mixed%SA(:n) - layer%offset(:n)) / layer%ratio(:n)
    call find_own_temperature(walk%how, n, mixed%SA, mixed%CT, mixed%T)
    call hand_back(walk, layer, mixed%water_t)
    if (has(walk, at_water)) then
      call scatter(walk, at_water, n, layer%column, mixed%water(:n) / merge(walk%how%dt, 1.0_dp, has(walk, at_dSA_dt)), &
                   every_cell)
    end if
    call add_amounts(walk%how%heat_capacity, layer, mixed, amounts)
    call list_bits(ieor(wanted, valid), layer%n, layer%column)
    do j = 1, layer%n
      call note_invalid(walk, position_of(walk, layer%column(j)), tally)
    end do
  end subroutine sweep_level

  subroutine mix(walk, n, layer, amounts, mixed)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: n
    type(layer_t), intent(in) :: layer
    type(amounts_t), intent(in) :: amounts
    type(mixed_t), intent(out) :: mixed
    real(dp), dimension(block_size) :: slack, taken, SA_bulk, h_pot_bulk, h_ice, freezing

    call pick(n, layer%column, walk%n, amounts%ice, mixed%ice)
    call pick(n, layer%column, walk%n, amounts%enthalpy, mixed%enthalpy)
    associate (SA => layer%SA(:n), CT => layer%CT(:n), p => layer%p(:n), mass => layer%mass(:n), ice => mixed%ice(:n), &
               enthalpy => mixed%enthalpy(:n), freezes => mixed%freezes(:n))
      ice = only(thick(mass), ice)
      enthalpy = only(thick(mass), enthalpy)
      slack(:n) = ROUNDING_SLACK + merge(SINGLE_ROUNDING, 0.0_dp, is_single(walk, at_CT)) * (abs(CT) + 1) &
                  + merge(SINGLE_ROUNDING * 0.08_dp, 0.0_dp, is_single(walk, at_SA)) * abs(SA)
      if (walk%how%mode == mode_brine) then
        call melt_in(SA, CT, mass, ice, enthalpy, taken(:n), SA_bulk(:n), h_pot_bulk(:n))
        call equilibrate_cells(walk%how%method, SA_BULK_MIN, n, every_cell, SA_bulk, h_pot_bulk, p, mixed%SA, mixed%CT, &
                               freezes, h_ice)
        mixed%unsolved(:n) = beyond(freezes, 0.0_dp, 1.0_dp)
        call let_ice_go(mass, taken(:n), slack(:n), h_ice(:n), freezes, ice, enthalpy, mixed%water(:n))
        mixed%SA(:n) = merge(mixed%SA(:n), SA, max(taken(:n), freezes) > 0)
        mixed%CT(:n) = merge(mixed%CT(:n), CT, max(taken(:n), freezes) > 0)
      else
        call freezing_values(op_CT_freezing, walk%how%method, n, every_cell, SA, p, freezing)
        call mix_in_cold(CT, freezing(:n), cp0 * mass, slack(:n), enthalpy, mixed%CT(:n), freezes)
        mixed%unsolved(:n) = merge(-1_i8, 0_i8, min(freezes, max(SA - SA_MAX, p - P_MAX)) > 0)
        mixed%SA(:n) = SA
        mixed%water(:n) = 0
      end if
    end associate
  end subroutine mix

  ! The ice from below passes vanished layers by. With a heat capacity, gains are in the host's own terms.
  pure subroutine add_amounts(heat_capacity, old, new, amounts)
    real(dp), value :: heat_capacity
    type(layer_t), intent(in) :: old
    type(mixed_t), intent(in) :: new
    type(amounts_t), intent(inout) :: amounts
    integer :: i, j

    do j = 1, old%n
      i = old%column(j)
      if (heat_capacity > 0) then
        amounts%salt(i) = amounts%salt(i) + 1.0e-3_dp * old%mass(j) * (new%S(j) - old%S(j))
        amounts%heat(i) = amounts%heat(i) + heat_capacity * old%mass(j) * (new%T(j) - old%T(j))
        amounts%water_heat(i) = amounts%water_heat(i) + heat_capacity * new%water(j) * new%T(j)
      else
        amounts%salt(i) = amounts%salt(i) + 1.0e-3_dp * old%mass(j) * (new%SA(j) - old%SA(j))
        amounts%heat(i) = amounts%heat(i) + cp0 * old%mass(j) * (new%CT(j) - old%CT(j))
      end if
      if (old%mass(j) > VANISHED_MASS) then
        amounts%ice(i) = new%ice(j)
        amounts%enthalpy(i) = new%enthalpy(j)
      else
        amounts%trace_ice(i) = amounts%trace_ice(i) + new%ice(j)
        amounts%trace_enthalpy(i) = amounts%trace_enthalpy(i) + new%enthalpy(j)
      end if
    end do
  end subroutine add_amounts
end module frazil_sweep
