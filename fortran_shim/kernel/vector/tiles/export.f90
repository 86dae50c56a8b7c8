! For hosts that carry no ice: sweep each column from the bottom, and hand over what leaves the top.
! The whole tile is marked first. The sweep then visits only the marked cells, and those that ice reaches.
module frazil_export
  use frazil_blocks, only: begin_walk, by_column, next_block, walk_t
  use frazil_checks, only: beyond, nonzero, only
  use frazil_constants, only: cp0, MELT_LAYER_DENSITY, SA_MAX, VANISHED_MASS
  use frazil_copies, only: gather, hand_over, has, load, store
  use frazil_first_pass, only: mark_tile, marks_t
  use frazil_grid, only: find_wet
  use frazil_host_variables, only: find_own_temperature
  use frazil_job, only: at_dCT_dt, at_dSA_dt, at_heat, at_ice_enthalpy, at_ice_mass, at_latent_heat, at_melt_potential, &
                        at_SA, at_salt, at_shelf_fraction, at_shelf_heat, at_shelf_ice_enthalpy, at_shelf_ice_mass, &
                        at_shelf_salt, at_top_SA, at_water, dp, i8, job_t, maps_summed, op_CT_freezing, tally_t
  use frazil_layers, only: convert, layer_t, read_layer
  use frazil_packing, only: pack_bits, word_count
  use frazil_sizes, only: block_size
  use frazil_solving, only: every_cell, freezing_values
  use frazil_sweep, only: amounts_t, sweep_level
  implicit none (type, external)
  private
  public :: run_export

  ! What the sea ice needs to know of the top of a block of columns.
  type :: top_t
    real(dp), dimension(block_size) :: SA, freezing  ! of the first layer that has not vanished; SA is -1 if there is none
    real(dp), dimension(block_size) :: melt_potential
  end type top_t

contains

  subroutine run_export(job, tally)
    type(job_t), intent(in) :: job
    type(tally_t), intent(inout) :: tally
    type(marks_t) :: marks
    type(walk_t) :: walk
    integer :: b

    call begin_walk(job, by_column, at_SA, block_size, walk)
    call mark_tile(walk, marks, tally)
    if (tally%fault /= 0) return
    do b = 1, size(marks%wet, 3)
      if (next_block(walk)) call sweep(walk, marks%wet(:, :, b), marks%marked(:, :, b), tally)
    end do
  end subroutine run_export

  subroutine sweep(walk, wet, marked, tally)
    type(walk_t), intent(inout) :: walk
    integer(i8), intent(in) :: wet(:, 0:), marked(:, 0:)
    type(tally_t), intent(inout) :: tally
    integer(i8) :: carrying(word_count), visited(size(wet, 1)), selected(block_size)
    type(amounts_t) :: amounts
    type(top_t) :: top
    integer :: depth

    associate (n => walk%n)
      amounts%ice(:n) = 0
      amounts%enthalpy(:n) = 0
      amounts%trace_ice(:n) = 0
      amounts%trace_enthalpy(:n) = 0
      amounts%salt(:n) = 0
      amounts%heat(:n) = 0
      amounts%water_heat(:n) = 0
    end associate
    carrying = 0
    do depth = walk%levels - 1, 0, -1
      walk%depth = depth
      if (has(walk, at_dSA_dt) .or. has(walk, at_water)) call clear_outputs(walk)
      visited = iand(wet(:, depth), ior(marked(:, depth), carrying(:size(visited))))
      if (iany(visited) == 0) cycle
      call sweep_level(walk, visited, amounts, tally)
      selected(:walk%n) = nonzero(amounts%enthalpy(:walk%n))
      call pack_bits(walk%n, selected, -1_i8, carrying)
    end do
    call survey_top(walk, wet, top)
    call hand_over_maps(walk, amounts, top)
  end subroutine sweep

  subroutine clear_outputs(walk)
    type(walk_t), intent(in) :: walk
    real(dp), parameter :: zeros(block_size) = 0
    integer(i8) :: wet(block_size), wet_cells

    call find_wet(walk, wet, wet_cells)
    if (wet_cells == 0) return
    call store(walk, at_dSA_dt, zeros, wet)
    call store(walk, at_dCT_dt, zeros, wet)
    call store(walk, at_water, zeros, wet)
  end subroutine clear_outputs

  ! Goes down from the top of the swept columns. With a heat capacity, temperatures are the host's own.
  subroutine survey_top(walk, wet, top)
    type(walk_t), intent(inout) :: walk
    integer(i8), intent(in) :: wet(:, 0:)
    type(top_t), intent(out) :: top
    real(dp), dimension(block_size) :: left, change, known_SA, freezing, own_freezing
    integer(i8) :: unfinished(word_count), visited(size(wet, 1)), selected(block_size)
    type(layer_t) :: cell
    real(dp) :: part, capacity
    integer :: n, i, j, depth

    top%SA(:walk%n) = -1
    top%freezing(:walk%n) = 0
    top%melt_potential(:walk%n) = 0
    left(:walk%n) = walk%how%melt_depth * MELT_LAYER_DENSITY  ! kg/m2
    capacity = merge(walk%how%heat_capacity, cp0, walk%how%heat_capacity > 0)
    unfinished = merge(-1, 0, has(walk, at_latent_heat) .or. has(walk, at_melt_potential))
    do depth = 0, walk%levels - 1
      visited = iand(unfinished(:size(visited)), wet(:, depth))
      if (iany(visited) == 0) cycle
      walk%depth = depth
      call read_layer(walk, visited, cell)
      n = cell%n
      if (has(walk, at_dSA_dt)) then
        call gather(walk, at_dSA_dt, n, cell%column, change)
        cell%S(:n) = cell%S(:n) + walk%how%dt * change(:n)
        call gather(walk, at_dCT_dt, n, cell%column, change)
        cell%T(:n) = cell%T(:n) + walk%how%dt * change(:n)
        call convert(walk%how, n, cell%ratio, cell%offset, cell%water_t)
      end if
      known_SA(:n) = min(max(cell%SA(:n), 0.0_dp), SA_MAX)
      call freezing_values(op_CT_freezing, walk%how%method, n, every_cell, known_SA, cell%p, freezing)
      if (walk%how%heat_capacity > 0) then
        call find_own_temperature(walk%how, n, known_SA, freezing, own_freezing)
        freezing(:n) = own_freezing(:n)
        cell%CT(:n) = cell%T(:n)
      end if
      do j = 1, n
        if (cell%mass(j) <= VANISHED_MASS) cycle
        i = cell%column(j)
        part = min(left(i), cell%mass(j))
        left(i) = left(i) - part
        top%melt_potential(i) = top%melt_potential(i) + capacity * part * max(cell%CT(j) - freezing(j), 0.0_dp)
        if (top%SA(i) >= 0) cycle
        top%SA(i) = known_SA(j)
        top%freezing(i) = freezing(j)
      end do
      selected(:walk%n) = merge(-1_i8, 0_i8, max(left(:walk%n), -top%SA(:walk%n)) > 0)
      call pack_bits(walk%n, selected, -1_i8, unfinished)
    end do
  end subroutine survey_top

  subroutine hand_over_maps(walk, amounts, top)
    type(walk_t), intent(inout) :: walk
    type(amounts_t), intent(in) :: amounts
    type(top_t), intent(in) :: top
    real(dp), dimension(block_size) :: shelf, enthalpy, latent_heat
    integer(i8) :: wet(block_size), wet_cells
    integer :: n

    n = walk%n
    walk%depth = 0
    shelf(:n) = 0
    if (has(walk, at_shelf_fraction) .and. walk%levels > 0) then
      call load(walk, at_shelf_fraction, shelf)
      shelf(:n) = only(not(beyond(shelf(:n), 0.0_dp, 1.0_dp)), shelf(:n))  ! land may hold anything
    else if (has(walk, at_shelf_heat) .and. walk%levels > 0) then
      call find_wet(walk, wet, wet_cells)
      shelf(:n) = only(not(wet(:n)), 1.0_dp)
    end if
    if (walk%how%heat_capacity > 0) then
      enthalpy(:n) = -(amounts%heat(:n) + amounts%water_heat(:n))
      latent_heat(:n) = walk%how%heat_capacity * top%freezing(:n) * amounts%ice(:n) - only(nonzero(amounts%enthalpy(:n)), &
                                                                                           enthalpy(:n))
    else
      enthalpy(:n) = amounts%enthalpy(:n) + amounts%trace_enthalpy(:n)
      latent_heat(:n) = cp0 * top%freezing(:n) * amounts%ice(:n) - amounts%enthalpy(:n)
    end if
    call split(at_ice_mass, at_shelf_ice_mass, amounts%ice(:n) + amounts%trace_ice(:n))
    call split(at_ice_enthalpy, at_shelf_ice_enthalpy, enthalpy)
    call split(at_salt, at_shelf_salt, amounts%salt)
    call split(at_heat, at_shelf_heat, amounts%heat)
    call hand_over(walk, at_latent_heat, (1 - shelf(:n)) * max(latent_heat(:n), 0.0_dp))
    call store(walk, at_melt_potential, (1 - shelf(:n)) * top%melt_potential(:n), walk%inside)
    call store(walk, at_top_SA, top%SA, walk%inside)
  contains
    subroutine split(open_slot, shelf_slot, amount)
      integer, intent(in) :: open_slot, shelf_slot
      real(dp), intent(in) :: amount(n)

      if (walk%how%maps == maps_summed .and. iany(nonzero(amount)) == 0) return  ! there is nothing to add
      call hand_over(walk, open_slot, amount - shelf(:n) * amount)
      if (iany(nonzero(shelf(:n))) /= 0) call hand_over(walk, shelf_slot, shelf(:n) * amount)
    end subroutine split
  end subroutine hand_over_maps
end module frazil_export
