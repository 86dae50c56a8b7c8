! Moves cells between a job's arrays, of any type and strides, and real64 buffers.
module frazil_copies
  use, intrinsic :: iso_c_binding, only: c_f_pointer, c_float, c_int32_t, c_int8_t, c_ptr
  use frazil_blocks, only: walk_t
  use frazil_job, only: dp, i8, int32_element, int64_element, int8_element, no_element, real32_element, real64_element
  use frazil_sizes, only: block_size
  implicit none (type, external)
  private
  public :: view_t, is_direct, view, store, load_each, store_each

  type :: view_t
    real(dp), pointer, contiguous :: to(:) => null()
  end type view_t

contains

  ! Whether the block of a field is one run of real64.
  pure logical function is_direct(walk, field)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: field

    is_direct = walk%element(field) == real64_element .and. walk%stride(1, field) == 8 &
                .and. (walk%rows == 1 .or. walk%stride(2, field) == 8 * walk%length)
  end function is_direct

  ! Points at the block of a field where it lies, if that can be done, and otherwise at the buffer, which is
  ! filled unless `wanted` is false. An absent field leaves both alone.
  subroutine view(walk, field, buffer, values, wanted)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: field
    real(dp), intent(inout), target :: buffer(block_size)
    type(view_t), intent(inout) :: values
    logical, intent(in) :: wanted

    if (is_direct(walk, field)) then
      call c_f_pointer(lowest(walk%address(field), 0_i8, 1_i8), values%to, [walk%n])
    else if (walk%element(field) /= no_element) then
      values%to => buffer
      if (wanted) call load(walk, field, 0.0_dp, buffer)
    end if
  end subroutine view

  ! The block of a field; `default` if the field is absent.
  subroutine load(walk, field, default, buffer)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: field
    real(dp), intent(in) :: default
    real(dp), intent(out) :: buffer(block_size)
    integer(i8) :: address, along, across, length, rows, step, first, i, j

    call locate(walk, field, address, along, across, length, rows)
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
  subroutine store(walk, field, buffer, keep, every)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: field
    real(dp), intent(in) :: buffer(block_size), keep(block_size)
    logical, intent(in) :: every
    integer(i8) :: address, along, across, length, rows, step, first, i, j
    real(dp) :: value

    if (walk%element(field) == no_element) return
    call locate(walk, field, address, along, across, length, rows)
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

  ! Single cells, `shift` bytes beyond addresses(cells); `default` if the field is absent.
  subroutine load_each(element, n, cells, addresses, shift, default, values)
    integer, intent(in) :: n, cells(n)
    integer(i8), intent(in) :: element, addresses(block_size), shift
    real(dp), intent(in) :: default
    real(dp), intent(out) :: values(n)
    integer :: j

    select case (element)
    case (real64_element)
      block
        real(dp), pointer :: one
#include "load_each.inc"
      end block
    case (real32_element)
      block
        real(c_float), pointer :: one
#include "load_each.inc"
      end block
    case (int8_element)
      block
        integer(c_int8_t), pointer :: one
#include "load_each.inc"
      end block
    case (int32_element)
      block
        integer(c_int32_t), pointer :: one
#include "load_each.inc"
      end block
    case (int64_element)
      block
        integer(i8), pointer :: one
#include "load_each.inc"
      end block
    case default
      values = default
    end select
  end subroutine load_each

  ! Writes the single cells whose `keep` is positive.
  subroutine store_each(element, n, addresses, values, keep)
    integer, intent(in) :: n
    integer(i8), intent(in) :: element, addresses(n)
    real(dp), intent(in) :: values(n), keep(n)
    real(dp), pointer :: double
    real(c_float), pointer :: single
    integer :: j

    do j = 1, n
      if (.not. keep(j) > 0) cycle
      if (element == real64_element) then
        call c_f_pointer(lowest(addresses(j), 0_i8, 1_i8), double)
        double = values(j)
      else
        call c_f_pointer(lowest(addresses(j), 0_i8, 1_i8), single)
        single = real(values(j), c_float)
      end if
    end do
  end subroutine store_each

  ! Rows that follow each other in this field count as one.
  pure subroutine locate(walk, field, address, along, across, length, rows)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: field
    integer(i8), intent(out) :: address, along, across, length, rows

    address = walk%address(field)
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
end module frazil_copies
