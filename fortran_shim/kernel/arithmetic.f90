! Sets the host's floating-point state aside, and puts it back: see machine.c.
! Apart from frazil_dispatch, because a face on another compiler needs this and not the core's modules.
module frazil_arithmetic
  use frazil_job, only: i8
  implicit none (type, external)
  private
  public :: enter_default_arithmetic, restore_arithmetic

  interface
    subroutine enter_default_arithmetic(host) bind(c, name="frazil_enter_default_arithmetic")
      import :: i8
      implicit none (type, external)
      integer(i8), intent(out) :: host(16)
    end subroutine enter_default_arithmetic

    subroutine restore_arithmetic(host) bind(c, name="frazil_restore_arithmetic")
      import :: i8
      implicit none (type, external)
      integer(i8), intent(in) :: host(16)
    end subroutine restore_arithmetic
  end interface
end module frazil_arithmetic
