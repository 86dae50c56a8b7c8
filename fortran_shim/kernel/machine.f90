! What Fortran cannot ask of the processor: see machine.c.
module frazil_machine
  use frazil_job, only: i8
  implicit none (type, external)
  private
  public :: host_state_t, enter_default_arithmetic, restore_arithmetic

  type, bind(c) :: host_state_t
    integer(i8) :: words(16)
  end type host_state_t

  interface
    subroutine enter_default_arithmetic(host) bind(c, name="frazil_enter_default_arithmetic")
      import :: host_state_t
      implicit none (type, external)
      type(host_state_t), intent(out) :: host
    end subroutine enter_default_arithmetic

    subroutine restore_arithmetic(host) bind(c, name="frazil_restore_arithmetic")
      import :: host_state_t
      implicit none (type, external)
      type(host_state_t), intent(in) :: host
    end subroutine restore_arithmetic
  end interface
end module frazil_machine
