! Prints the shortest time of each way, in ns for a cell, on the water in column.bin: see column.py.
program column_host
  use, intrinsic :: iso_fortran_env, only: int64, real64
  use column_clip, only: clip
  use frazil_column, only: frazil_equilibrium, frazil_export_columns, frazil_heat_only, frazil_ice, frazil_options
  implicit none (type, external)
  integer, parameter :: columns = 30, levels = 75, ways = 4
  real(real64), dimension(columns, levels) :: given_S, given_T, p, mass, h_pot, S, T, w_Ih
  real(real64) :: heat(columns)
  type(frazil_options) :: how(2:3)
  type(frazil_ice) :: ice(columns)
  integer(int64) :: start, finish, rate, best(ways)
  integer :: status(columns), file, round, way

  open (newunit=file, file="column.bin", access="stream", action="read")
  read (file) given_S, given_T, p, mass, h_pot
  close (file)
  how(2) = frazil_options(mode=frazil_heat_only)
  how(3) = frazil_options(mode=frazil_heat_only, potential_temperature=.true., practical_salinity=.true., heat_capacity=3992)
  best = huge(best)
  do round = 1, 1000
    do way = 1, ways
      S = given_S
      T = given_T
      call system_clock(start, rate)
      select case (way)
      case (1)
        call clip(S, T, p, mass, heat)
      case (2:3)
        call frazil_export_columns(how(way), S, T, p, mass, ice, status)
      case default
        call frazil_equilibrium(given_S, h_pot, p, S, T, w_Ih)
      end select
      call system_clock(finish)
      best(way) = min(best(way), finish - start)
    end do
  end do
  if (any(status /= 0) .or. .not. all(w_Ih > 0)) error stop "a call failed, or made no ice"
  print *, 1e9_real64 * best / rate / size(S), count(ice%heat > 0)
end program column_host
