! Walks a job's arrays in memory order, a block at a time. A block is part of one row, or several whole rows.
!
! Where a halo parts short rows, the block runs on through it, so that the arrays can be read where they lie. The
! places in such a gap count in `n`, and are never wet.
module frazil_blocks
  use frazil_job, only: dp, how_t, i8, job_t, max_rank, tally_t, top_last
  use frazil_sizes, only: block_size
  implicit none (type, external)
  private
  public :: cursor_t, walk_t, begin_walk, begin_along, next_block, start_of, addresses_of, position_of, note_invalid, &
            note_each

  ! What is walked: every cell, with no gaps or with them; or the columns, at one depth at a time.
  integer, parameter, public :: by_value = 1, by_cell = 2, by_column = 3

  ! Where a walk stands. It starts before the first block.
  type :: cursor_t
    integer :: n = 0                            ! places in this block
    integer :: length = 0, rows = 0, pitch = 0  ! cells in a row; rows; places from one row to the next
    integer(i8) :: at(max_rank) = 0             ! on merged axes
    integer(i8) :: done = 0                     ! cells before this block
    integer :: depth = 0                        ! by_column: it counts from 0 at the top
  end type cursor_t

  type, extends(cursor_t) :: walk_t
    type(how_t) :: how
    integer :: most                                ! places that a block may have
    integer :: gap, levels
    integer :: rank, job_rank
    integer :: order(max_rank)                     ! the job's axes, fastest first
    integer(i8) :: extent(max_rank), total         ! on merged axes; their product
    integer(i8) :: inside(block_size)              ! a selector: not in a gap
    integer(i8), allocatable :: element(:), address(:), stride(:, :), down(:)  ! by slot
  end type walk_t

contains

  ! Follows the order of the array in the slot `lead`.
  subroutine begin_walk(job, manner, lead, most, walk)
    type(job_t), intent(in) :: job
    integer, intent(in) :: manner, lead, most
    type(walk_t), intent(out) :: walk
    logical :: left(max_rank)
    integer :: k, axis

    walk%how = job%how
    allocate (walk%element(size(job%element)), source=job%element)
    allocate (walk%address(size(job%address)), source=job%address)
    allocate (walk%stride(max(job%how%axes, 2_i8), size(job%address)), walk%down(size(job%address)), source=0_i8)
    left = [(axis <= job%how%axes .and. job%how%extent(axis) /= 1, axis = 1, max_rank)]
    walk%levels = 0
    if (manner == by_column) then
      left(job%how%vertical_axis) = .false.
      walk%levels = int(job%how%extent(job%how%vertical_axis))
      walk%down(:) = job%stride(job%how%vertical_axis, :)
      if (job%how%top == top_last) walk%address(:) = walk%address + (walk%levels - 1) * walk%down
      if (job%how%top == top_last) walk%down(:) = -walk%down
    end if
    walk%job_rank = count(left)
    walk%rank = 0
    walk%extent = 1
    do k = 1, walk%job_rank
      axis = minloc(abs(job%stride(:, lead)), 1, left)
      left(axis) = .false.
      walk%order(k) = axis
      if (.not. follows_on()) then
        walk%rank = walk%rank + 1
        walk%stride(walk%rank, :) = job%stride(axis, :)
      end if
      walk%extent(walk%rank) = walk%extent(walk%rank) * job%how%extent(axis)
    end do
    walk%rank = max(walk%rank, 2)
    walk%most = most
    walk%total = product(walk%extent)
    call find_gap(walk, manner /= by_value, walk%stride(1, lead), walk%stride(2, lead))
  contains
    logical function follows_on()
      follows_on = walk%rank > 0
      if (follows_on) follows_on = all(job%stride(axis, :) == walk%stride(walk%rank, :) * walk%extent(walk%rank))
    end function follows_on
  end subroutine begin_walk

  ! A walk over the cells of a block of columns, with a column for each row. It cannot name an invalid cell.
  subroutine begin_along(columns, downwards, walk)
    type(walk_t), intent(in) :: columns
    logical, intent(in) :: downwards
    type(walk_t), intent(out) :: walk
    integer :: slot

    walk%how = columns%how
    allocate (walk%element(size(columns%element)), source=columns%element)
    allocate (walk%address(size(columns%element)), walk%down(size(columns%element)), source=0_i8)
    allocate (walk%stride(3, size(columns%element)))
    do slot = 1, size(walk%element)
      walk%address(slot) = start_of(columns, slot) + (merge(0, columns%levels - 1, downwards) - columns%depth) &
                                                     * columns%down(slot)
      walk%stride(:, slot) = [merge(1, -1, downwards) * columns%down(slot), columns%stride(:2, slot)]
    end do
    walk%levels = 0
    walk%rank = 3
    walk%extent = 1
    walk%extent(:3) = [columns%levels, columns%length, columns%rows]
    walk%total = product(walk%extent)
    walk%most = block_size
    call find_gap(walk, .false., 0_i8, 0_i8)
  end subroutine begin_along

  subroutine find_gap(walk, allowed, along, across)
    type(walk_t), intent(inout) :: walk
    logical, intent(in) :: allowed
    integer(i8), value :: along, across
    integer :: first

    walk%gap = 0
    walk%inside(:walk%most) = -1
    if (.not. allowed .or. along <= 0 .or. along > 8) return
    if (across <= along * walk%extent(1) .or. across > along * min(3 * walk%extent(1), int(walk%most / 2, i8))) return
    if (mod(across, along) == 0) walk%gap = int(across / along - walk%extent(1))
    do first = int(walk%extent(1)) + 1, walk%most, int(across / along)
      walk%inside(first:min(first + walk%gap - 1, walk%most)) = 0
    end do
  end subroutine find_gap

  logical function next_block(walk)
    type(walk_t), intent(inout) :: walk
    integer :: axis

    walk%done = walk%done + walk%length * walk%rows
    next_block = walk%done < walk%total
    if (.not. next_block) return
    axis = merge(2, 1, walk%length == walk%extent(1))
    walk%at(axis) = walk%at(axis) + merge(walk%rows, walk%length, axis == 2)
    do while (walk%at(axis) == walk%extent(axis))
      walk%at(axis) = 0
      axis = axis + 1
      walk%at(axis) = walk%at(axis) + 1
    end do
    walk%length = int(min(walk%extent(1) - walk%at(1), int(walk%most, i8)))
    walk%pitch = walk%length + walk%gap
    walk%rows = 1
    if (walk%length == walk%extent(1)) then
      walk%rows = int(min(walk%extent(2) - walk%at(2), int((walk%most + walk%gap) / walk%pitch, i8)))
    end if
    walk%n = walk%pitch * walk%rows - walk%gap
  end function next_block

  ! The address of the block's first cell.
  pure integer(i8) function start_of(walk, slot)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot
    integer :: axis

    start_of = walk%address(slot) + walk%depth * walk%down(slot) + walk%at(1) * walk%stride(1, slot) &
               + walk%at(2) * walk%stride(2, slot)
    do axis = 3, walk%rank
      start_of = start_of + walk%at(axis) * walk%stride(axis, slot)
    end do
  end function start_of

  ! Of m of the block's places.
  pure subroutine addresses_of(walk, slot, m, places, addresses)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot, m, places(m)
    integer(i8), intent(out) :: addresses(m)
    integer(i8) :: along, skip

    along = walk%stride(1, slot)
    skip = walk%stride(2, slot) - along * walk%pitch
    addresses = start_of(walk, slot) + along * (places - 1)
    ! An integer division would not vectorise.
    if (walk%rows > 1 .and. skip /= 0) addresses = addresses + skip * int((places - 0.5_dp) * (1.0_dp / walk%pitch))
  end subroutine addresses_of

  ! How many cells of the walk come before a place of this block.
  elemental integer(i8) function position_of(walk, place)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: place

    position_of = walk%done + place - 1 - walk%gap * int((place - 0.5_dp) * (1.0_dp / walk%pitch))
  end function position_of

  ! Counts the invalid cell at a position of the walk, and keeps the index of the first.
  subroutine note_invalid(walk, position, tally)
    type(walk_t), intent(in) :: walk
    integer(i8), intent(in) :: position
    type(tally_t), intent(inout) :: tally
    integer(i8) :: index(max_rank), left
    integer :: k

    index = 0
    if (walk%levels > 0) then
      index(walk%how%vertical_axis) = merge(walk%levels - 1 - walk%depth, walk%depth, walk%how%top == top_last)
    end if
    left = position
    do k = 1, walk%job_rank
      index(walk%order(k)) = mod(left, walk%how%extent(walk%order(k)))
      left = left / walk%how%extent(walk%order(k))
    end do
    k = max(findloc(index /= tally%first_invalid, .true., 1), 1)
    if (tally%invalid_cells == 0 .or. index(k) < tally%first_invalid(k)) tally%first_invalid = index
    tally%invalid_cells = tally%invalid_cells + 1
  end subroutine note_invalid

  ! The same for the places of this block that are selected.
  subroutine note_each(walk, invalid, tally)
    type(walk_t), intent(in) :: walk
    integer(i8), intent(in) :: invalid(walk%n)
    type(tally_t), intent(inout) :: tally
    integer :: i

    if (iany(invalid) == 0) return
    do i = 1, walk%n
      if (invalid(i) /= 0) call note_invalid(walk, position_of(walk, i), tally)
    end do
  end subroutine note_each
end module frazil_blocks
