! What happens in the cells of one level when ice arrives from below, or they are supercooled.
! frazil_coupler/teos10/column.py is the same in NumPy, with the reasoning.
module frazil_mixing
  use frazil_cells, only: equilibrate_cells, evaluate_cells
  use frazil_constants, only: cp0, P_MAX, SA_BULK_MIN, SA_MAX
  use frazil_job, only: dp, op_ct
  use frazil_sizes, only: block_size, nan
  implicit none (type, external)
  private
  public :: packed_t, mix_in_ice, mix_in_cold, freezing_points

  ! The cells that take part, and what passes through each (kg/m2, J/m2).
  type :: packed_t
    real(dp), dimension(block_size) :: SA, CT, p, mass, ice, enthalpy
    real(dp) :: water(block_size)  ! out: kg/m2 gained, or NaN if the cell has no equilibrium
    integer :: n
  end type packed_t

contains

  subroutine mix_in_ice(method, cell, ice_cells)
    integer, intent(in) :: method
    type(packed_t), intent(inout) :: cell
    integer, intent(out) :: ice_cells
    real(dp), parameter :: every_cell(block_size) = 1
    real(dp) :: given(block_size, 3), answer(block_size, 4), taken(block_size), taken_enthalpy(block_size)
    real(dp) :: total, kept
    logical :: changes
    integer :: i

    do i = 1, cell%n
      taken(i) = min(cell%ice(i), cell%mass(i))
      taken_enthalpy(i) = cell%enthalpy(i) * (taken(i) / max(cell%ice(i), tiny(total)))
      total = max(cell%mass(i) + taken(i), tiny(total))
      given(i, 1) = cell%SA(i) * (1 - taken(i) / total)
      given(i, 2) = cp0 * cell%CT(i) * (1 - taken(i) / total) + taken_enthalpy(i) / total
      given(i, 3) = cell%p(i)
    end do
    call equilibrate_cells(method, SA_BULK_MIN, cell%n, every_cell, given, 4, answer)
    do i = 1, cell%n
      kept = answer(i, 3) * (cell%mass(i) + taken(i))
      changes = answer(i, 3) > 0 .or. taken(i) > 0
      cell%SA(i) = merge(answer(i, 1), cell%SA(i), changes)
      cell%CT(i) = merge(answer(i, 2), cell%CT(i), changes)
      cell%water(i) = taken(i) - kept
      cell%ice(i) = (cell%ice(i) - taken(i)) + kept
      cell%enthalpy(i) = merge((cell%enthalpy(i) - taken_enthalpy(i)) + kept * answer(i, 4), 0.0_dp, cell%ice(i) > 0)
    end do
    ice_cells = count(answer(:cell%n, 3) > 0)
  end subroutine mix_in_ice

  subroutine mix_in_cold(method, cell, ice_cells)
    integer, intent(in) :: method
    type(packed_t), intent(inout) :: cell
    integer, intent(out) :: ice_cells
    real(dp) :: freezing(block_size), left
    logical :: freezes, beyond
    integer :: i

    call freezing_points(method, cell%n, cell%SA, cell%p, freezing)
    ice_cells = 0
    do i = 1, cell%n
      left = cell%enthalpy(i) + cp0 * cell%mass(i) * (cell%CT(i) - freezing(i))
      freezes = left < 0 .or. cell%CT(i) < freezing(i)
      beyond = freezes .and. (cell%SA(i) > SA_MAX .or. cell%p(i) > P_MAX)
      cell%CT(i) = merge(freezing(i), cell%CT(i) + cell%enthalpy(i) / max(cp0 * cell%mass(i), tiny(left)), freezes)
      cell%enthalpy(i) = min(left, 0.0_dp)
      cell%water(i) = merge(nan, 0.0_dp, beyond)
      ice_cells = ice_cells + merge(1, 0, freezes .and. .not. beyond)
    end do
  end subroutine mix_in_cold

  ! CT at the nearest freezing point in TEOS-10's range.
  subroutine freezing_points(method, n, SA, p, CT)
    integer, intent(in) :: method, n
    real(dp), intent(in) :: SA(n), p(n)
    real(dp), intent(out) :: CT(n)
    real(dp) :: given(block_size, 3), answer(block_size, 4)

    given(:n, 1) = min(max(SA, 0.0_dp), SA_MAX)
    given(:n, 2) = min(p, P_MAX)
    given(:n, 3) = 0
    call evaluate_cells(op_ct, method, n, given, answer)
    CT = answer(:n, 1)
  end subroutine freezing_points
end module frazil_mixing
