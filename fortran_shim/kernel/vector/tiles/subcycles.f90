! `grow_and_rise`: the columns that hold ice are copied out, and go through `grow` and `rise` in turn, many times.
! The whole tile goes through `grow` twice, in no time: first to be seeded, and last for its state and totals.
module frazil_subcycles
  use, intrinsic :: iso_c_binding, only: c_loc
  use frazil_blocks, only: begin_walk, by_cell, by_column, next_block, note_each, walk_t
  use frazil_checks, only: beyond, either, negative, nonzero, not_seawater, only, thick, within
  use frazil_constants, only: CELL_MASS_MAX, COURANT, cp0, DT_MAX, FRICTION_VELOCITY_MAX, LONGEST_SUBSTEP, MOST_SUBSTEPS, &
                              SA_BULK_MIN, THIN_MASS, TRACE, WARM_MEMORY, WARM_SLOPE
  use frazil_copies, only: hand_over, has, round_as_stored, scatter, store
  use frazil_discs, only: discs_t, read_discs
  use frazil_grid, only: check_order, find_wet, read_input
  use frazil_growth, only: run_growth
  use frazil_job, only: at_area, at_cell_mass, at_dissipation, at_friction_velocity, at_h_pot_bulk, at_heat, &
                        at_ice_enthalpy, at_ice_mass, at_mask, at_memory, at_p, at_reach, at_SA_bulk, at_salt, at_sizes, &
                        at_w_Ih, dp, fault_no_memory, i8, job_t, layers_mass, maps_summed, no_element, op_CT_freezing, &
                        pressure_dbar, real64_element, slot_count, stage_move, sum_frozen, tally_t, top_first
  use frazil_rise, only: run_rise
  use frazil_sizes, only: block_size, move_size
  use frazil_solving, only: freezing_values
  implicit none (type, external)
  private
  public :: run_subcycles

  integer, parameter :: inputs(*) = [at_SA_bulk, at_h_pot_bulk, at_memory, at_p, at_cell_mass, at_area, at_dissipation, &
                                     at_friction_velocity]
  integer, parameter :: amounts(*) = [at_salt, at_heat, at_ice_mass, at_ice_enthalpy]

contains

  subroutine run_subcycles(job, tally)
    type(job_t), intent(in) :: job
    type(tally_t), intent(inout) :: tally
    real(dp) :: reach(move_size), deposit(move_size, size(amounts))
    integer :: halvings(move_size), h, k
    type(tally_t) :: on_the_way
    type(discs_t) :: discs
    type(job_t) :: at_once
    type(walk_t) :: walk

    call begin_walk(job, by_column, at_SA_bulk, block_size, walk)
    do while (next_block(walk))
      call check_order(walk, tally)
      if (tally%fault /= 0) return
    end do
    at_once = job
    at_once%how%dt = 0
    at_once%how%withheld = 1
    call run_growth(at_once, on_the_way)
    call read_discs(job, discs)
    call begin_walk(job, by_column, at_SA_bulk, move_size, walk)
    do while (next_block(walk))
      call survey(walk, maxval(discs%velocity) * job%how%water_density, reach, halvings, tally)
      deposit = 0
      do h = 0, maxval(halvings)
        if (any(halvings == h) .and. on_the_way%fault == 0) then
          call advance_columns(job, walk, pack([(k, k = 1, move_size)], halvings == h), reach, 2**h, deposit, on_the_way)
        end if
      end do
      do k = 1, size(amounts)
        call hand_over(walk, amounts(k), deposit(:, k))
      end do
    end do
    at_once%how%withheld = 0
    call run_growth(at_once, tally)
    call remember_warmth(job)
    tally%sums(:, sum_frozen:) = tally%sums(:, sum_frozen:) + on_the_way%sums(:, sum_frozen:)
    tally%fault = max(tally%fault, on_the_way%fault)
  end subroutine run_subcycles

  ! Gives warm water without ice the memory of its own gap.
  subroutine remember_warmth(job)
    type(job_t), intent(in) :: job
    real(dp), dimension(block_size) :: SA, h, p, gap
    integer(i8) :: warm(block_size), wet_cells
    type(walk_t) :: walk

    call begin_walk(job, by_cell, at_SA_bulk, block_size, walk)
    do while (next_block(walk))
      associate (n => walk%n)
        call find_wet(walk, warm, wet_cells)
        call read_input(walk, at_memory, warm, gap)
        warm(:n) = iand(warm(:n), not(nonzero(gap(:n) - WARM_MEMORY)))
        call read_input(walk, at_SA_bulk, warm, SA)
        call read_input(walk, at_h_pot_bulk, warm, h)
        call read_input(walk, at_p, warm, p)
        warm(:n) = iand(warm(:n), not(not_seawater(SA(:n), h(:n), p(:n), SA_BULK_MIN)))
        call freezing_values(op_CT_freezing, job%how%method, n, warm, SA, p, gap)
        call store(walk, at_memory, min((cp0 * gap(:n) - h(:n)) / WARM_SLOPE, -TRACE), warm)
      end associate
    end do
  end subroutine remember_warmth

  ! For each column: the levels down to its deepest ice, and how often its step is halved; -1 if it has no ice.
  subroutine survey(walk, sweep, reach, halvings, tally)
    type(walk_t), intent(inout) :: walk
    real(dp), intent(in) :: sweep  ! kg/m2 of water that the fastest crystals pass in a second
    real(dp), intent(out) :: reach(move_size)
    integer, intent(out) :: halvings(move_size)
    type(tally_t), intent(inout) :: tally
    real(dp) :: values(move_size), thinnest(move_size)
    integer(i8) :: wet(block_size), wet_cells
    integer :: n, depth

    n = walk%n
    reach = 0
    thinnest = CELL_MASS_MAX
    do depth = walk%levels - 1, 0, -1
      walk%depth = depth
      call find_wet(walk, wet, wet_cells)
      call read_input(walk, at_w_Ih, wet, values)
      reach(:n) = max(reach(:n), only(nonzero(values(:n)), depth + 1.0_dp))
      wet(:n) = iand(wet(:n), nonzero(reach(:n)))
      if (iany(wet(:n)) == 0) cycle
      call read_input(walk, at_cell_mass, wet, values)
      thinnest(:n) = min(thinnest(:n), &
                         either(within(thick(values(:n)), values(:n), CELL_MASS_MAX), values(:n), thinnest(:n)))
      if (.not. has(walk, at_friction_velocity)) cycle
      call read_input(walk, at_friction_velocity, wet, values)
      call note_each(walk, beyond(values(:n), 0.0_dp, FRICTION_VELOCITY_MAX), tally)
    end do
    values = min(walk%how%dt, DT_MAX) * max(sweep / (COURANT * max(thinnest, THIN_MASS)), 1 / LONGEST_SUBSTEP)
    halvings = merge(exponent(min(max(values, 0.5_dp), MOST_SUBSTEPS - 1)), -1, reach > 0)
  end subroutine survey

  ! Some columns of a block, through the host's step. Their copy is in real64 and in TEOS-10's units.
  subroutine advance_columns(job, walk, places, reach, substeps, deposit, tally)
    type(job_t), intent(in) :: job
    type(walk_t), intent(inout) :: walk
    integer, intent(in) :: places(:), substeps
    real(dp), intent(in) :: reach(move_size)
    real(dp), intent(inout) :: deposit(move_size, size(amounts))
    type(tally_t), intent(inout) :: tally
    real(dp), parameter :: units(2) = [1.0e-3_dp, 1.0_dp]  ! from SA_bulk to salt, and from h_pot_bulk to heat
    real(dp), allocatable, target :: copy(:, :, :)         ! (column, depth, slot)
    real(dp) :: values(move_size)
    integer(i8) :: wet(block_size), wet_cells
    integer :: slots(size(inputs) + job%how%classes), m, depth, k, failed

    m = size(places)
    slots = [inputs, (k, k = slot_count + 1, size(job%element))]
    allocate (copy(m, 0:nint(maxval(reach(places))) - 1, size(job%element)), stat=failed)
    if (failed /= 0) tally%fault = fault_no_memory
    if (failed /= 0) return
    do depth = 0, ubound(copy, 2)
      walk%depth = depth
      call find_wet(walk, wet, wet_cells)
      copy(:, depth, at_mask) = only(iand(wet(places), negative(depth + 0.5_dp - reach(places))), 1.0_dp)
      do k = 1, size(slots)
        values = 0
        if (has(walk, slots(k))) call read_input(walk, slots(k), wet, values)
        copy(:, depth, slots(k)) = values(places)
      end do
    end do
    call take_turns(job, pack(slots, job%element(slots) /= no_element), substeps, copy, tally)
    deposit(places, :) = copy(:, 0, amounts)
    do depth = 0, ubound(copy, 2)
      walk%depth = depth
      wet(:m) = not(negative(copy(:, depth, at_w_Ih)))  ! and valid
      do k = 1, size(slots)
        if (k <= 3 .or. k > size(inputs)) call scatter(walk, slots(k), m, places, copy(:, depth, slots(k)), wet)
      end do
      do k = 1, size(units)  ! the gains are those that the host's fields hold, after their rounding
        values(:m) = only(wet(:m), copy(:, depth, slots(k)))
        call round_as_stored(walk, slots(k), values(:m))
        deposit(places, k) = deposit(places, k) + only(wet(:m), units(k) * copy(:, depth, at_cell_mass) &
                                                                * (values(:m) - copy(:, depth, slots(k))))
      end do
    end do
  end subroutine advance_columns

  ! Growth has half a substep at each end, so the splitting is of second order. Cells that never grew keep a w_Ih of -1.
  subroutine take_turns(job, given, substeps, copy, tally)
    type(job_t), intent(in) :: job
    integer, intent(in) :: given(:), substeps
    real(dp), intent(inout), target :: copy(:, :, :)
    type(tally_t), intent(inout) :: tally
    type(job_t) :: own
    integer :: k, left

    own = job
    own%element(:) = no_element
    own%element([given, amounts, at_mask, at_w_Ih, at_reach]) = real64_element
    own%address(:) = [(transfer(c_loc(copy(1, 1, k)), 0_i8), k = 1, size(copy, 3))]
    own%address(at_sizes) = job%address(at_sizes)
    own%stride(1, :) = 8
    own%stride(2, :) = 8 * size(copy, 1)
    own%stride(2, [amounts, at_reach]) = 0
    own%how%axes = 2
    own%how%extent(:2) = shape(copy(:, :, 1))
    own%how%vertical_axis = 2
    own%how%top = top_first
    own%how%pressure = pressure_dbar
    own%how%layers = layers_mass
    own%how%maps = maps_summed
    own%how%stage = stage_move
    copy(:, 1, amounts) = 0
    copy(:, :, at_w_Ih) = -1
    left = 2 * substeps
    call grow_for(1)
    ! No ice rises in a column with an invalid cell.
    copy(:, 1, at_reach) = merge(0, size(copy, 2), any(copy(:, :, at_mask) * copy(:, :, at_w_Ih) < 0 &
                                                       .or. beyond(copy(:, :, at_friction_velocity), 0.0_dp, &
                                                                   FRICTION_VELOCITY_MAX) /= 0, 2))
    do while (left > 0)
      own%how%dt = min(job%how%dt, DT_MAX) / substeps
      call run_rise(own, tally)
      call grow_for(min(left, 2))
    end do
  contains
    subroutine grow_for(halves)
      integer, value :: halves

      own%how%dt = min(job%how%dt, DT_MAX) * halves / (2 * substeps)
      own%how%withheld = real(left - halves, dp) / left
      left = left - halves
      call run_growth(own, tally)
    end subroutine grow_for
  end subroutine take_turns
end module frazil_subcycles
