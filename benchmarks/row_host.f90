! Prints the shortest times, in ns for a cell, of a clip and of `frazil_export` on a row of warm columns: see fortran.py.
program row_host
  use, intrinsic :: iso_fortran_env, only: int64, real64
  use column_clip, only: clip
  use frazil_kernel, only: frazil_export
  implicit none (type, external)
  integer, parameter :: columns = 30, levels = 75, calls = 5
  real(real64), dimension(columns, levels) :: S, T, p, mass
  real(real64) :: heat(columns)
  integer(int64) :: start, finish, rate, best(4)
  integer :: status, round, way, k

  call random_number(T)
  T = 2 + 18 * T
  S = 34.5_real64
  mass = 1028 * 20
  p = spread([(20 * k - 10, k = 1, levels)], 1, columns)
  status = 0
  best = huge(best)
  do round = 1, 5000
    do way = 1, size(best)
      call system_clock(start, rate)
      do k = 1, calls
        select case (way)
        case (1)
          call clip(S, T, p, mass, heat)
        case (2)
          call frazil_export(S, T, p, mass, 2, status, mode="heat_only", heat=heat)
        case (3)
          call frazil_export(S, T, p, mass, 2, status, mode="heat_only", heat=heat, check="cold")
        case default  ! one level: the fixed cost
          call frazil_export(S(:, :1), T(:, :1), p(:, :1), mass(:, :1), 2, status, mode="heat_only", heat=heat)
        end select
      end do
      call system_clock(finish)
      best(way) = min(best(way), finish - start)
      if (status /= 0) error stop "a call failed"
    end do
  end do
  print *, 1e9_real64 * best / rate / calls / size(S)
end program row_host
