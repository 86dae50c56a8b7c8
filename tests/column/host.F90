! Calls everything on each tile in cases.bin, and writes results.bin: see column_cases.py.
program host
  use, intrinsic :: iso_fortran_env, only: wp => KIND
  use frazil_column, only: frazil_equilibrium, frazil_equilibrium_jacobian, frazil_export_column, frazil_export_columns, &
    frazil_freezing_point, frazil_ice, frazil_options
  implicit none (type, external)
  real(wp) :: head(13)
  integer :: given, results, ended

  open (newunit=given, file="cases.bin", access="stream", action="read")
  open (newunit=results, file="results.bin", access="stream", action="write", status="replace")
  do
    read (given, iostat=ended) head
    if (ended /= 0) exit
    call tile(nint(head(1)), nint(head(2)), frazil_options(head(3) > 0, head(4) > 0, nint(head(5)), &
      head(6), head(7), head(8), head(9), head(10), head(11), head(12), head(13)))
  end do

contains

  subroutine tile(n, levels, how)
    integer, intent(in) :: n, levels
    type(frazil_options), intent(in) :: how
    real(wp), dimension(n, levels) :: S, T, p, mass, water, S_alone, T_alone, freezing, SA, CT, w_Ih
    real(wp) :: jacobian(3, 3, n, levels)
    type(frazil_ice) :: ice(n), ice_alone(n)
    integer :: status(n), status_alone(n), i, k

    read (given) S, T, p, mass
    S_alone = S(:, levels:1:-1)
    T_alone = T(:, levels:1:-1)
    ! One column at a time, stored from the bottom, with no water; on a device if there is one.
    !$acc parallel loop
    !$omp target teams distribute parallel do private(k)
    do i = 1, n
      call frazil_export_column(how, S_alone(i, levels:1:-1), T_alone(i, levels:1:-1), p(i, :), mass(i, :), &
        ice_alone(i), status_alone(i))
      do k = 1, levels
        freezing(i, k) = frazil_freezing_point(how, S(i, k), p(i, k))
        call frazil_equilibrium(S(i, k), T(i, k), p(i, k), SA(i, k), CT(i, k), w_Ih(i, k))
        call frazil_equilibrium_jacobian(SA(i, k), w_Ih(i, k), p(i, k), jacobian(:, :, i, k))
      end do
    end do
    call frazil_export_columns(how, S, T, p, mass, ice, status, water)
    write (results) S, T, water, S_alone(:, levels:1:-1), T_alone(:, levels:1:-1), freezing, SA, CT, w_Ih
    write (results) ((jacobian(i, k, :, :), k = 1, 3), i = 1, 3)
    write (results) real([ice%mass, ice%enthalpy, ice%salt, ice%heat], wp), real(status, wp)
  end subroutine tile
end program host
