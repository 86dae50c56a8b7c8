! Stands in for what the library asks of the processor. Fortran undoes a change of the traps when the routine that
! made it returns, so frazil_plain's routines hold them off themselves.
module frazil_machine
  use frazil_job, only: i8
  implicit none (type, external)
  private
  public :: host_state_t, enter_default_arithmetic, restore_arithmetic, prefetch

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

  pure subroutine prefetch(n, starts, offset, bytes)
    integer, intent(in) :: n
    integer(i8), intent(in) :: starts(n), offset, bytes

    if (size(starts) + offset + bytes < 0) return  ! Fortran has no such hint
  end subroutine prefetch
end module frazil_machine
