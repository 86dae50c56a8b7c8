! Views of a Fortran host's arguments, from its compiler's descriptors: see descriptor.c.
module frazil_descriptors
  use, intrinsic :: iso_c_binding, only: c_loc
  use, intrinsic :: iso_fortran_env, only: int8, int16, int32, int64, real32, real64
  use frazil_job, only: int8_element, int16_element, int32_element, int64_element, other_element, real32_element, &
                        real64_element, view_t
  implicit none (type, external)
  private
  public :: view, needed, number

  interface
#ifdef __GFORTRAN__
    subroutine frazil_describe(array, description)
      import :: view_t
      implicit none (type, external)
      type(*), intent(in), target :: array(..)
      type(view_t), intent(out) :: description
    end subroutine frazil_describe
#else
    subroutine frazil_describe(array, description) bind(c, name="frazil_describe_")
      import :: view_t
      implicit none (type, external)
      type(*), intent(in), target :: array(..)
      type(view_t), intent(out) :: description
    end subroutine frazil_describe
#endif
  end interface

contains

  ! Valid while `array` is: give a variable with the target attribute, never an expression.
  type(view_t) function view(array)
    type(*), intent(in), target, optional :: array(..)

    view = view_t()
    if (present(array)) call frazil_describe(array, view)
  end function view

  ! For an argument that is not optional. One that is not allocated arrives here as absent, and gets a view with
  ! no address, which is refused by its name.
  type(view_t) function needed(array)
    type(*), intent(in), target, optional :: array(..)

    needed = view_t(address=0, element=real64_element)
    if (present(array)) call frazil_describe(array, needed)
  end function needed

  ! For a scalar. A polymorphic one brings its type on every compiler; but gfortran loses the strides of such arrays.
  type(view_t) function number(scalar)
    class(*), intent(in), target, optional :: scalar

    number = view_t()
    if (.not. present(scalar)) return
    select type (scalar)
    type is (real(real64))
      number = view_t(transfer(c_loc(scalar), 0_int64), real64_element)
    type is (real(real32))
      number = view_t(transfer(c_loc(scalar), 0_int64), real32_element)
    type is (integer(int64))
      number = view_t(transfer(c_loc(scalar), 0_int64), int64_element)
    type is (integer(int32))
      number = view_t(transfer(c_loc(scalar), 0_int64), int32_element)
    type is (integer(int16))
      number = view_t(transfer(c_loc(scalar), 0_int64), int16_element)
    type is (integer(int8))
      number = view_t(transfer(c_loc(scalar), 0_int64), int8_element)
    class default
      number = view_t(address=0, element=other_element)
    end select
  end function number
end module frazil_descriptors
