! Arguments that compilers describe badly: scalars that are dummy arguments, assumed-size arrays and empty ones.
program descriptors
  use, intrinsic :: iso_fortran_env, only: int16, int64
  use frazil_kernel, only: frazil_equilibrate, frazil_export, frazil_t_freezing
  use frazil_shim, only: frazil_component, frazil_no_comm, frazil_saved_maps, frazil_totals
  use support, only: message, put, real32, real64, say, status
  implicit none (type, external)
  type(frazil_component) :: frazil
  real(real64) :: S(2, 8), h(2, 8), SA(2, 8), CT(2, 8), w(2, 8), t
  real(real64), allocatable :: never
  integer :: low

  S = 34.5_real64
  h = -1.0e4_real64
  call scalars(25000**2, 1.0e-20_real32, -1, -5, t)
  call time_steps(600.0_real64, 600.0_real32, 600, 600_int64, 600_int16)
  call frazil%init("", frazil_no_comm, 0, status)
  do low = -2, 1
    call assumed_size(low, S, h, SA, CT, w)
  end do
  call empty(1)
  call maps()

contains

  ! Each is passed as it is, and then as a local variable.
  subroutine scalars(area, thin, true, pressure, freezing)
    integer, intent(in) :: area, true, pressure
    real(real32), intent(in) :: thin
    real(real64), intent(inout) :: freezing
    type(frazil_totals) :: totals
    real(real64) :: ice, local
    real(real32) :: small
    integer :: whole, way
    character(1) :: tag

    do way = 1, 2
      tag = achar(iachar("0") + way)
      whole = area
      if (way == 1) call frazil%init("", frazil_no_comm, 0, status, cell_mass=1.0e4, area=area, message=message)
      if (way == 2) call frazil%init("", frazil_no_comm, 0, status, cell_mass=1.0e4, area=whole, message=message)
      w = 0
      if (status == 0) call frazil%step(S, h, w, SA, CT, 600, status, message)
      if (status == 0) call frazil%totals(totals, status)
      call put("area" // tag, [totals%ice_mass])

      small = thin
      SA = S
      CT = -2.5
      if (way == 1) call frazil_export(SA(:1, 1), CT(:1, 1), 0, thin, 1, status, ice_mass=ice, message=message)
      if (way == 2) call frazil_export(SA(:1, 2), CT(:1, 2), 0, small, 1, status, ice_mass=ice, message=message)
      call put("cell_mass" // tag, [ice])

      whole = true
      if (way == 1) call frazil_export(SA(:1, 3), CT(:1, 3), 0, 1.0e4, 1, status, true, ice_mass=ice, message=message)
      if (way == 2) call frazil_export(SA(:1, 4), CT(:1, 4), 0, 1.0e4, 1, status, whole, ice_mass=ice, message=message)
      call put("mask" // tag, [ice])

      whole = pressure
      if (way == 1) call frazil_t_freezing(34.5, pressure, local, status, message=message)
      if (way == 2) call frazil_t_freezing(34.5, whole, local, status, message=message)
      call put("p" // tag, [local])

      if (way == 1) call frazil_t_freezing(34.5, -5, freezing, status, message=message)
      if (way == 2) call frazil_t_freezing(34.5, -5, local, status, message=message)
      call put("t" // tag, [merge(freezing, local, way == 1)])
    end do
  end subroutine scalars

  subroutine time_steps(double, single, whole, long, short, left_out)
    real(real64), intent(in) :: double
    real(real32), intent(in) :: single
    integer, intent(in) :: whole
    integer(int64), intent(in) :: long
    integer(int16), intent(in) :: short
    real(real64), intent(in), optional :: left_out
    real(real64) :: sums(2, frazil_saved_maps), interval, ice(2)
    integer :: version

    SA = S
    CT = -2.5
    call frazil_export(SA, CT, 0, 1.0e4, 2, status, dt=double, dSA_dt=w, dCT_dt=h, melt_depth=left_out, message=message)
    call put("tendency", [h(1, 1)])
    h = -1.0e4_real64
    call frazil_export(SA, CT, 0, 1.0e4, 2, status, melt_depth=never, message=message)
    call say("unallocated")
    call frazil_export(SA, CT, 0, 1.0e4, 2, status, melt_depth="10", message=message)
    call say("text")

    CT = -2.5
    call frazil%init("", frazil_no_comm, 0, status, cell_mass=1.0e4, vertical_axis=2)
    call frazil%export(SA, CT, double, status)
    call frazil%export(SA, CT, single, status)
    call frazil%export(SA, CT, whole, status)
    call frazil%export(SA, CT, long, status)
    call frazil%export(SA, CT, short, status)
    call save_and_restore(sums, interval, version)
    if (status == 0) call frazil%collect(status, message, ice_mass=ice, interval=interval)
    call put("restored", [interval, ice])
  end subroutine time_steps

  subroutine save_and_restore(sums, interval, version)
    real(real64), intent(inout) :: sums(:, :), interval
    integer, intent(inout) :: version

    call frazil%save(sums, interval, version, status, message)
    if (status == 0) call frazil%init("", frazil_no_comm, 0, status, cell_mass=1.0e4, vertical_axis=2)
    if (status == 0) call frazil%restore(sums, interval, version, status, message)
  end subroutine save_and_restore

  subroutine assumed_size(low, salt, heat, a, b, c)
    integer, intent(in) :: low
    real(real64), intent(inout) :: salt(2, low:*), heat(2, low:*), a(2, low:*), b(2, low:*), c(2, low:*)
    character(2) :: tag

    write (tag, "(i0)") low
    c(:, :low + 7) = 0
    call frazil_equilibrate(salt, heat, 0, a, b, c, status, message=message)
    call put("kernel" // trim(tag), [c(:, :low + 7)])
    call frazil%step(salt, heat, c, a, b, 600, status, message)
    call put("shim" // trim(tag), [c(:, :low + 7)])
    call frazil_equilibrate(salt(:, :low + 7), heat(:, :low + 7), 0, a(:, :low + 7), b(:, :low + 7), c(:, :low + 7), status)
    message = ""
    call put("section" // trim(tag), [c(:, :low + 7)])
  end subroutine assumed_size

  subroutine empty(n)
    integer, intent(in) :: n

    call frazil_equilibrate(S(3:n, :), h(3:n, :), 0, SA(3:n, :), CT(3:n, :), w(3:n, :), status, message=message)
    call say("empty_first_axis")
    call frazil%step(S(3:n, :), h(3:n, :), w(3:n, :), SA(3:n, :), CT(3:n, :), 600, status, message)
    call say("empty_in_the_shim")
    call frazil_equilibrate(S(3:n, 3:n), h(3:n, 3:n), 0, SA(3:n, 3:n), CT(3:n, 3:n), w(3:n, 3:n), status, message=message)
    call say("empty_both_axes")
    call frazil_equilibrate(S(2:, 3:n), h(2:, 3:n), 0, SA(2:, 3:n), CT(2:, 3:n), w(2:, 3:n), status, message=message)
    call say("empty_inside_halos")
    call frazil_equilibrate(S(:, 1:0), h(:, 1:0), 0, SA(:, 1:0), CT(:, 1:0), w(:, 1:0), status, message=message)
    call say("empty_as_advised")
  end subroutine empty

  ! The shim's maps, with an axis of length 1 and whole.
  subroutine maps()
    real(real64) :: salt(2, 3, 3), heat(2, 3, 3), a(2, 3, 3), b(2, 3, 3), c(2, 3, 3), area(2, 3)
    type(frazil_totals) :: totals
    integer :: rows

    salt = 34.5
    heat = spread(spread([-1.0e4, -2.0e4, -4.0e4], 1, 2), 3, 3)
    area = spread([1, 2, 4], 1, 2)
    do rows = 1, 2
      c = 0
      call frazil%init("", frazil_no_comm, 0, status, area=area(:rows, :), vertical_axis=3)
      call frazil%step(salt, heat, c, a, b, 600, status, message)
      if (status == 0) call frazil%totals(totals, status)
      call put("rows" // achar(iachar("0") + rows), [totals%ice_mass])
    end do
  end subroutine maps
end program descriptors
