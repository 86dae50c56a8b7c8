! For hosts that carry no ice: sweep each column from the bottom, and hand over what leaves the top.
! The whole tile is marked first. The sweep then visits only the marked cells, and those that ice reaches.
module frazil_export
  use frazil_blocks, only: begin_walk, by_column, cursor_t, next_block, walk_t
  use frazil_checks, only: beyond, nonzero
  use frazil_copies, only: has, load, store
  use frazil_coupler_maps, only: enthalpy_of, hand_over_maps, survey_top, top_t
  use frazil_first_pass, only: mark_tile, marks_t
  use frazil_grid, only: find_wet
  use frazil_handover, only: layers_pay, settle
  use frazil_job, only: at_dCT_dt, at_dSA_dt, at_SA, at_shelf_fraction, at_water, dp, fault_no_memory, &
                        fault_shelf_fraction, i8, job_t, tally_t
  use frazil_mixing, only: debts_t
  use frazil_packing, only: pack_bits, word_count, words_for
  use frazil_sizes, only: block_size
  use frazil_sweep, only: amounts_t, sweep_level
  implicit none (type, external)
  private
  public :: run_export

contains

  subroutine run_export(job, tally)
    type(job_t), intent(in) :: job
    type(tally_t), intent(inout) :: tally
    type(marks_t) :: marks
    type(walk_t) :: walk
    type(amounts_t) :: amounts
    type(debts_t), allocatable :: accounts(:)
    type(top_t) :: top
    real(dp) :: enthalpy(block_size)
    integer :: b, n, failed

    call begin_walk(job, by_column, at_SA, block_size, walk)
    call mark_tile(walk, marks, tally)
    if (tally%fault == 0 .and. has(walk, at_shelf_fraction)) call check_shelves(walk, marks%wet, tally)
    if (tally%fault == 0 .and. layers_pay(job%how)) then
      n = int(min(3 * walk%total, int(block_size, i8)))  ! a block's places, gaps included
      allocate (accounts(n), stat=failed)
      if (failed == 0) allocate (amounts%water(n, 0:walk%levels - 1), stat=failed)
      if (failed /= 0) tally%fault = fault_no_memory
    end if
    if (tally%fault /= 0) return
    do b = 1, size(marks%wet, 3)
      if (.not. next_block(walk)) exit
      n = walk%n
      call sweep(walk, marks%wet(:, :, b), marks%marked(:, :, b), amounts, tally)
      if (layers_pay(job%how)) then
        call enthalpy_of(job%how, n, amounts, enthalpy)
        call settle(walk, marks%wet(:, :, b), amounts%ice(:n) + amounts%trace_ice(:n), enthalpy, accounts, amounts)
      end if
      call survey_top(walk, marks%wet(:, :, b), top)
      call hand_over_maps(walk, amounts, top)
    end do
  end subroutine run_export

  subroutine check_shelves(walk, wet, tally)
    type(walk_t), intent(inout) :: walk
    integer(i8), intent(in) :: wet(:, :, :)
    type(tally_t), intent(inout) :: tally
    real(dp) :: shelf(block_size)
    integer(i8) :: selected(block_size), odd(word_count)
    integer :: b, k

    shelf = 0
    do b = 1, size(wet, 3)
      if (.not. next_block(walk) .or. walk%levels == 0) exit
      call load(walk, at_shelf_fraction, shelf)
      selected = beyond(shelf, 0.0_dp, 1.0_dp)
      call pack_bits(walk%n, selected, -1_i8, odd)
      do k = 1, words_for(walk%n)
        if (iand(odd(k), iany(wet(k, :, b))) /= 0) tally%fault = fault_shelf_fraction
      end do
    end do
    walk%cursor_t = cursor_t()
  end subroutine check_shelves

  subroutine sweep(walk, wet, marked, amounts, tally)
    type(walk_t), intent(inout) :: walk
    integer(i8), intent(inout) :: wet(:, 0:)
    integer(i8), intent(in) :: marked(:, 0:)
    type(amounts_t), intent(inout) :: amounts
    type(tally_t), intent(inout) :: tally
    integer(i8) :: carrying(word_count), visited(size(wet, 1)), selected(block_size)
    logical :: clears
    integer :: depth, deepest

    associate (n => walk%n)
      amounts%ice(:n) = 0
      amounts%enthalpy(:n) = 0
      amounts%own(:n) = 0
      amounts%trace_ice(:n) = 0
      amounts%trace_enthalpy(:n) = 0
      amounts%salt(:n) = 0
      amounts%heat(:n) = 0
      amounts%water_heat(:n) = 0
      if (allocated(amounts%water)) amounts%water(:n, :) = 0
    end associate
    carrying = 0
    clears = has(walk, at_dSA_dt) .or. has(walk, at_water)
    do deepest = walk%levels - 1, 0, -1
      if (clears .or. any(marked(:, deepest) /= 0)) exit
    end do
    do depth = deepest, 0, -1
      walk%depth = depth
      if (clears) call clear_outputs(walk)
      visited = iand(wet(:, depth), ior(marked(:, depth), carrying(:size(visited))))
      if (iany(visited) == 0) cycle
      call sweep_level(walk, visited, wet(:, depth), amounts, tally)
      selected(:walk%n) = nonzero(amounts%enthalpy(:walk%n))
      call pack_bits(walk%n, selected, -1_i8, carrying)
    end do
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
end module frazil_export
