! Phase two on a host's tile: wet cells only, with counts and exact totals.
module frazil_step
  use frazil_blocks, only: begin_walk, load, next_block, note_invalid, store, walk_t
  use frazil_cells, only: equilibrate_cells, list_cells
  use frazil_constants, only: AREA_MAX, CELL_MASS_MAX, SA_BULK_MIN, W_IN_MAX, W_IN_MIN
  use frazil_job, only: at_area, at_mask, at_mass, at_sa, at_sa_out, at_w_in, dp, i8, job_t, no_element, &
                        sum_enthalpy, sum_frozen, sum_ice, sum_melted, sum_salt, tally_t
  use frazil_sizes, only: block_size
  use frazil_sums, only: add_products
  implicit none (type, external)
  private
  public :: step

contains

  subroutine step(job, tally)
    type(job_t), intent(in) :: job
    type(tally_t), intent(inout) :: tally
    real(dp), dimension(block_size) :: wet, valid, w_in, mass, area
    real(dp) :: given(block_size, 3), answer(block_size, 4)
    integer(i8) :: icy(block_size), wet_cells, valid_cells, negative_cells
    type(walk_t) :: walk
    logical :: good
    integer :: i, k

    call begin_walk(job, at_sa, block_size, walk)
    do while (next_block(walk))
      call load(walk, at_mask, 0_i8, 1.0_dp, wet)
      wet_cells = count(abs(wet(:walk%n)) > 0, kind=i8)
      if (wet_cells == 0) cycle
      do k = 1, 3
        call load(walk, at_sa + k - 1, 0_i8, 0.0_dp, given(:, k))
      end do
      call load(walk, at_w_in, 0_i8, 0.0_dp, w_in)
      call load(walk, at_mass, 0_i8, 1.0_dp, mass)
      call load(walk, at_area, 0_i8, 1.0_dp, area)
      do i = 1, walk%n
        good = abs(wet(i)) > 0 .and. w_in(i) >= W_IN_MIN .and. w_in(i) <= W_IN_MAX &
               .and. mass(i) >= 0 .and. mass(i) <= CELL_MASS_MAX .and. area(i) >= 0 .and. area(i) <= AREA_MAX
        valid(i) = merge(1.0_dp, 0.0_dp, good)
      end do

      call equilibrate_cells(int(job%method), SA_BULK_MIN, walk%n, valid, given, 3, answer)

      valid_cells = 0
      negative_cells = 0
      do i = 1, walk%n
        good = answer(i, 3) >= 0
        valid(i) = merge(1.0_dp, 0.0_dp, good)
        mass(i) = merge(mass(i), 0.0_dp, good) * merge(area(i), 0.0_dp, good)
        icy(i) = merge(1_i8, 0_i8, good .and. (answer(i, 3) > 0 .or. abs(w_in(i)) > 0))
        valid_cells = valid_cells + merge(1_i8, 0_i8, good)
        negative_cells = negative_cells + merge(1_i8, 0_i8, good .and. given(i, 1) < 0)
      end do
      do k = 1, 3
        call store(walk, at_sa_out + k - 1, 0_i8, answer(:, k), valid, valid_cells == walk%n)
      end do

      tally%wet_cells = tally%wet_cells + wet_cells
      tally%negative_salinity_cells = tally%negative_salinity_cells + negative_cells
      if (valid_cells < wet_cells) call note_invalid(job, walk, wet, valid, tally)
      if (walk%element(at_w_in) == no_element) then
        tally%ice_cells = tally%ice_cells + sum(icy(:walk%n))
      else
        call add_products(walk%n, mass, given(:, 1), tally%sums(:, sum_salt))
        call add_products(walk%n, mass, given(:, 2), tally%sums(:, sum_enthalpy))
        call sum_the_ice(walk%n, icy, mass, w_in, answer(:, 3), tally)
      end if
    end do
  end subroutine step

  ! Most cells hold no ice, before or after: pack the others.
  subroutine sum_the_ice(n, icy, mass, before, after, tally)
    integer, intent(in) :: n
    integer(i8), intent(in) :: icy(block_size)
    real(dp), intent(in) :: mass(block_size), before(block_size), after(block_size)
    type(tally_t), intent(inout) :: tally
    real(dp), dimension(block_size) :: weight, w, frozen, melted
    integer :: cells(block_size), m, i

    call list_cells(n, icy, 1_i8, m, cells)
    if (m == 0) return
    do i = 1, m
      weight(i) = mass(cells(i))
      w(i) = after(cells(i))
      frozen(i) = max(w(i) - before(cells(i)), 0.0_dp)
      melted(i) = max(before(cells(i)) - w(i), 0.0_dp)
    end do
    tally%ice_cells = tally%ice_cells + count(w(:m) > 0)
    call add_products(m, weight, w, tally%sums(:, sum_ice))
    call add_products(m, weight, frozen, tally%sums(:, sum_frozen))
    call add_products(m, weight, melted, tally%sums(:, sum_melted))
  end subroutine sum_the_ice
end module frazil_step
