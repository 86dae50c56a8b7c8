! Walks a job's arrays in memory order, a block at a time. A block is part of one row, or several whole rows.
module frazil_blocks
  use frazil_job, only: dp, i8, job_t, max_fields, max_rank, tally_t
  implicit none (type, external)
  private
  public :: walk_t, begin_walk, next_block, address_of, fetch_next, note_invalid

  type :: walk_t
    integer :: n                                      ! cells in this block
    integer :: length, rows
    integer :: most                                   ! cells that a block may have
    real(dp) :: per_length
    integer :: rank, job_rank
    integer :: order(max_rank)                        ! the job's axes, fastest first
    integer(i8) :: extent(max_rank), at(max_rank)     ! on merged axes
    integer(i8) :: stride(max_rank, max_fields)
    integer(i8) :: address(max_fields), element(max_fields)
    integer(i8) :: done, total                        ! cells before this block, and in all
  end type walk_t

  interface
    subroutine prefetch(address, bytes) bind(c, name="frazil_prefetch")
      import :: i8
      implicit none (type, external)
      integer(i8), value :: address, bytes
    end subroutine prefetch
  end interface

contains

  ! Follows the order of field `lead`. The job's vertical axis, if it has one, is left to the caller.
  subroutine begin_walk(job, lead, most, walk)
    type(job_t), intent(in) :: job
    integer, intent(in) :: lead, most
    type(walk_t), intent(out) :: walk
    logical :: left(max_rank)
    integer :: k, axis

    left = [(axis <= job%rank .and. axis /= job%vertical_axis .and. job%extent(axis) /= 1, axis = 1, max_rank)]
    walk%job_rank = count(left)
    walk%rank = 0
    do k = 1, walk%job_rank
      axis = minloc(abs(job%field(lead)%stride), 1, left)
      left(axis) = .false.
      walk%order(k) = axis
      if (walk%rank > 0) then
        if (all(job%field%stride(axis) == walk%stride(walk%rank, :) * walk%extent(walk%rank))) then
          walk%extent(walk%rank) = walk%extent(walk%rank) * job%extent(axis)
          cycle
        end if
      end if
      walk%rank = walk%rank + 1
      walk%extent(walk%rank) = job%extent(axis)
      walk%stride(walk%rank, :) = job%field%stride(axis)
    end do
    walk%extent(walk%rank + 1:) = 1
    walk%stride(walk%rank + 1:2, :) = 0
    walk%rank = max(walk%rank, 2)
    walk%element = job%field%element
    walk%most = most
    walk%total = product(walk%extent)
    walk%done = 0
    walk%n = 0
    walk%at = 0
    walk%address = job%field%address
  end subroutine begin_walk

  logical function next_block(walk)
    type(walk_t), intent(inout) :: walk
    integer :: axis

    walk%done = walk%done + walk%n
    next_block = walk%done < walk%total
    if (.not. next_block) return
    if (walk%n > 0) then
      axis = merge(2, 1, walk%length == walk%extent(1))
      call move(axis, int(merge(walk%rows, walk%length, axis == 2), i8))
      do while (walk%at(axis) == walk%extent(axis))
        call move(axis, -walk%extent(axis))
        axis = axis + 1
        call move(axis, 1_i8)
      end do
    end if
    walk%length = int(min(walk%extent(1) - walk%at(1), int(walk%most, i8)))
    ! A long row's first block ends at a cache line, so that the others start at one.
    if (walk%at(1) == 0 .and. walk%extent(1) > 4 * walk%most) walk%length = walk%most - int(ibits(walk%address(1), 3, 3))
    walk%rows = 1
    if (walk%length == walk%extent(1)) walk%rows = int(min(walk%extent(2) - walk%at(2), int(walk%most / walk%length, i8)))
    walk%n = walk%length * walk%rows
    walk%per_length = 1.0_dp / walk%length
  contains
    subroutine move(along, cells)
      integer, intent(in) :: along
      integer(i8), intent(in) :: cells

      walk%at(along) = walk%at(along) + cells
      walk%address = walk%address + cells * walk%stride(along, :)
    end subroutine move
  end function next_block

  ! Counts the invalid cell at a position of the walk, and keeps the index of the first.
  subroutine note_invalid(job, walk, position, tally, level)
    type(job_t), intent(in) :: job
    type(walk_t), intent(in) :: walk
    integer(i8), intent(in) :: position
    type(tally_t), intent(inout) :: tally
    integer(i8), intent(in), optional :: level
    integer(i8) :: index(max_rank), left
    integer :: k

    index = 0
    left = position
    do k = 1, walk%job_rank
      index(walk%order(k)) = mod(left, job%extent(walk%order(k)))
      left = left / job%extent(walk%order(k))
    end do
    if (present(level)) index(job%vertical_axis) = level
    k = max(findloc(index /= tally%first_invalid, .true., 1), 1)
    if (tally%invalid_cells == 0 .or. index(k) < tally%first_invalid(k)) tally%first_invalid = index
    tally%invalid_cells = tally%invalid_cells + 1
  end subroutine note_invalid

  ! Of the block's cell i in a field.
  elemental integer(i8) function address_of(walk, field, i)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: field, i
    integer :: row

    row = int((i - 0.5_dp) * walk%per_length)  ! an integer division would not vectorise
    address_of = walk%address(field) + (i - 1 - row * walk%length) * walk%stride(1, field) + row * walk%stride(2, field)
  end function address_of

  ! Starts to bring into the cache what follows this block in memory: usually the next block.
  subroutine fetch_next(walk, fields)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: fields(:)
    integer(i8) :: along, bytes
    integer :: k

    do k = 1, size(fields)
      along = walk%stride(1, fields(k))
      bytes = merge(walk%length * along, walk%rows * walk%stride(2, fields(k)), walk%rows == 1)
      if (along > 0 .and. bytes <= 32 * walk%n) call prefetch(walk%address(fields(k)) + bytes, bytes)
    end do
  end subroutine fetch_next
end module frazil_blocks
