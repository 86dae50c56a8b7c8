! Phase two on a host's tile: wet cells only, with counts and exact totals.
!
! Most cells are warm and hold no ice, so memory sets the pace: one pass settles those. The rest are solved where they
! lie if a block has many, and otherwise wait in a queue until there are enough to fill the lanes.
module frazil_step
  use frazil_blocks, only: addresses_of, begin_walk, by_cell, next_block, note_each, note_invalid, position_of, walk_t
  use frazil_constants, only: SA_BULK_MIN
  use frazil_copies, only: store, store_each
  use frazil_grid, only: find_wet
  use frazil_job, only: at_CT, at_SA, at_SA_bulk, at_w_Ih, dp, i8, job_t, tally_t
  use frazil_packing, only: list_cells, list_size, pick
  use frazil_sizes, only: block_size
  use frazil_solving, only: equilibrate_cells, every_cell
  use frazil_totals, only: add_up, find_valid
  use frazil_warm_pass, only: fields_t, if_absent, point_at_fields, settle_warm, warm_t
  implicit none (type, external)
  private
  public :: run_step

  integer, parameter :: outputs(*) = [at_SA, at_CT, at_w_Ih]

  ! Cells that may hold ice, before or after, or may be invalid.
  type :: queue_t
    real(dp), dimension(block_size) :: SA_bulk, h_pot_bulk, p, w_before, cell_mass, area
    integer(i8) :: address(block_size, size(outputs)), position(block_size)
    integer :: n
  end type queue_t

contains

  subroutine run_step(job, tally)
    type(job_t), intent(in) :: job
    type(tally_t), intent(inout) :: tally
    real(dp), target :: buffer(block_size, size(if_absent))
    integer(i8) :: wet(block_size), plain(block_size), wet_cells, plain_cells, ice_before
    type(fields_t) :: given
    type(queue_t) :: queue
    type(walk_t) :: walk
    type(warm_t) :: warm
    logical :: icy
    integer :: k

    call begin_walk(job, by_cell, at_SA_bulk, block_size, walk)
    do k = 1, size(if_absent)
      buffer(:, k) = if_absent(k)
    end do
    queue%n = 0
    icy = .false.
    do while (next_block(walk))
      call find_wet(walk, wet, wet_cells)
      if (wet_cells == 0) cycle
      tally%wet_cells = tally%wet_cells + wet_cells
      call point_at_fields(walk, wet, buffer, given)
      plain_cells = 0
      if (.not. icy) then  ! after ice, few will be warm
        call settle_warm(walk, given, wet, plain, plain_cells, warm, tally)
        if (plain_cells == wet_cells) cycle
        wet(:walk%n) = ieor(wet(:walk%n), plain(:walk%n))
      end if
      if (icy .or. 3 * (wet_cells - plain_cells) > walk%n) then
        ice_before = tally%ice_cells
        call settle_block(walk, given, wet, tally)
        icy = 2 * (tally%ice_cells - ice_before) > wet_cells
      else
        call enqueue(walk, given, wet, queue)
        if (4 * queue%n >= block_size) call settle_queue(walk, queue, tally)  ! while their places are still in the cache
      end if
    end do
    call settle_queue(walk, queue, tally)
  end subroutine run_step

  subroutine settle_block(walk, given, wanted, tally)
    type(walk_t), intent(in) :: walk
    type(fields_t), intent(in) :: given
    integer(i8), intent(in) :: wanted(block_size)
    type(tally_t), intent(inout) :: tally
    real(dp) :: new(block_size, size(outputs))
    integer(i8) :: valid(block_size)
    integer :: k

    call settle(walk, walk%n, wanted, given%SA_bulk, given%h_pot_bulk, given%p, given%w_before, given%cell_mass, &
                given%area, new, valid, tally)
    do k = 1, size(outputs)
      call store(walk, outputs(k), new(:, k), valid)
    end do
    call note_each(walk, ieor(valid(:walk%n), wanted(:walk%n)), tally)
  end subroutine settle_block

  subroutine enqueue(walk, given, wanted, queue)
    type(walk_t), intent(in) :: walk
    type(fields_t), intent(in) :: given
    integer(i8), intent(in) :: wanted(block_size)
    type(queue_t), intent(inout) :: queue
    integer :: places(list_size), m, k

    call list_cells(walk%n, wanted, -1_i8, m, places)
    call pick(m, places, walk%n, given%SA_bulk, queue%SA_bulk(queue%n + 1))
    call pick(m, places, walk%n, given%h_pot_bulk, queue%h_pot_bulk(queue%n + 1))
    call pick(m, places, walk%n, given%p, queue%p(queue%n + 1))
    call pick(m, places, walk%n, given%w_before, queue%w_before(queue%n + 1))
    call pick(m, places, walk%n, given%cell_mass, queue%cell_mass(queue%n + 1))
    call pick(m, places, walk%n, given%area, queue%area(queue%n + 1))
    do k = 1, size(outputs)
      call addresses_of(walk, outputs(k), m, places, queue%address(queue%n + 1, k))
    end do
    queue%position(queue%n + 1:queue%n + m) = position_of(walk, places(:m))
    queue%n = queue%n + m
  end subroutine enqueue

  subroutine settle_queue(walk, queue, tally)
    type(walk_t), intent(in) :: walk
    type(queue_t), intent(inout) :: queue
    type(tally_t), intent(inout) :: tally
    real(dp) :: new(block_size, size(outputs))
    integer(i8) :: valid(block_size)
    integer :: j, k

    if (queue%n == 0) return
    call settle(walk, queue%n, every_cell, queue%SA_bulk, queue%h_pot_bulk, queue%p, queue%w_before, queue%cell_mass, &
                queue%area, new, valid, tally)
    do k = 1, size(outputs)
      call store_each(walk%element(outputs(k)), queue%n, queue%address(:, k), new(:, k), valid)
    end do
    do j = 1, queue%n
      if (valid(j) == 0) call note_invalid(walk, queue%position(j), tally)
    end do
    queue%n = 0
  end subroutine settle_queue

  ! Solves the wanted cells, selects the valid ones, and counts and sums those.
  subroutine settle(walk, n, wanted, SA_bulk, h_pot_bulk, p, w_before, cell_mass, area, new, valid, tally)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: n
    integer(i8), intent(in) :: wanted(n)
    real(dp), dimension(n), intent(in) :: SA_bulk, h_pot_bulk, p, w_before, cell_mass, area
    real(dp), intent(out) :: new(block_size, size(outputs))  ! SA, CT and w_Ih
    integer(i8), intent(out) :: valid(n)
    type(tally_t), intent(inout) :: tally
    real(dp) :: h_ice(block_size)

    call equilibrate_cells(walk%how%method, SA_BULK_MIN, n, wanted, SA_bulk, h_pot_bulk, p, new(:, 1), new(:, 2), &
                           new(:, 3), h_ice)
    call find_valid(n, new(:, 3), w_before, cell_mass, area, valid)
    call add_up(walk%how, n, valid, SA_bulk, h_pot_bulk, w_before, cell_mass, area, new(:, 3), tally)
  end subroutine settle
end module frazil_step
