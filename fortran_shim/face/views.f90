! A caller's array of any type, rank and strides, described without a copy; and the status of a call.
module frazil_views
  use, intrinsic :: iso_c_binding, only: c_int64_t
  use frazil_job, only: real64_element
  implicit none (type, external)
  private
  public :: view_t, view, needed

  integer, parameter, public :: frazil_success = 0
  integer, parameter, public :: frazil_error = 1          ! nothing was done
  integer, parameter, public :: frazil_invalid_cells = 2  ! some wet cells hold no valid seawater

  integer, parameter, public :: int16_element = 6  ! beside those of frazil_job: for masks alone

  ! descriptor.c and frazil_coupler/hosts/fortran_views.py mirror this.
  type, bind(c) :: view_t
    integer(c_int64_t) :: address = 0
    integer(c_int64_t) :: element = 0    ! 0 if the array is absent, -1 if its type is of no use
    integer(c_int64_t) :: rank = 0
    integer(c_int64_t) :: extent(4) = 0  ! -1 on the last axis of an assumed-size array
    integer(c_int64_t) :: stride(4) = 0  ! bytes
  end type view_t

  interface
    subroutine describe(array, description) bind(c, name="frazil_describe")
      import :: view_t
      implicit none (type, external)
      type(*), intent(in), target :: array(..)
      type(view_t), intent(out) :: description
    end subroutine describe
  end interface

contains

  ! Valid while `array` is: give a variable with the target attribute, never an expression.
  type(view_t) function view(array)
    type(*), intent(in), target, optional :: array(..)

    view = view_t()
    if (present(array)) call describe(array, view)
  end function view

  ! For an argument that is not optional. One that is not allocated arrives here as absent, and gets a view with
  ! no address, which is refused by its name.
  type(view_t) function needed(array)
    type(*), intent(in), target, optional :: array(..)

    needed = view_t(address=0, element=real64_element)
    if (present(array)) call describe(array, needed)
  end function needed
end module frazil_views
