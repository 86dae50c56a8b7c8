! Checks a caller's arguments and lays them out as a job. After the first fault, every routine does nothing.
! Texts have fixed lengths: gfortran keeps the length of an allocatable result where threads would share it.
module frazil_requests
  use, intrinsic :: iso_c_binding, only: c_f_pointer, c_int16_t, c_int8_t, c_loc, c_null_ptr
  use frazil_job, only: at_mask, field_t, i8, int8_element, job_t, method_poly, no_element, op_export, real32_element, &
                        real64_element
  use frazil_views, only: frazil_error, frazil_success, int16_element, view_t
  implicit none (type, external)
  private
  public :: request_t, begin, choose, add_field, add_input, add_map, add_mask, refuse, listed

  integer, parameter, public :: text_length = 512

  type :: request_t
    type(job_t) :: job
    integer :: vertical_axis = 0  ! 0 if the caller has not said
    integer :: status = frazil_success
    character(text_length) :: message = ""
    integer(c_int8_t), allocatable :: mask(:)  ! stands in for one of two bytes
  end type request_t

contains

  ! The job takes the shape of `lead`.
  subroutine begin(request, operation, name, lead, method, vertical_axis)
    type(request_t), intent(out) :: request
    integer, intent(in) :: operation
    character(*), intent(in) :: name
    type(view_t), intent(in) :: lead
    character(*), intent(in), optional :: method
    integer, intent(in), optional :: vertical_axis
    logical :: poly

    request%job%operation = operation
    if (.not. usable(request, name, lead)) return
    request%job%rank = lead%rank
    request%job%extent(:lead%rank) = lead%extent(:lead%rank)
    call choose(request, "method", method, "exact", "poly", poly)
    if (poly) request%job%method = method_poly
    if (.not. present(vertical_axis)) return
    request%vertical_axis = vertical_axis
    if (vertical_axis < 1 .or. vertical_axis > lead%rank) then
      call refuse(request, "vertical_axis counts from 1, and must be an axis of the fields, which have the shape " &
                  // trim(fields_shape(request)) // ".")
    end if
  end subroutine begin

  subroutine refuse(request, message)
    type(request_t), intent(inout) :: request
    character(*), intent(in) :: message

    if (request%status /= frazil_success) return
    request%status = frazil_error
    request%message = message
  end subroutine refuse

  ! One of two words, in any letter case.
  subroutine choose(request, name, given, usual, other, is_other)
    type(request_t), intent(inout) :: request
    character(*), intent(in) :: name, usual, other
    character(*), intent(in), optional :: given
    logical, intent(out) :: is_other
    character(32) :: word
    integer :: i

    is_other = .false.
    if (.not. present(given)) return
    word = adjustl(given)
    do i = 1, len(word)
      if (word(i:i) >= "A" .and. word(i:i) <= "Z") word(i:i) = achar(iachar(word(i:i)) + iachar("a") - iachar("A"))
    end do
    is_other = word == other
    if (is_other .or. word == usual) return
    call refuse(request, name // " is '" // trim(given) // "'. Give '" // usual // "' or '" // other // "'.")
  end subroutine choose

  ! A real array of the job's own shape.
  subroutine add_field(request, at, name, array)
    type(request_t), intent(inout) :: request
    integer, intent(in) :: at
    character(*), intent(in) :: name
    type(view_t), intent(in) :: array
    integer :: axis

    call add_real(request, at, name, array, [(axis, axis = 1, int(request%job%rank))])
  end subroutine add_field

  ! A real array with one value a column.
  subroutine add_map(request, at, name, array)
    type(request_t), intent(inout) :: request
    integer, intent(in) :: at
    character(*), intent(in) :: name
    type(view_t), intent(in) :: array

    call add_real(request, at, name, array, all_but(request, request%vertical_axis))
  end subroutine add_map

  subroutine add_real(request, at, name, array, axes)
    type(request_t), intent(inout) :: request
    integer, intent(in) :: at, axes(:)
    character(*), intent(in) :: name
    type(view_t), intent(in) :: array
    integer :: first

    if (.not. usable(request, name, array)) return
    if (array%element /= real64_element .and. array%element /= real32_element) then
      call refuse(request, name // " is not real. Give real64 or real32.")
    else if (fits(request, array, axes)) then
      ! Fields 1 to 3, the inputs, may be overwritten, since a block is read before it is written. Export looks twice.
      first = merge(1, 4, request%job%operation == op_export)
      if (any(request%job%field(first:)%address == array%address) .and. all(request%job%extent > 0)) then
        call refuse(request, name // " is the same array as another argument. Give it an array of its own.")
      end if
      call place(request, at, array, axes)
    else
      call refuse(request, name // " has the shape " // trim(listed(array%extent(:array%rank))) &
                  // ", but must have " // trim(listed(request%job%extent(axes))) // ".")
    end if
  end subroutine add_real

  ! An array that is only read, and may be a scalar, a profile or a map, or have axes of length 1.
  ! frazil_coupler/hosts/fortran_views.py has the same rule.
  subroutine add_input(request, at, name, array)
    type(request_t), intent(inout) :: request
    integer, intent(in) :: at
    character(*), intent(in) :: name
    type(view_t), intent(in) :: array
    integer :: vertical
    logical :: profile, map

    if (.not. usable(request, name, array)) return
    associate (rank => request%job%rank, extent => array%extent(:array%rank))
      if (array%rank == 0 .or. array%rank == rank) then
        if (all(extent == 1 .or. extent == request%job%extent(:array%rank))) then
          call place(request, at, array, all_but(request, 0))
          return
        end if
      else if (array%rank < rank) then
        vertical = merge(request%vertical_axis, int(rank), request%vertical_axis > 0)
        profile = fits(request, array, [vertical])
        map = fits(request, array, all_but(request, vertical))
        if (profile .and. map .and. request%vertical_axis == 0 .and. array%extent(1) > 1) then
          call refuse(request, name // " fits both axes of the fields, which have the shape " &
                      // trim(fields_shape(request)) // ". Give vertical_axis, or an axis of length 1.")
        else if (map .and. (name == "mask" .or. .not. profile)) then
          call place(request, at, array, all_but(request, vertical))
        else if (profile) then
          call place(request, at, array, [vertical])
        end if
        if (profile .or. map) return
      end if
      call refuse(request, name // " has the shape " // trim(listed(extent)) // ", which does not fit the fields' " &
                  // trim(fields_shape(request)) // ". Give it their shape, or axes of length 1; " &
                  // "a profile that is not on the last axis needs vertical_axis.")
    end associate
  end subroutine add_input

  ! The core reads no two-byte numbers, so such a mask is copied into the request, which must be a target.
  subroutine add_mask(request, array)
    type(request_t), intent(inout), target :: request
    type(view_t), intent(in) :: array
    integer(c_int16_t), pointer :: number
    type(view_t) :: copy
    integer(i8) :: n
    integer :: axis

    copy = array
    if (array%element == int16_element) copy%element = int8_element
    if (.not. usable(request, "mask", copy)) return
    if (array%element == int16_element .and. all(array%extent(:array%rank) > 0)) then
      associate (extent => array%extent(:array%rank), stride => copy%stride(:array%rank))
        stride = [(product(extent(:axis - 1)), axis = 1, size(extent))]
        allocate (request%mask(0:product(extent) - 1))
        do n = 0, product(extent) - 1
          call c_f_pointer(transfer(array%address + sum(mod(n / stride, extent) * array%stride(:array%rank)), c_null_ptr), &
                           number)
          request%mask(n) = merge(1_c_int8_t, 0_c_int8_t, number /= 0)
        end do
      end associate
      copy%address = transfer(c_loc(request%mask), copy%address)
    end if
    call add_input(request, at_mask, "mask", copy)
  end subroutine add_mask

  logical function usable(request, name, array)
    type(request_t), intent(inout) :: request
    character(*), intent(in) :: name
    type(view_t), intent(in) :: array

    if (array%element < no_element .or. array%element == int16_element) then
      call refuse(request, name // " has a type that cannot be used. Give real64 or real32; a mask may also be " &
                  // "logical or integer, of up to 8 bytes.")
    else if (array%rank > size(array%extent)) then
      call refuse(request, name // " has too many axes. Pass a section of rank 1 to 3.")
    else if (any(array%extent < 0)) then
      call refuse(request, name // " is an assumed-size array, of unknown last extent. Pass a section, as in a(:, :n).")
    else if (array%element /= no_element .and. array%address == 0 .and. all(array%extent(:array%rank) > 0)) then
      call refuse(request, name // " is not allocated. A rank without cells passes arrays of size 0.")
    end if
    usable = request%status == frazil_success .and. array%element /= no_element
  end function usable

  logical function fits(request, array, axes)
    type(request_t), intent(in) :: request
    type(view_t), intent(in) :: array
    integer, intent(in) :: axes(:)

    fits = array%rank == size(axes)
    if (fits) fits = all(array%extent(:array%rank) == request%job%extent(axes))
  end function fits

  ! The array's axes are the job's `axes`; along the others it repeats.
  subroutine place(request, at, array, axes)
    type(request_t), intent(inout) :: request
    integer, intent(in) :: at, axes(:)
    type(view_t), intent(in) :: array
    integer :: k

    request%job%field(at) = field_t(array%address, array%element)
    do k = 1, int(array%rank)
      if (array%extent(k) > 1) request%job%field(at)%stride(axes(k)) = array%stride(k)
    end do
  end subroutine place

  function all_but(request, left_out) result(axes)
    type(request_t), intent(in) :: request
    integer, intent(in) :: left_out
    integer, allocatable :: axes(:)
    integer :: axis

    axes = [(axis, axis = 1, int(request%job%rank))]
    axes = pack(axes, axes /= left_out)
  end function all_but

  character(100) function fields_shape(request)
    type(request_t), intent(in) :: request

    fields_shape = listed(request%job%extent(:request%job%rank))
  end function fields_shape

  ! As in "(4, 5, 6)".
  character(100) function listed(numbers)
    integer(i8), intent(in) :: numbers(:)

    write (listed, "('(', *(i0, :, ', '))") numbers
    listed = trim(listed) // ")"
  end function listed
end module frazil_requests
