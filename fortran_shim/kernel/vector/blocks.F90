! Walks a job's arrays in memory order, a block at a time, and moves blocks between them and real64 buffers.
! A block is part of one row, or several whole rows side by side.
module frazil_blocks
  use, intrinsic :: iso_c_binding, only: c_f_pointer, c_float, c_int32_t, c_int8_t, c_ptr
  use frazil_job, only: dp, i8, int32_element, int64_element, int8_element, job_t, max_fields, max_rank, &
                        no_element, real32_element, real64_element, tally_t
  use frazil_sizes, only: block_size
  implicit none (type, external)
  private
  public :: walk_t, begin_walk, next_block, load, store, note_invalid

  type :: walk_t
    integer :: n                                      ! cells in this block
    integer :: length, rows
    integer :: most                                   ! cells that a block may have
    integer :: rank, job_rank
    integer :: order(max_rank)                        ! the job's axes, fastest first
    integer(i8) :: extent(max_rank), at(max_rank)     ! on merged axes
    integer(i8) :: stride(max_rank, max_fields)
    integer(i8) :: address(max_fields), element(max_fields)
    integer(i8) :: done, total                        ! cells before this block, and in all
  end type walk_t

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
    walk%rows = 1
    if (walk%length == walk%extent(1)) walk%rows = int(min(walk%extent(2) - walk%at(2), int(walk%most / walk%length, i8)))
    walk%n = walk%length * walk%rows
  contains
    subroutine move(along, cells)
      integer, intent(in) :: along
      integer(i8), intent(in) :: cells

      walk%at(along) = walk%at(along) + cells
      walk%address = walk%address + cells * walk%stride(along, :)
    end subroutine move
  end function next_block

  ! Counts the cells that are wet but not valid, and keeps the index of the first.
  subroutine note_invalid(job, walk, wet, valid, tally, level)
    type(job_t), intent(in) :: job
    type(walk_t), intent(in) :: walk
    real(dp), intent(in) :: wet(block_size), valid(block_size)
    type(tally_t), intent(inout) :: tally
    integer(i8), intent(in), optional :: level
    integer(i8) :: position
    integer :: i, k

    do i = 1, walk%n
      if (valid(i) > 0 .or. .not. abs(wet(i)) > 0) cycle
      tally%invalid_cells = tally%invalid_cells + 1
      if (tally%invalid_cells > 1) cycle
      position = walk%done + i - 1
      do k = 1, walk%job_rank
        tally%first_invalid(walk%order(k)) = mod(position, job%extent(walk%order(k)))
        position = position / job%extent(walk%order(k))
      end do
      if (present(level)) tally%first_invalid(job%vertical_axis) = level
    end do
  end subroutine note_invalid

  ! The block of a field, `shift` bytes further on; `default` if the field is absent.
  subroutine load(walk, field, shift, default, buffer)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: field
    integer(i8), intent(in) :: shift
    real(dp), intent(in) :: default
    real(dp), intent(out) :: buffer(block_size)
    integer(i8) :: address, along, across, length, rows, step, first, i, j

    call locate(walk, field, shift, address, along, across, length, rows)
    select case (walk%element(field))
    case (real64_element)
      block
        real(dp), pointer, contiguous :: row(:)
#include "load_rows.inc"
      end block
    case (real32_element)
      block
        real(c_float), pointer, contiguous :: row(:)
#include "load_rows.inc"
      end block
    case (int8_element)
      block
        integer(c_int8_t), pointer, contiguous :: row(:)
#include "load_rows.inc"
      end block
    case (int32_element)
      block
        integer(c_int32_t), pointer, contiguous :: row(:)
#include "load_rows.inc"
      end block
    case (int64_element)
      block
        integer(i8), pointer, contiguous :: row(:)
#include "load_rows.inc"
      end block
    case default
      buffer(:walk%n) = default
    end select
  end subroutine load

  ! Writes the cells whose `keep` is positive, which `every` says of all, unless the field is absent.
  subroutine store(walk, field, shift, buffer, keep, every)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: field
    integer(i8), intent(in) :: shift
    real(dp), intent(in) :: buffer(block_size), keep(block_size)
    logical, intent(in) :: every
    integer(i8) :: address, along, across, length, rows, step, first, i, j
    real(dp) :: value

    if (walk%element(field) == no_element) return
    call locate(walk, field, shift, address, along, across, length, rows)
    if (walk%element(field) == real64_element) then
      block
        real(dp), pointer, contiguous :: row(:)
#include "store_rows.inc"
      end block
    else
      block
        real(c_float), pointer, contiguous :: row(:)
#include "store_rows.inc"
      end block
    end if
  end subroutine store

  ! Rows that follow each other in this field count as one.
  pure subroutine locate(walk, field, shift, address, along, across, length, rows)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: field
    integer(i8), intent(in) :: shift
    integer(i8), intent(out) :: address, along, across, length, rows

    address = walk%address(field) + shift
    along = walk%stride(1, field)
    across = walk%stride(2, field)
    length = merge(walk%n, walk%length, across == along * walk%length)
    rows = merge(1, walk%rows, length == walk%n)
  end subroutine locate

  ! The start in memory of a row that may run backwards.
  pure type(c_ptr) function lowest(address, stride, length)
    integer(i8), intent(in) :: address, stride, length

    lowest = transfer(address + min(stride, 0_i8) * (length - 1), lowest)
  end function lowest
end module frazil_blocks
