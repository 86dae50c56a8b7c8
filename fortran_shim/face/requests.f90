! Checks a caller's arguments and lays them out as a job. After the first fault, every routine does nothing.
! Texts have fixed lengths: gfortran keeps the length of an allocatable result where threads would share it.
module frazil_requests
  use frazil_causes, only: assumed_size, unstated, unusable
  use frazil_elements, only: number_at
  use frazil_job, only: begin_job, dp, field_rank, frazil_error, frazil_success, i8, job_t, no_element, real32_element, &
                        real64_element, role_by_column, role_by_level, role_changed, role_classes, role_mask, &
                        role_result_map, role_written, slot_count, view_rank, view_t
  implicit none (type, external)
  private
  public :: request_t, begin, add, add_classes, require_together, refuse, listed, hosts_index, value_at

  type :: request_t
    type(job_t) :: job
    integer :: status = frazil_success
    character(700) :: message = ""
    integer(i8) :: low(field_rank) = 0       ! the halo before each axis
    real(dp), allocatable :: sizes(:, :), levels(:)
    integer :: placed = 0  ! arrays so far, with their:
    integer :: slot(slot_count), role(slot_count)
    character(20) :: name(slot_count)
  end type request_t

contains

  ! The job takes the shape of `lead`.
  subroutine begin(request, operation, name, lead, least_rank, vertical_axis)
    type(request_t), intent(out) :: request
    integer, intent(in) :: operation, least_rank
    character(*), intent(in) :: name
    type(view_t), intent(in) :: lead
    integer, intent(in), optional :: vertical_axis

    call begin_job(request%job, slot_count)
    request%job%how%operation = operation
    if (.not. usable(request, name, lead)) return
    request%job%how%axes = lead%rank
    request%job%how%extent(:lead%rank) = lead%extent(:lead%rank)
    if (lead%rank < least_rank) then
      call refuse(request, name // " is a scalar. Pass arrays, or pass a tile's first element to frazil_equilibrate_tile " &
                  // "or frazil_export_tile.")
    end if
    if (.not. present(vertical_axis)) return
    request%job%how%vertical_axis = vertical_axis
    if (vertical_axis < 1 .or. vertical_axis > lead%rank) then
      call refuse(request, "vertical_axis counts from 1 (in C, from 0), and must be an axis of the fields, " &
                  // "which have the shape " // trim(fields_shape(request)) // ".")
    end if
  end subroutine begin

  subroutine refuse(request, message)
    type(request_t), intent(inout) :: request
    character(*), intent(in) :: message

    if (request%status /= frazil_success) return
    request%status = frazil_error
    request%message = message
  end subroutine refuse

  ! The first may come alone.
  subroutine require_together(request, elements, names)
    type(request_t), intent(inout) :: request
    integer(i8), intent(in) :: elements(:)
    character(*), intent(in) :: names

    if (any(elements(2:) /= no_element) .and. any(elements == no_element)) then
      call refuse(request, "give all of " // names // ".")
    end if
  end subroutine require_together

  subroutine add(request, name, array, slot, role)
    type(request_t), intent(inout) :: request
    character(*), intent(in) :: name
    type(view_t), intent(in) :: array
    integer, intent(in) :: slot, role

    if (.not. usable(request, name, array)) return
    call remember(request, name, slot, role)
    select case (role)
    case (role_by_level, role_mask, role_by_column)
      call spread_out(request, name, array, slot, role)
    case (role_result_map)
      call add_real(request, name, array, slot, all_but(request, int(request%job%how%vertical_axis)))
    case default
      call add_real(request, name, array, slot, all_but(request, 0))
    end select
  end subroutine add

  ! Each class takes a slot of its own, after all the others.
  subroutine add_classes(request, name, array)
    type(request_t), intent(inout) :: request
    character(*), intent(in) :: name
    type(view_t), intent(in) :: array
    type(view_t) :: one
    integer :: k

    associate (how => request%job%how)
      if (array%element == no_element .and. how%classes > 1) then
        call refuse(request, "there are several classes: pass " // name // ".")
      end if
      if (.not. usable(request, name, array)) return
      if (array%rank /= how%axes + 1 .or. any(array%extent(:how%axes + 1) /= [how%extent(:how%axes), how%classes])) then
        call refuse(request, name // " has the shape " // trim(listed(array%extent(:array%rank))) // ", but must have " &
                    // trim(listed([how%extent(:how%axes), how%classes])) &
                    // ": the last axis counts the classes of crystals.")
        return
      end if
    end associate
    request%job%address = [request%job%address, spread(0_i8, 1, request%job%how%classes)]
    request%job%element = [request%job%element, spread(0_i8, 1, request%job%how%classes)]
    request%job%stride = reshape(request%job%stride, [size(request%job%stride, 1), size(request%job%address)], pad=[0_i8])
    call remember(request, name, slot_count + 1, role_classes)
    one = array
    one%rank = array%rank - 1
    do k = 1, int(request%job%how%classes)
      one%address = array%address + (k - 1) * array%stride(array%rank)
      call add_real(request, name, one, slot_count + k, all_but(request, 0))
    end do
  end subroutine add_classes

  subroutine remember(request, name, slot, role)
    type(request_t), intent(inout) :: request
    character(*), intent(in) :: name
    integer, intent(in) :: slot, role

    request%placed = request%placed + 1
    request%name(request%placed) = name
    request%slot(request%placed) = slot
    request%role(request%placed) = role
  end subroutine remember

  subroutine add_real(request, name, array, slot, axes)
    type(request_t), intent(inout) :: request
    character(*), intent(in) :: name
    type(view_t), intent(in) :: array
    integer, intent(in) :: slot, axes(:)

    if (array%element /= real64_element .and. array%element /= real32_element) then
      call refuse(request, name // " is not real. Give real64 or real32.")
    else if (.not. fits(request, array, axes, repeats=.false.)) then
      call refuse(request, name // " has the shape " // trim(listed(array%extent(:array%rank))) &
                  // ", but must have " // trim(listed(request%job%how%extent(axes))) // ".")
    end if
    ! Inputs may be overwritten, since a block is read before it is written; but not where fields change in place.
    associate (roles => request%role(:request%placed), addresses => request%job%address(request%slot(:request%placed)))
      if (any(addresses == array%address .and. (roles == role_written .or. any(roles == role_changed &
                                                                               .or. roles == role_classes))) &
          .and. all(request%job%how%extent > 0)) then
        call refuse(request, name // " is the same array as another argument. Give it an array of its own.")
      end if
    end associate
    call place(request, slot, array, axes)
  end subroutine add_real

  ! An array that is only read, and may be a scalar, a profile or a map, or have axes of length 1.
  subroutine spread_out(request, name, array, slot, role)
    type(request_t), intent(inout) :: request
    character(*), intent(in) :: name
    type(view_t), intent(in) :: array
    integer, intent(in) :: slot, role
    integer :: vertical
    logical :: profile, map
    character(*), parameter :: other_axis = " A profile or a map needs vertical_axis, unless that is the last axis."

    if (array%rank == 0 .or. fits(request, array, all_but(request, 0), repeats=.true.)) then
      call place(request, slot, array, all_but(request, 0))
      return
    end if
    associate (how => request%job%how)
      vertical = int(merge(how%vertical_axis, max(how%axes, 1_i8), how%vertical_axis > 0))
      profile = fits(request, array, [vertical], repeats=.true.) .and. (role /= role_by_column .or. how%vertical_axis == 0)
      profile = profile .and. how%axes > 1
      map = fits(request, array, all_but(request, vertical), repeats=.true.)
      if (profile .and. map .and. how%vertical_axis == 0 .and. array%extent(1) > 1) then
        call refuse(request, name // " fits both axes of the fields, which have the shape " &
                    // trim(fields_shape(request)) // ". Give vertical_axis, or an axis of length 1.")
      else if (map .and. (role /= role_by_level .or. .not. profile)) then
        call place(request, slot, array, all_but(request, vertical))
      else if (profile) then
        call place(request, slot, array, [vertical])
      else
        call refuse(request, name // " has the shape " // trim(listed(array%extent(:array%rank))) &
                    // ", which does not fit the fields' " // trim(fields_shape(request)) // ". Give it their shape, " &
                    // "halos included." // repeat(other_axis, merge(1, 0, how%vertical_axis == 0)))
      end if
    end associate
  end subroutine spread_out

  logical function usable(request, name, array)
    type(request_t), intent(inout) :: request
    character(*), intent(in) :: name
    type(view_t), intent(in) :: array

    usable = .false.
    if (array%element == no_element) return
    if (array%element < no_element .and. array%rank == 0) then
      call refuse(request, name // " " // unusable // " " // unstated)
    else if (array%element < no_element) then
      call refuse(request, name // " " // unusable)
    else if (array%rank > merge(view_rank, field_rank, name == "w_classes")) then
      call refuse(request, name // " has too many axes. Pass a section of rank 1 to 4.")
    else if (any(array%extent < 0)) then
      call refuse(request, name // " " // assumed_size)
    else if (array%address == 0 .and. all(array%extent(:array%rank) > 0)) then
      call refuse(request, name // " is not allocated, or is NULL. A rank without cells passes arrays of size 0.")
    end if
    usable = request%status == frazil_success
  end function usable

  ! If it `repeats`, any of its axes may have the length 1.
  logical function fits(request, array, axes, repeats)
    type(request_t), intent(in) :: request
    type(view_t), intent(in) :: array
    integer, intent(in) :: axes(:)
    logical, intent(in) :: repeats

    associate (extent => array%extent(:array%rank))
      fits = size(extent) == size(axes)
      if (fits) fits = all(extent == request%job%how%extent(axes) .or. (repeats .and. extent == 1))
    end associate
  end function fits

  ! The array's axes are the job's `axes`; along the others it repeats.
  subroutine place(request, slot, array, axes)
    type(request_t), intent(inout) :: request
    integer, intent(in) :: slot, axes(:)
    type(view_t), intent(in) :: array
    integer :: k

    if (request%status /= frazil_success) return
    request%job%address(slot) = array%address
    request%job%element(slot) = array%element
    do k = 1, int(array%rank)
      if (array%extent(k) > 1) request%job%stride(axes(k), slot) = array%stride(k)
    end do
  end subroutine place

  function all_but(request, left_out) result(axes)
    type(request_t), intent(in) :: request
    integer, intent(in) :: left_out
    integer :: axes(request%job%how%axes - merge(1, 0, left_out > 0 .and. left_out <= request%job%how%axes)), k

    do k = 1, size(axes)
      axes(k) = merge(k + 1, k, left_out > 0 .and. k >= left_out)
    end do
  end function all_but

  ! `at` counts from 0, inside the halos.
  real(dp) function value_at(request, slot, at)
    type(request_t), intent(in) :: request
    integer, intent(in) :: slot
    integer(i8), intent(in) :: at(field_rank)

    value_at = number_at(request%job%address(slot) + sum(at * request%job%stride(:field_rank, slot)), &
                         request%job%element(slot))
  end function value_at

  character(100) function hosts_index(request, at)
    type(request_t), intent(in) :: request
    integer(i8), intent(in) :: at(field_rank)

    hosts_index = listed(request%low(:request%job%how%axes) + at(:request%job%how%axes) + 1)
  end function hosts_index

  character(100) function fields_shape(request)
    type(request_t), intent(in) :: request

    fields_shape = listed(request%job%how%extent(:request%job%how%axes))
  end function fields_shape

  ! As in "(4, 5, 6)".
  character(100) function listed(numbers)
    integer(i8), intent(in) :: numbers(:)

    listed = "("
    if (size(numbers) > 0) write (listed, "('(', *(i0, :, ', '))") numbers
    listed = trim(listed) // ")"
  end function listed
end module frazil_requests
