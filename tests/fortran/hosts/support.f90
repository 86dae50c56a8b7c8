! What the test hosts share: the water that the tests wrote, and ways to hand results back.
module support
  use, intrinsic :: iso_fortran_env, only: output_unit, real32, real64
  implicit none (type, external)
  private
  public :: read_water, on_mesh, put, say, real32, real64

  integer, parameter, public :: nx = 9, ny = 7, nz = 6
  real(real64), parameter, public :: untouched = -7
  ! Signalling NaN on land, in all but the mask.
  real(real64), dimension(nx, ny, nz), public :: SA_bulk, h_pot_bulk, w_in, CT_in, p, mass, real_mask
  real(real32), dimension(nx, ny, nz), public :: SA_bulk32, h_pot_bulk32, w_in32, CT_in32, p32
  real(real64), public :: profile(nz), area(nx, ny), shelf(nx, ny), latitude(nx, ny)
  logical, public :: wet(nx, ny, nz)
  integer, public :: status
  integer, public :: log_unit = output_unit  ! ranks need files of their own, or their lines would mix
  character(600), public :: message

contains

  subroutine read_water()
    integer :: file

    open (newunit=file, file="water.bin", access="stream", action="read")
    read (file) SA_bulk, h_pot_bulk, w_in, CT_in, p, mass, real_mask, SA_bulk32, h_pot_bulk32, w_in32, CT_in32, p32
    read (file) profile, area, shelf, latitude
    close (file)
    wet = real_mask > 0
  end subroutine read_water

  ! In (k, cell) order.
  function on_mesh(field)
    real(real64), intent(in) :: field(nx * ny, nz)
    real(real64) :: on_mesh(nz, nx * ny)

    on_mesh = transpose(field)
  end function on_mesh

  ! The last call's status and message.
  subroutine say(label)
    character(*), intent(in) :: label

    write (log_unit, "(a, '|', i0, '|', a)") label, status, trim(message)
  end subroutine say

  subroutine put(label, values)
    character(*), intent(in) :: label
    real(real64), intent(in) :: values(:)
    integer :: file

    call say(label)
    open (newunit=file, file=label // ".out", access="stream", action="write", status="replace")
    write (file) values
    close (file)
  end subroutine put
end module support
