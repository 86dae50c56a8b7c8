! For phase one: the ice floats up. A first pass over the tile writes no field. It finds how deep the ice lies in each
! column, and checks the cells that it can reach. The second moves it, in the columns that are valid.
module frazil_rise
  use, intrinsic :: iso_c_binding, only: c_loc
  use frazil_blocks, only: begin_walk, by_column, next_block, note_each, walk_t
  use frazil_checks, only: beyond, not_fraction, not_seawater, only
  use frazil_constants, only: CELL_MASS_MAX, FRICTION_VELOCITY_MAX, SA_BULK_MIN
  use frazil_copies, only: has, store
  use frazil_discs, only: discs_t, read_discs
  use frazil_first_pass, only: find_ice, mark_tile, marks_t
  use frazil_grid, only: find_wet, point_at_input
  use frazil_ice_rising, only: level_t
  use frazil_job, only: at_cell_mass, at_friction_velocity, at_h_pot_bulk, at_p, at_reach, at_SA_bulk, at_w_Ih, dp, &
                        fault_no_memory, i8, job_t, no_element, real64_element, slot_count, stage_both, stage_check, &
                        stage_move, tally_t
  use frazil_rise_move, only: float_up
  use frazil_sizes, only: block_size, move_size
  implicit none (type, external)
  private
  public :: run_rise

contains

  subroutine run_rise(job, tally)
    type(job_t), intent(in) :: job
    type(tally_t), intent(inout) :: tally
    real(dp), allocatable, target :: reach(:)
    real(dp), allocatable :: w(:, :, :)
    type(level_t), allocatable :: level(:)
    type(discs_t) :: discs
    type(job_t) :: whole
    type(marks_t) :: marks
    type(walk_t) :: walk
    integer :: b, failed

    whole = job
    failed = 0
    if (job%element(at_reach) == no_element) call add_reach(whole, reach, failed)
    if (failed == 0) allocate (level(0:job%how%extent(job%how%vertical_axis)), stat=failed)
    if (failed == 0) allocate (w(move_size, job%how%classes, 2), stat=failed)
    if (failed /= 0) tally%fault = fault_no_memory
    if (job%how%stage /= stage_move .and. tally%fault == 0) then
      call begin_walk(whole, by_column, at_w_Ih, block_size, walk)
      call mark_tile(walk, marks, tally)
      if (tally%fault /= 0) return
      do b = 1, size(marks%marked, 3)
        if (next_block(walk)) call find_reach(walk, marks%marked(:, :, b), tally)
      end do
    end if
    if (tally%fault /= 0 .or. job%how%stage == stage_check .or. (job%how%stage == stage_both &
                                                                 .and. tally%invalid_cells > 0)) return
    call read_discs(job, discs)
    call begin_walk(whole, by_column, at_w_Ih, move_size, walk)
    do while (next_block(walk))
      call float_up(walk, discs, level, w)
    end do
  end subroutine run_rise

  ! A map of the job's own.
  subroutine add_reach(job, reach, failed)
    type(job_t), intent(inout) :: job
    real(dp), allocatable, target, intent(out) :: reach(:)
    integer, intent(out) :: failed
    integer(i8) :: columns
    integer :: axis

    columns = 1
    do axis = 1, int(job%how%axes)
      if (axis == job%how%vertical_axis) cycle
      job%stride(axis, at_reach) = 8 * columns
      columns = columns * job%how%extent(axis)
    end do
    allocate (reach(0:columns), stat=failed)
    if (failed /= 0) return
    job%address(at_reach) = transfer(c_loc(reach(0)), 0_i8)
    job%element(at_reach) = real64_element
  end subroutine add_reach

  ! The number of levels down to the deepest ice, in a block of columns; 0 in a column with an invalid cell.
  subroutine find_reach(walk, marks, tally)
    type(walk_t), intent(inout) :: walk
    integer(i8), intent(in) :: marks(:, 0:)
    type(tally_t), intent(inout) :: tally
    real(dp), target :: buffer(block_size)
    real(dp) :: reach(block_size)
    integer(i8), dimension(block_size) :: wet, icy, spoilt, reached
    integer(i8) :: wet_cells, any_ice
    real(dp), pointer, contiguous :: w(:)
    integer :: n, depth, slot

    n = walk%n
    reach(:n) = 0
    icy(:n) = 0
    spoilt(:n) = 0
    any_ice = 0
    do depth = walk%levels - 1, 0, -1
      if (any_ice == 0 .and. iany(marks(:, depth)) == 0) cycle
      walk%depth = depth
      call find_wet(walk, wet, wet_cells)
      if (wet_cells == 0) cycle
      do slot = slot_count, size(walk%element)  ! w_Ih, and then the classes
        call point_at_input(walk, merge(at_w_Ih, slot, slot == slot_count), wet, buffer, w)
        call find_ice(n, wet, w, icy, any_ice)
      end do
      reached(:n) = iand(wet(:n), icy(:n))
      reach(:n) = max(reach(:n), only(reached(:n), depth + 1.0_dp))
      call check_reached(walk, reached, spoilt, tally)
    end do
    call store(walk, at_reach, only(not(spoilt(:n)), reach(:n)), walk%inside)
  end subroutine find_reach

  subroutine check_reached(walk, reached, spoilt, tally)
    type(walk_t), intent(in) :: walk
    integer(i8), intent(in) :: reached(block_size)
    integer(i8), intent(inout) :: spoilt(block_size)
    type(tally_t), intent(inout) :: tally
    real(dp), target :: buffer(block_size, 5)
    real(dp), dimension(:), pointer, contiguous :: SA_bulk, h_pot_bulk, w, p, mass, friction
    integer(i8) :: invalid(block_size)
    integer :: n, k

    n = walk%n
    invalid(:n) = 0
    if (has(walk, at_friction_velocity)) then
      call point_at_input(walk, at_friction_velocity, reached, buffer(:, 1), friction)
      invalid(:n) = beyond(friction(:n), 0.0_dp, FRICTION_VELOCITY_MAX)
    end if
    do k = slot_count + 1, size(walk%element)  ! the classes
      call point_at_input(walk, k, reached, buffer(:, 1), w)
      invalid(:n) = ior(invalid(:n), not_fraction(w(:n)))
    end do
    call point_at_input(walk, at_w_Ih, reached, buffer(:, 1), w)
    call point_at_input(walk, at_SA_bulk, reached, buffer(:, 2), SA_bulk)
    call point_at_input(walk, at_h_pot_bulk, reached, buffer(:, 3), h_pot_bulk)
    call point_at_input(walk, at_p, reached, buffer(:, 4), p)
    call point_at_input(walk, at_cell_mass, reached, buffer(:, 5), mass)
    invalid(:n) = iand(reached(:n), ior(ior(invalid(:n), not_seawater(SA_bulk(:n), h_pot_bulk(:n), p(:n), SA_BULK_MIN)), &
                                        ior(not_fraction(w(:n)), beyond(mass(:n), 0.0_dp, CELL_MASS_MAX))))
    tally%ice_cells = tally%ice_cells + count(only(ieor(reached(:n), invalid(:n)), w(:n)) > 0, kind=i8)
    tally%negative_salinity_cells = tally%negative_salinity_cells &
                                    + count(only(ieor(reached(:n), invalid(:n)), SA_bulk(:n)) < 0, kind=i8)
    spoilt(:n) = ior(spoilt(:n), invalid(:n))
    call note_each(walk, invalid, tally)
  end subroutine check_reached
end module frazil_rise
