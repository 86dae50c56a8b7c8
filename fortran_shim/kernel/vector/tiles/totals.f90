! What `step` and `grow` do with the cells that they have solved: check the rest of their input, count them and sum them.
module frazil_totals
  use frazil_checks, only: beyond, only
  use frazil_constants, only: AREA_MAX, CELL_MASS_MAX, W_IN_MAX, W_IN_MIN
  use frazil_exact_sums, only: add_terms
  use frazil_job, only: dp, how_t, i8, sum_enthalpy, sum_frozen, sum_ice, sum_melted, sum_salt, tally_t, totals_summed
  use frazil_sizes, only: block_size
  implicit none (type, external)
  private
  public :: find_valid, add_up

contains

  ! w_Ih is the equilibrium's, which is NaN in a cell that is invalid or was not wanted.
  pure subroutine find_valid(n, w_Ih, w_before, cell_mass, area, valid)
    integer, intent(in) :: n
    real(dp), dimension(n), intent(in) :: w_Ih, w_before, cell_mass, area
    integer(i8), intent(out) :: valid(n)

    valid = not(ior(ior(beyond(w_Ih, 0.0_dp, 1.0_dp), beyond(w_before, W_IN_MIN, W_IN_MAX)), &
                    ior(beyond(cell_mass, 0.0_dp, CELL_MASS_MAX), beyond(area, 0.0_dp, AREA_MAX))))
  end subroutine find_valid

  subroutine add_up(how, n, valid, SA_bulk, h_pot_bulk, w_before, cell_mass, area, w_Ih, tally)
    type(how_t), intent(in) :: how
    integer, intent(in) :: n
    integer(i8), intent(in) :: valid(n)
    real(dp), dimension(n), intent(in) :: SA_bulk, h_pot_bulk, w_before, cell_mass, area, w_Ih
    type(tally_t), intent(inout) :: tally
    real(dp) :: terms(block_size, sum_melted), largest(sum_melted), kg, w, gain
    integer :: i, k

    tally%ice_cells = tally%ice_cells + count(only(valid, w_Ih) > 0, kind=i8)
    tally%negative_salinity_cells = tally%negative_salinity_cells + count(only(valid, SA_bulk) < 0, kind=i8)
    if (how%totals /= totals_summed) return
    largest = 0
    do i = 1, n
      kg = only(valid(i), cell_mass(i)) * only(valid(i), area(i))
      w = only(valid(i), w_Ih(i))
      gain = w - only(valid(i), w_before(i))
      terms(i, sum_ice) = kg * w
      terms(i, sum_salt) = kg * only(valid(i), SA_bulk(i))
      terms(i, sum_enthalpy) = kg * only(valid(i), h_pot_bulk(i))
      terms(i, sum_frozen) = kg * max(gain, 0.0_dp)
      terms(i, sum_melted) = kg * max(-gain, 0.0_dp)
      do k = 1, sum_melted
        largest(k) = max(largest(k), abs(terms(i, k)))
      end do
    end do
    do k = 1, sum_melted
      call add_terms(n, terms(:, k), largest(k), tally%sums(:, k))
    end do
  end subroutine add_up
end module frazil_totals
