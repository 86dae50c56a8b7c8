! What happens in the cells of one level when ice arrives from below, or they are supercooled.
! frazil_coupler/teos10/column.py is the same in NumPy, with the reasoning.
module frazil_mixing
  use frazil_cells, only: equilibrate_cells, evaluate_cells
  use frazil_checks, only: beyond, not_seawater, only
  use frazil_constants, only: CELL_MASS_MAX, cp0, P_MAX, SA_BULK_MIN, SA_MAX
  use frazil_job, only: dp, job_t, op_ct
  use frazil_lists, only: list_size
  use frazil_sizes, only: block_size
  implicit none (type, external)
  private
  public :: packed_t, check, mix, freezing_points

  ! The cells that take part.
  type :: packed_t
    real(dp), dimension(block_size) :: SA, CT, p, mass
    real(dp), dimension(block_size) :: ice, enthalpy  ! kg/m2 and J/m2: from below, and then to above
    real(dp), dimension(block_size) :: water          ! kg/m2 gained
    real(dp), dimension(block_size) :: valid, freezes ! 1 or 0
    integer :: column(list_size), n
  end type packed_t

contains

  subroutine check(cell)
    type(packed_t), intent(inout) :: cell

    associate (n => cell%n)
      cell%valid(:n) = only(not(ior(not_seawater(cell%SA(:n), cp0 * cell%CT(:n), cell%p(:n), SA_BULK_MIN), &
                                    beyond(cell%mass(:n), 0.0_dp, CELL_MASS_MAX))), 1.0_dp)
    end associate
  end subroutine check

  ! A cell whose equilibrium lies beyond TEOS-10's range becomes invalid. The results of invalid cells are void.
  subroutine mix(job, cell)
    type(job_t), intent(in) :: job
    type(packed_t), intent(inout) :: cell

    if (job%heat_only == 0) then
      call mix_in_ice(int(job%method), cell)
    else
      call mix_in_cold(int(job%method), cell)
    end if
  end subroutine mix

  subroutine mix_in_ice(method, cell)
    integer, intent(in) :: method
    type(packed_t), intent(inout) :: cell
    real(dp) :: given(block_size, 3), answer(block_size, 4), taken(block_size), taken_enthalpy(block_size)
    real(dp) :: total, kept
    integer :: i

    do i = 1, cell%n
      taken(i) = min(cell%ice(i), cell%mass(i))
      taken_enthalpy(i) = cell%enthalpy(i) * (taken(i) / max(cell%ice(i), tiny(total)))
      total = max(cell%mass(i) + taken(i), tiny(total))
      given(i, 1) = cell%SA(i) * (1 - taken(i) / total)
      given(i, 2) = cp0 * cell%CT(i) * (1 - taken(i) / total) + taken_enthalpy(i) / total
      given(i, 3) = cell%p(i)
    end do
    call equilibrate_cells(method, SA_BULK_MIN, cell%n, given(:, 1), given(:, 2), given(:, 3), &
                           answer(:, 1), answer(:, 2), answer(:, 3), answer(:, 4))
    do i = 1, cell%n
      kept = answer(i, 3) * (cell%mass(i) + taken(i))
      cell%valid(i) = merge(cell%valid(i), 0.0_dp, answer(i, 3) >= 0)
      cell%freezes(i) = merge(1.0_dp, 0.0_dp, answer(i, 3) > 0)
      cell%SA(i) = merge(answer(i, 1), cell%SA(i), answer(i, 3) + taken(i) > 0)
      cell%CT(i) = merge(answer(i, 2), cell%CT(i), answer(i, 3) + taken(i) > 0)
      cell%water(i) = taken(i) - kept
      cell%ice(i) = (cell%ice(i) - taken(i)) + kept
      cell%enthalpy(i) = merge((cell%enthalpy(i) - taken_enthalpy(i)) + kept * answer(i, 4), 0.0_dp, cell%ice(i) > 0)
    end do
  end subroutine mix_in_ice

  subroutine mix_in_cold(method, cell)
    integer, intent(in) :: method
    type(packed_t), intent(inout) :: cell
    real(dp) :: freezing(block_size), left
    integer :: i

    call freezing_points(method, cell%n, cell%SA, cell%p, freezing)
    do i = 1, cell%n
      left = cell%enthalpy(i) + cp0 * cell%mass(i) * (cell%CT(i) - freezing(i))
      cell%freezes(i) = merge(1.0_dp, 0.0_dp, min(left, cell%CT(i) - freezing(i)) < 0)
      cell%valid(i) = merge(0.0_dp, cell%valid(i), cell%freezes(i) * max(cell%SA(i) - SA_MAX, cell%p(i) - P_MAX) > 0)
      cell%CT(i) = merge(freezing(i), cell%CT(i) + cell%enthalpy(i) / max(cp0 * cell%mass(i), tiny(left)), &
                         cell%freezes(i) > 0)
      cell%enthalpy(i) = min(left, 0.0_dp)
      cell%water(i) = 0
    end do
  end subroutine mix_in_cold

  ! CT at the nearest freezing point in TEOS-10's range.
  subroutine freezing_points(method, n, SA, p, CT)
    integer, intent(in) :: method, n
    real(dp), intent(in) :: SA(n), p(n)
    real(dp), intent(out) :: CT(n)
    real(dp) :: given(block_size, 3), unused(block_size, 2)

    given(:n, 1) = min(max(SA, 0.0_dp), SA_MAX)
    given(:n, 2) = min(p, P_MAX)
    given(:n, 3) = 0
    call evaluate_cells(op_ct, method, n, given(:, 1), given(:, 2), given(:, 3), CT, unused(:, 1), unused(:, 2))
  end subroutine freezing_points
end module frazil_mixing
