! Moves cells between a job's arrays, of any type and strides, and real64 buffers.
module frazil_copies
  use, intrinsic :: iso_c_binding, only: c_f_pointer, c_ptr
  use, intrinsic :: iso_fortran_env, only: int16, int32, int8, real32
  use frazil_blocks, only: addresses_of, start_of, walk_t
  use frazil_checks, only: bits
  use frazil_elements, only: number_at
  use frazil_job, only: dp, i8, int16_element, int32_element, int8_element, maps_summed, no_element, real32_element, &
                        real64_element
  use frazil_packing, only: pick
  use frazil_sizes, only: block_size, masks_are_cheap
  implicit none (type, external)
  private
  public :: span_t, has, is_direct, is_single, round_as_stored, hand_over, point_at, load, store, gather, scatter, &
            store_each, select_nonzero

  ! A block of an array, where it lies or in a buffer.
  type :: span_t
    real(dp), pointer, contiguous :: at(:) => null()
  end type span_t

contains

  pure logical function has(walk, slot)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot

    has = walk%element(slot) /= no_element
  end function has

  pure logical function is_single(walk, slot)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot

    is_single = walk%element(slot) == real32_element
  end function is_single

  ! To what an array will hold of these values.
  pure subroutine round_as_stored(walk, slot, values)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot
    real(dp), intent(inout) :: values(:)

    if (is_single(walk, slot)) values = real(real(values, real32), dp)
  end subroutine round_as_stored

  ! Whether the block of an array is one run of real64.
  pure logical function is_direct(walk, slot)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot

    is_direct = is_one_run(walk, slot, real64_element, 8)
  end function is_direct

  pure logical function is_one_run(walk, slot, element, bytes)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot, element, bytes

    is_one_run = walk%element(slot) == element .and. walk%stride(1, slot) == bytes &
                 .and. (walk%rows == 1 .or. walk%stride(2, slot) == bytes * walk%pitch)
  end function is_one_run

  ! Points at the block where it lies, if that can be done, and otherwise at the buffer. That is filled if the
  ! array is `to_read`, and left alone if it is absent.
  subroutine point_at(walk, slot, buffer, values, to_read)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot
    real(dp), intent(inout), target :: buffer(block_size)
    real(dp), pointer, contiguous, intent(out) :: values(:)
    logical, intent(in) :: to_read

    if (is_direct(walk, slot)) then
      call c_f_pointer(lowest(start_of(walk, slot), 0_i8, 1_i8), values, [walk%n])
    else
      values => buffer
      if (to_read .and. has(walk, slot)) call load(walk, slot, buffer)
    end if
  end subroutine point_at

  subroutine load(walk, slot, buffer)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot
    real(dp), intent(inout) :: buffer(block_size)
    integer(i8) :: address, along, across, length, rows, step, first, i, j

    call locate(walk, slot, address, along, across, length, rows)
    select case (walk%element(slot))
    case (real64_element)
      block
        real(dp), pointer, contiguous :: row(:)
        include "load_rows.inc"
      end block
    case (real32_element)
      block
        real(real32), pointer, contiguous :: row(:)
        include "load_rows.inc"
      end block
    case (int8_element)
      block
        integer(int8), pointer, contiguous :: row(:)
        include "load_rows.inc"
      end block
    case (int16_element)
      block
        integer(int16), pointer, contiguous :: row(:)
        include "load_rows.inc"
      end block
    case (int32_element)
      block
        integer(int32), pointer, contiguous :: row(:)
        include "load_rows.inc"
      end block
    case default
      block
        integer(i8), pointer, contiguous :: row(:)
        include "load_rows.inc"
      end block
    end select
  end subroutine load

  ! A selector of the block's places where an array is neither 0 nor NaN, and their count.
  subroutine select_nonzero(walk, slot, selected, cells)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot
    integer(i8), intent(out) :: selected(walk%n), cells
    real(dp), target :: buffer(block_size)
    integer(int8), pointer, contiguous :: bytes(:)
    integer(int32), pointer, contiguous :: words(:)
    real(dp), pointer, contiguous :: values(:)
    integer(i8), parameter :: infinity = shiftl(2047_i8, 52)
    integer(i8) :: total
    integer :: i

    total = 0
    if (is_one_run(walk, slot, int8_element, 1)) then  ! NumPy's bool
      call c_f_pointer(lowest(start_of(walk, slot), 0_i8, 1_i8), bytes, [walk%n])
      !GCC$ ivdep
      do i = 1, walk%n
        selected(i) = iand(walk%inside(i), int(merge(-1_int8, 0_int8, bytes(i) /= 0), i8))
        total = total - selected(i)
      end do
    else if (is_one_run(walk, slot, int32_element, 4)) then  ! Fortran's logical
      call c_f_pointer(lowest(start_of(walk, slot), 0_i8, 1_i8), words, [walk%n])
      !GCC$ ivdep
      do i = 1, walk%n
        selected(i) = iand(walk%inside(i), int(merge(-1_int32, 0_int32, words(i) /= 0), i8))
        total = total - selected(i)
      end do
    else
      call point_at(walk, slot, buffer, values, .true.)
      selected = ibclr(bits(values(:walk%n)), 63)
      selected = iand(walk%inside(:walk%n), shifta(iand(-selected, selected - (infinity + 1)), 63))
      total = -sum(selected)
    end if
    cells = total
  end subroutine select_nonzero

  ! Writes the places that `keep` selects, unless the array is absent.
  subroutine store(walk, slot, buffer, keep)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot
    real(dp), intent(in) :: buffer(walk%n)
    integer(i8), intent(in) :: keep(walk%n)
    integer(i8) :: address, along, across, length, rows, step, first, i, j
    real(dp), pointer, contiguous :: run(:)
    real(dp) :: value

    if (is_direct(walk, slot)) then
      call c_f_pointer(lowest(start_of(walk, slot), 0_i8, 1_i8), run, [walk%n])
      call store_run(walk%n, buffer, keep, run)
      return
    end if
    if (.not. has(walk, slot)) return
    call locate(walk, slot, address, along, across, length, rows)
    if (walk%element(slot) == real64_element) then
      block
        real(dp), pointer, contiguous :: row(:)
        include "store_rows.inc"
      end block
    else
      block
        real(real32), pointer, contiguous :: row(:)
        include "store_rows.inc"
      end block
    end if
  end subroutine store

  ! Most groups of cells need no masked store.
  pure subroutine store_run(n, values, keep, run)
    integer, intent(in) :: n
    real(dp), intent(in) :: values(n)
    integer(i8), intent(in) :: keep(n)
    real(dp), intent(inout) :: run(n)
    integer, parameter :: group = merge(block_size, 16, masks_are_cheap)
    real(dp) :: value
    integer :: first, i

    do first = 1, n, group
      if (.not. masks_are_cheap .and. first + group <= n + 1) then
        if (iall(keep(first:first + group - 1)) /= 0) then
          run(first:first + group - 1) = values(first:first + group - 1)
          cycle
        end if
      end if
      do i = first, min(first + group - 1, n)
        value = values(i)
        if (keep(i) /= 0) run(i) = value
      end do
    end do
  end subroutine store_run

  ! Writes a result by column, or adds it to what is there if the job asks for sums.
  subroutine hand_over(walk, slot, values)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot
    real(dp), intent(in) :: values(walk%n)
    real(dp) :: sums(block_size)

    if (.not. has(walk, slot)) return
    if (walk%how%maps /= maps_summed) then
      call store(walk, slot, values, walk%inside)
    else
      sums(:walk%n) = 0
      call load(walk, slot, sums)
      sums(:walk%n) = sums(:walk%n) + values
      call store(walk, slot, sums, walk%inside)
    end if
  end subroutine hand_over

  ! Reads m of the block's places.
  subroutine gather(walk, slot, m, places, values)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot, m, places(m)
    real(dp), intent(out) :: values(m)
    integer(i8) :: addresses(block_size)
    real(dp), pointer, contiguous :: row(:)
    real(dp), pointer :: one
    integer :: j

    if (is_direct(walk, slot)) then
      call c_f_pointer(lowest(start_of(walk, slot), 0_i8, 1_i8), row, [walk%n])
      call pick(m, places, walk%n, row, values)
      return
    end if
    call addresses_of(walk, slot, m, places, addresses)
    do j = 1, m
      if (walk%element(slot) == real64_element) then
        call c_f_pointer(lowest(addresses(j), 0_i8, 1_i8), one)
        values(j) = one
      else
        values(j) = number_at(addresses(j), walk%element(slot))
      end if
    end do
  end subroutine gather

  ! Writes those of m places that `keep` selects, unless the array is absent.
  subroutine scatter(walk, slot, m, places, values, keep)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot, m, places(m)
    real(dp), intent(in) :: values(m)
    integer(i8), intent(in) :: keep(m)
    integer(i8) :: addresses(block_size)
    real(dp), pointer, contiguous :: row(:)

    if (is_direct(walk, slot) .and. iall(keep) /= 0) then
      call c_f_pointer(lowest(start_of(walk, slot), 0_i8, 1_i8), row, [walk%n])
      row(places) = values
      return
    end if
    if (.not. has(walk, slot)) return
    call addresses_of(walk, slot, m, places, addresses)
    call store_each(walk%element(slot), m, addresses, values, keep)
  end subroutine scatter

  subroutine store_each(element, m, addresses, values, keep)
    integer, intent(in) :: m
    integer(i8), value :: element
    integer(i8), intent(in) :: addresses(m), keep(m)
    real(dp), intent(in) :: values(m)
    real(dp), pointer :: double
    real(real32), pointer :: single
    integer :: j

    do j = 1, m
      if (keep(j) == 0) cycle
      if (element == real64_element) then
        call c_f_pointer(lowest(addresses(j), 0_i8, 1_i8), double)
        double = values(j)
      else
        call c_f_pointer(lowest(addresses(j), 0_i8, 1_i8), single)
        single = real(values(j), real32)
      end if
    end do
  end subroutine store_each

  ! Rows that follow each other in this array, gaps included, count as one.
  pure subroutine locate(walk, slot, address, along, across, length, rows)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot
    integer(i8), intent(out) :: address, along, across, length, rows

    address = start_of(walk, slot)
    along = walk%stride(1, slot)
    across = walk%stride(2, slot)
    length = merge(walk%n, walk%length, across == along * walk%pitch)
    rows = merge(1, walk%rows, length == walk%n)
  end subroutine locate

  ! The start in memory of a row that may run backwards.
  pure type(c_ptr) function lowest(address, stride, length)
    integer(i8), intent(in) :: address, stride, length

    lowest = transfer(address + min(stride, 0_i8) * (length - 1), lowest)
  end function lowest
end module frazil_copies
