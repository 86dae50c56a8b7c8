! Prints the status of calls in which one array has the wrong size, then of two with empty arrays.
program sizes
  use, intrinsic :: iso_fortran_env, only: real64
  use frazil_column, only: frazil_export_column, frazil_export_columns, frazil_ice, frazil_options
  implicit none (type, external)
  real(real64) :: S(2, 3) = 34, T(2, 3) = -3, p(2, 3) = 5, mass(2, 3) = 1e4_real64, water(2, 3)
  type(frazil_options) :: how
  type(frazil_ice) :: ice(2)
  integer :: status(13)

  call frazil_export_column(how, S(1, :2), T(1, :), p(1, :), mass(1, :), ice(1), status(1))
  call frazil_export_column(how, S(1, :), T(1, :), p(1, :2), mass(1, :), ice(1), status(2))
  call frazil_export_column(how, S(1, :), T(1, :), p(1, :), mass(1, :2), ice(1), status(3))
  call frazil_export_column(how, S(1, :), T(1, :), p(1, :), mass(1, :), ice(1), status(4), water(1, :2))
  call frazil_export_columns(how, S, T, p, mass, ice, status(5:5))
  call frazil_export_columns(how, S, T, p, mass, ice(:1), status(6:7))
  call frazil_export_columns(how, S, T, p(:, :2), mass, ice, status(8:9))
  call frazil_export_columns(how, S, T, p, mass, ice, status(10:11), water(:1, :))
  call frazil_export_columns(how, S(:, :0), T(:, :0), p(:, :0), mass(:, :0), ice, status(12:13))
  print *, status, merge("unchanged", "changed  ", all(S == 34) .and. all(T == -3))
end program sizes
