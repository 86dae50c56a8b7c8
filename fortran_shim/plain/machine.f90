! Stands in for what the library asks of the processor. Fortran undoes a change of the traps when the routine that
! made it returns, so frazil_plain's routines hold them off themselves.
module frazil_machine
  implicit none (type, external)
  private
  public :: host_state_t, enter_default_arithmetic, restore_arithmetic

  type :: host_state_t
    logical :: entered
  end type host_state_t

contains

  subroutine enter_default_arithmetic(host)
    type(host_state_t), intent(out) :: host

    host%entered = .true.
  end subroutine enter_default_arithmetic

  subroutine restore_arithmetic(host)
    type(host_state_t), intent(inout) :: host

    host%entered = .false.
  end subroutine restore_arithmetic
end module frazil_machine
