! One level of an export: the cells take in the ice from below, the host's fields change, and the columns' amounts grow.
module frazil_sweep
  use frazil_blocks, only: note_invalid, position_of, walk_t
  use frazil_checks, only: beyond, either, negative, nonzero, only, thick
  use frazil_constants, only: cp0, P_MAX, SA_BULK_MIN, SA_MAX, VANISHED_MASS
  use frazil_copies, only: has, is_single, scatter
  use frazil_host_variables, only: capacity_of, counts_potential, find_CT, find_own_temperature
  use frazil_job, only: at_CT, at_dSA_dt, at_SA, at_water, dp, how_t, i8, mode_brine, op_CT_freezing, &
                        op_pot_enthalpy_ice_freezing, salinity_absolute, tally_t
  use frazil_layers, only: find_T, hand_back, layer_t, left_out, read_layer, set_budget_temperature, water_t
  use frazil_mixing, only: let_ice_go, melt_in, melted_in_own_terms, mix_in_cold, slack_of
  use frazil_packing, only: list_bits, pick
  use frazil_sizes, only: block_size
  use frazil_solving, only: equilibrate_cells, every_cell, freezing_values
  implicit none (type, external)
  private
  public :: amounts_t, sweep_level, write_layer, find_freezing

  ! For a block of columns, in kg/m2 and J/m2.
  type :: amounts_t
    real(dp), dimension(block_size) :: ice, enthalpy              ! on the way up
    real(dp), dimension(block_size) :: own                        ! that ice's enthalpy, in the host's heat content
    real(dp), dimension(block_size) :: trace_ice, trace_enthalpy  ! from vanished layers, which leaves at once
    real(dp), dimension(block_size) :: salt, heat                 ! what the host's fields have gained
    real(dp), dimension(block_size) :: water_heat                 ! in the host's terms, of the fresh water gained
    real(dp), allocatable :: water(:, :)                          ! that each cell has gained, if layers are to pay
  end type amounts_t

  ! The cells of a layer after mixing.
  type, extends(water_t) :: mixed_t
    real(dp), dimension(block_size) :: ice, enthalpy, own  ! kg/m2 and J/m2 that go on upwards
    real(dp), dimension(block_size) :: water, freezes      ! kg/m2 gained; positive if so
    integer(i8) :: unsolved(block_size)                    ! a selector: the answer lies beyond TEOS-10's range
  end type mixed_t

contains

  subroutine sweep_level(walk, wanted, wet, amounts, tally)
    type(walk_t), intent(in) :: walk
    integer(i8), intent(in) :: wanted(:)  ! a bit for each column that takes part
    integer(i8), intent(inout) :: wet(:)  ! an invalid cell loses its bit
    type(amounts_t), intent(inout) :: amounts
    type(tally_t), intent(inout) :: tally
    integer(i8) :: valid(size(wanted))
    type(layer_t) :: layer
    type(mixed_t) :: mixed
    integer :: n, j

    valid = wanted
    do
      call read_layer(walk, valid, layer)
      n = layer%n
      call pick(n, layer%column, walk%n, amounts%ice, mixed%ice)
      call pick(n, layer%column, walk%n, amounts%enthalpy, mixed%enthalpy)
      call pick(n, layer%column, walk%n, amounts%own, mixed%own)
      mixed%ice(:n) = only(thick(layer%mass(:n)), mixed%ice(:n))  ! it passes vanished layers by
      mixed%enthalpy(:n) = only(thick(layer%mass(:n)), mixed%enthalpy(:n))
      if (walk%how%mode == mode_brine) call mix_ice(walk, n, layer, mixed)
      if (walk%how%mode /= mode_brine) call mix_cold(walk, n, layer, mixed)
      if (.not. left_out(layer, mixed%unsolved, valid)) exit
    end do
    tally%ice_cells = tally%ice_cells + count(mixed%freezes(:n) > 0, kind=i8)
    tally%negative_salinity_cells = tally%negative_salinity_cells + count(layer%SA(:n) < 0, kind=i8)
    call write_layer(walk, layer, layer%water_t, mixed%water_t, mixed%water, amounts)
    call pass_on(walk%how%heat_capacity, layer, mixed, amounts)
    wet = ieor(wet, ieor(wanted, valid))
    call list_bits(ieor(wanted, valid), layer%n, layer%column)
    do j = 1, layer%n
      call note_invalid(walk, position_of(walk, layer%column(j)), tally)
    end do
  end subroutine sweep_level

  subroutine mix_ice(walk, n, layer, mixed)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: n
    type(layer_t), intent(in) :: layer
    type(mixed_t), intent(inout) :: mixed
    real(dp), dimension(block_size) :: taken, SA_bulk, h_pot_bulk, h_ice

    associate (how => walk%how, SA => layer%SA(:n), CT => layer%CT(:n), p => layer%p(:n), mass => layer%mass(:n), &
               ice => mixed%ice(:n), enthalpy => mixed%enthalpy(:n), own => mixed%own(:n), w_Ih => mixed%freezes(:n))
      if (counts_potential(how)) mixed%T(:n) = melted_in_own_terms(layer%T(:n), mass, ice, only(nonzero(ice), own), &
                                                                   how%heat_capacity)
      call melt_in(SA, CT, mass, ice, enthalpy, taken(:n), SA_bulk(:n), h_pot_bulk(:n))
      if (counts_potential(how)) call melt_in_own_terms(how, n, taken, SA_bulk, mixed%T, p, h_pot_bulk)
      call equilibrate_cells(how%method, SA_BULK_MIN, n, every_cell, SA_bulk, h_pot_bulk, p, mixed%SA, mixed%CT, w_Ih, h_ice)
      mixed%unsolved(:n) = beyond(w_Ih, 0.0_dp, 1.0_dp)
      if (iany(mixed%unsolved(:n)) /= 0) return
      if (how%max_fraction < 1) call limit_freezing(how, n, mass, taken, SA_bulk, h_pot_bulk, p, mixed, h_ice)
      call let_ice_go(mass, taken(:n), slack_of(is_single(walk, at_SA), is_single(walk, at_CT), SA, CT), h_ice(:n), w_Ih, &
                      ice, enthalpy, mixed%water(:n))
      if (how%max_fraction < 1) mixed%water(:n) = max(mixed%water(:n), 0 - how%max_fraction * mass)
      mixed%SA(:n) = merge(mixed%SA(:n), SA, max(taken(:n), w_Ih) > 0)
      mixed%CT(:n) = merge(mixed%CT(:n), CT, max(taken(:n), w_Ih) > 0)
      mixed%S(:n) = mixed%SA(:n)
      if (how%salinity /= salinity_absolute) then
        mixed%S(:n) = either(nonzero(mixed%SA(:n) - SA), (mixed%SA(:n) - layer%offset(:n)) / layer%ratio(:n), layer%S(:n))
      end if
      call find_T(how, n, layer%water_t, mixed%water_t)
      if (.not. counts_potential(how)) return
      own = only(nonzero(ice), own - how%heat_capacity * ((mass + mixed%water(:n)) * (mixed%T(:n) - layer%T(:n)) &
                                                          + mixed%water(:n) * layer%T(:n)))
    end associate
  end subroutine mix_ice

  ! Where little or no ice is left, it must melt in the host's terms, or their difference would be lost.
  subroutine melt_in_own_terms(how, n, taken, SA_bulk, T, p, h_pot_bulk)
    type(how_t), intent(in) :: how
    integer, intent(in) :: n
    real(dp), dimension(n), intent(in) :: taken, SA_bulk, T, p
    real(dp), intent(inout) :: h_pot_bulk(n)
    real(dp), dimension(block_size) :: own, freezing

    if (iany(nonzero(taken)) == 0) return
    call find_CT(how, n, SA_bulk, T, own)
    call freezing_values(op_CT_freezing, how%method, n, every_cell, SA_bulk, p, freezing)
    h_pot_bulk = merge(cp0 * own(:n), h_pot_bulk, &
                       min(taken, abs(own(:n) - h_pot_bulk / cp0) - (freezing(:n) - h_pot_bulk / cp0) / 2) > 0)
  end subroutine melt_in_own_terms

  ! A cell that would freeze more than max_fraction of itself stays supercooled.
  subroutine limit_freezing(how, n, mass, taken, SA_bulk, h_pot_bulk, p, mixed, h_ice)
    type(how_t), intent(in) :: how
    integer, intent(in) :: n
    real(dp), dimension(n), intent(in) :: mass, taken, SA_bulk, h_pot_bulk, p
    type(mixed_t), intent(inout) :: mixed
    real(dp), intent(inout) :: h_ice(n)
    real(dp), dimension(block_size) :: most, limited_h_ice
    integer(i8) :: limited(block_size)

    associate (w_Ih => mixed%freezes(:n))
      most(:n) = (taken + how%max_fraction * mass) / max(mass + taken, tiny(mass))
      limited(:n) = negative(most(:n) - w_Ih)
      w_Ih = min(w_Ih, most(:n))
      mixed%SA(:n) = either(limited(:n), SA_bulk / (1 - w_Ih), mixed%SA(:n))
      call freezing_values(op_pot_enthalpy_ice_freezing, how%method, n, limited, mixed%SA, p, limited_h_ice)
      h_ice = either(limited(:n), limited_h_ice(:n), h_ice)
      mixed%CT(:n) = either(limited(:n), (h_pot_bulk - w_Ih * h_ice) / (cp0 * (1 - w_Ih)), mixed%CT(:n))
    end associate
  end subroutine limit_freezing

  subroutine mix_cold(walk, n, layer, mixed)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: n
    type(layer_t), intent(in) :: layer
    type(mixed_t), intent(inout) :: mixed
    real(dp) :: freezing(block_size)

    associate (how => walk%how, SA => layer%SA(:n), p => layer%p(:n))
      call find_freezing(how, n, SA, p, freezing)
      mixed%T(:n) = merge(layer%T(:n), layer%CT(:n), how%heat_capacity > 0)
      call mix_in_cold(mixed%T(:n), freezing(:n), capacity_of(how) * layer%mass(:n), &
                       slack_of(is_single(walk, at_SA), is_single(walk, at_CT), SA, layer%CT(:n)), mixed%enthalpy(:n), &
                       mixed%CT(:n), mixed%freezes(:n))
      mixed%unsolved(:n) = merge(-1_i8, 0_i8, min(mixed%freezes(:n), max(SA - SA_MAX, p - P_MAX)) > 0)
      mixed%S(:n) = layer%S(:n)
      mixed%water(:n) = 0
      call set_budget_temperature(how, layer, layer%water_t, mixed%water_t)
    end associate
  end subroutine mix_cold

  ! In the temperature of the budget.
  subroutine find_freezing(how, n, SA, p, freezing)
    type(how_t), intent(in) :: how
    integer, intent(in) :: n
    real(dp), intent(in) :: SA(n), p(n)
    real(dp), intent(inout) :: freezing(n)
    real(dp) :: CT(block_size)

    call freezing_values(op_CT_freezing, how%method, n, every_cell, SA, p, freezing)
    if (.not. counts_potential(how)) return
    CT(:n) = freezing
    call find_own_temperature(how, n, SA, CT, freezing)
  end subroutine find_freezing

  ! Takes a layer from `old` to `new`, and counts what the host's fields really gain, in the terms of the budget.
  subroutine write_layer(walk, layer, old, new, water, amounts)
    type(walk_t), intent(in) :: walk
    type(layer_t), intent(in) :: layer
    type(water_t), intent(in) :: old
    type(water_t), intent(inout) :: new
    real(dp), intent(in) :: water(layer%n)  ! kg/m2 gained in the whole call
    type(amounts_t), intent(inout) :: amounts
    integer :: i, j

    call hand_back(walk, layer, new)
    if (allocated(amounts%water)) amounts%water(layer%column(:layer%n), walk%depth) = water
    if (has(walk, at_water)) then
      call scatter(walk, at_water, layer%n, layer%column, water / merge(walk%how%dt, 1.0_dp, has(walk, at_dSA_dt)), &
                   every_cell)
    end if
    do j = 1, layer%n
      i = layer%column(j)
      if (walk%how%heat_capacity > 0) then
        amounts%salt(i) = amounts%salt(i) + 1.0e-3_dp * layer%mass(j) * (new%S(j) - old%S(j))
        amounts%heat(i) = amounts%heat(i) + walk%how%heat_capacity * layer%mass(j) * (new%T(j) - old%T(j))
      else
        amounts%salt(i) = amounts%salt(i) + 1.0e-3_dp * layer%mass(j) * (new%SA(j) - old%SA(j))
        amounts%heat(i) = amounts%heat(i) + cp0 * layer%mass(j) * (new%CT(j) - old%CT(j))
      end if
    end do
  end subroutine write_layer

  pure subroutine pass_on(heat_capacity, layer, mixed, amounts)
    real(dp), value :: heat_capacity
    type(layer_t), intent(in) :: layer
    type(mixed_t), intent(in) :: mixed
    type(amounts_t), intent(inout) :: amounts
    integer :: i, j

    do j = 1, layer%n
      i = layer%column(j)
      amounts%water_heat(i) = amounts%water_heat(i) + heat_capacity * mixed%water(j) * mixed%T(j)
      if (layer%mass(j) > VANISHED_MASS) then
        amounts%ice(i) = mixed%ice(j)
        amounts%enthalpy(i) = mixed%enthalpy(j)
        amounts%own(i) = mixed%own(j)
      else
        amounts%trace_ice(i) = amounts%trace_ice(i) + mixed%ice(j)
        amounts%trace_enthalpy(i) = amounts%trace_enthalpy(i) + mixed%enthalpy(j)
      end if
    end do
  end subroutine pass_on
end module frazil_sweep
