! The one pass of `step` and `grow` that settles warm cells, and sums their salt and enthalpy.
module frazil_warm_pass
  use frazil_blocks, only: walk_t
  use frazil_checks, only: only, plainly_warm, within
  use frazil_constants, only: AREA_MAX, cp0
  use frazil_copies, only: has, is_direct, point_at, store
  use frazil_exact_sums, only: add_slices, add_terms, is_whole, slices_for, slices_t, spill_t, take_in
  use frazil_grid, only: point_at_input
  use frazil_job, only: at_area, at_cell_mass, at_CT, at_h_pot_bulk, at_p, at_SA, at_SA_bulk, at_w_before, at_w_Ih, dp, i8, &
                        sum_enthalpy, sum_salt, tally_t, totals_summed
  use frazil_packing, only: list_runs, list_size
  use frazil_sizes, only: block_size, masks_are_cheap
  implicit none (type, external)
  private
  public :: fields_t, warm_t, point_at_fields, settle_warm

  ! What `step` and `grow` read of some cells, where it lies or in a buffer.
  type :: fields_t
    real(dp), dimension(:), pointer, contiguous :: SA_bulk => null(), h_pot_bulk => null(), p => null()
    real(dp), dimension(:), pointer, contiguous :: w_before => null(), cell_mass => null(), area => null()
  end type fields_t

  real(dp), parameter, public :: if_absent(6) = [0, 0, 0, 0, 1, 1]

  ! Kept from block to block: a guess of the largest terms of salt and of enthalpy.
  type :: warm_t
    real(dp) :: largest(sum_salt:sum_enthalpy) = 0
  end type warm_t

  ! Of one block's plain cells.
  type :: sums_t
    type(slices_t) :: salt, enthalpy
    type(spill_t) :: spill
  end type sums_t

contains

  ! The buffer stands in for absent arrays: its columns must start as `if_absent`.
  subroutine point_at_fields(walk, wet, buffer, fields)
    type(walk_t), intent(in) :: walk
    integer(i8), intent(in) :: wet(block_size)
    real(dp), intent(inout), target :: buffer(block_size, 6)
    type(fields_t), intent(out) :: fields

    call point_at_input(walk, at_SA_bulk, wet, buffer(:, 1), fields%SA_bulk)
    call point_at_input(walk, at_h_pot_bulk, wet, buffer(:, 2), fields%h_pot_bulk)
    call point_at_input(walk, at_p, wet, buffer(:, 3), fields%p)
    call point_at_input(walk, at_w_before, wet, buffer(:, 4), fields%w_before)
    call point_at_input(walk, at_cell_mass, wet, buffer(:, 5), fields%cell_mass)
    call point_at_input(walk, at_area, wet, buffer(:, 6), fields%area)
  end subroutine point_at_fields

  ! Settles those of the wet cells that are plainly valid, warm and free of ice. `plain` selects them.
  subroutine settle_warm(walk, given, wet, plain, plain_cells, warm, tally)
    type(walk_t), intent(in) :: walk
    type(fields_t), intent(in) :: given
    integer(i8), intent(in) :: wet(block_size)
    integer(i8), intent(out) :: plain(block_size), plain_cells
    type(warm_t), intent(inout) :: warm
    type(tally_t), intent(inout) :: tally
    real(dp), parameter :: zeros(block_size) = 0
    real(dp), target :: buffer(block_size, 2)
    real(dp), pointer, contiguous :: SA(:), CT(:)
    type(sums_t) :: sums
    logical :: summed
    integer :: edges(list_size), runs, k

    call point_at(walk, at_SA, buffer(:, 1), SA, .false.)
    call point_at(walk, at_CT, buffer(:, 2), CT, .false.)
    summed = walk%how%totals == totals_summed
    sums = sums_t(slices_for(256 * warm%largest(sum_salt)), slices_for(256 * warm%largest(sum_enthalpy)), spill_t())
    if (masks_are_cheap) then
      runs = 1
      edges(:2) = [1, walk%n + 1]
    else  ! a run of wet cells is ours alone, and so can be written whole
      call list_runs(walk%n, wet, runs, edges)
      plain(:walk%n) = 0
    end if
    plain_cells = 0
    do k = 1, runs
      call in_one_loop(edges(2 * k - 1), edges(2 * k) - 1, summed, wet, given%SA_bulk, given%h_pot_bulk, given%p, &
                       given%w_before, given%cell_mass, given%area, SA, CT, plain, plain_cells, sums)
    end do
    if (summed) call add_sum(sum_salt, sums%salt, given%SA_bulk)
    if (summed) call add_sum(sum_enthalpy, sums%enthalpy, given%h_pot_bulk)
    if (.not. is_direct(walk, at_SA)) call store(walk, at_SA, SA, plain)
    if (.not. is_direct(walk, at_CT)) call store(walk, at_CT, CT, plain)
    ! A plain cell had no ice, so there is nothing to write if the host updates w_Ih in place.
    if (walk%address(at_w_Ih) /= walk%address(at_w_before) .or. .not. has(walk, at_w_before)) then
      call store(walk, at_w_Ih, zeros, plain)
    end if
  contains
    ! If the guess of the largest term was too far off, the sum is made anew.
    subroutine add_sum(which, slices, per_kg)
      integer, intent(in) :: which
      type(slices_t), intent(in) :: slices
      real(dp), intent(in) :: per_kg(walk%n)
      real(dp) :: terms(block_size)

      if (is_whole(sums%spill)) then
        call add_slices(slices, tally%sums(:, which))
      else
        terms(:walk%n) = term(plain(:walk%n), plain(:walk%n), given%cell_mass(:walk%n), given%area(:walk%n), per_kg)
        warm%largest(which) = maxval(abs(terms(:walk%n)))
        call add_terms(walk%n, terms, warm%largest(which), tally%sums(:, which))
      end if
    end subroutine add_sum
  end subroutine settle_warm

  ! The arithmetic is done while the fields are on their way from memory.
  pure subroutine in_one_loop(first, n, summed, selected, SA_bulk, h_pot_bulk, p, w_before, cell_mass, area, SA, CT, &
                              plain, plain_cells, sums)
    integer, intent(in) :: first, n
    logical, intent(in) :: summed
    integer(i8), intent(in) :: selected(n)
    real(dp), dimension(n), intent(in) :: SA_bulk, h_pot_bulk, p, w_before, cell_mass, area
    real(dp), dimension(n), intent(inout) :: SA, CT
    integer(i8), intent(inout) :: plain(n), plain_cells
    type(sums_t), intent(inout) :: sums
    type(sums_t) :: own  ! local, so that it stays in registers
    integer(i8) :: cells, wet
    integer :: i

    own = sums
    cells = 0
    if (summed) then
      !GCC$ ivdep
      do i = first, n
        wet = merge(selected(i), -1_i8, masks_are_cheap)
        plain(i) = is_plain(wet, SA_bulk(i), h_pot_bulk(i), p(i), w_before(i), cell_mass(i), area(i))
        cells = cells - plain(i)
        call take_in(own%salt, own%spill, term(wet, plain(i), cell_mass(i), area(i), SA_bulk(i)))
        call take_in(own%enthalpy, own%spill, term(wet, plain(i), cell_mass(i), area(i), h_pot_bulk(i)))
        call pass_through(plain(i), SA_bulk(i), only(wet, h_pot_bulk(i)) / cp0, SA(i), CT(i))
      end do
    else
      !GCC$ ivdep
      do i = first, n
        wet = merge(selected(i), -1_i8, masks_are_cheap)
        plain(i) = is_plain(wet, SA_bulk(i), h_pot_bulk(i), p(i), w_before(i), cell_mass(i), area(i))
        cells = cells - plain(i)
        call pass_through(plain(i), SA_bulk(i), only(wet, h_pot_bulk(i)) / cp0, SA(i), CT(i))
      end do
    end if
    sums = own
    plain_cells = plain_cells + cells
  end subroutine in_one_loop

  pure subroutine pass_through(plain, salinity, temperature, SA, CT)
    integer(i8), value :: plain
    real(dp), value :: salinity, temperature
    real(dp), intent(inout) :: SA, CT

    if (masks_are_cheap .and. plain == 0) return
    SA = merge(salinity, SA, plain /= 0)
    CT = merge(temperature, CT, plain /= 0)
  end subroutine pass_through

  ! A selector.
  elemental integer(i8) function is_plain(wet, SA_bulk, h_pot_bulk, p, w_before, cell_mass, area)
    integer(i8), value :: wet
    real(dp), value :: SA_bulk, h_pot_bulk, p, w_before, cell_mass, area

    is_plain = plainly_warm(within(within(wet, w_before, 0.0_dp), area, AREA_MAX), only(wet, SA_bulk), &
                            only(wet, h_pot_bulk), only(wet, p), cell_mass)
  end function is_plain

  ! Of a plain cell, or 0. The product need not wait for the verdict, which then keeps it from being fused with a sum.
  elemental real(dp) function term(wet, plain, cell_mass, area, per_kg)
    integer(i8), value :: wet, plain
    real(dp), value :: cell_mass, area, per_kg

    term = only(plain, (only(wet, cell_mass) * only(wet, area)) * only(wet, per_kg))
  end function term
end module frazil_warm_pass
