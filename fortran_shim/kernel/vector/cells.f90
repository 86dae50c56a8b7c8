! Answers for a block of cells: check each one, choose its box, and pack those of a box into full lanes.
module frazil_cells
  use frazil_checks, only: deficit, if_seawater, if_within
  use frazil_constants, only: cp0, OCEAN_P_MAX, OCEAN_SA_MAX, OCEAN_SA_MIN, OCEAN_W_MAX, P_MAX, P_MIN, SA_MAX, &
                              SA_SLACK
  use frazil_equilibrium, only: equilibrate_in_situ, equilibrate_potential
  use frazil_first_guess, only: guess_SA_from_CT, guess_SA_from_t
  use frazil_freezing, only: forward, invert
  use frazil_job, only: dp, i8, method_poly, op_ct_slopes, op_frazil, op_frazil_in_situ, &
                        op_h_ice_slopes, op_sa_from_ct, op_sa_from_t, op_t, op_t_slopes
  use frazil_lists, only: list_cells, list_size
  use frazil_sizes, only: block_size, lanes, nan
  use frazil_tables, only: ct_sa_surface, ct_surface, h_ice_sa_surface, h_ice_surface, ocean_box, published_box, &
                           t_sa_surface, t_surface, wide_box
  implicit none (type, external)
  private
  public :: equilibrate_cells, evaluate_cells, result_count

  real(dp), parameter :: ocean_deficit = OCEAN_W_MAX * 3.0e5_dp  ! J/kg: the latent heat is never less than 3e5
  real(dp), parameter :: compression = 10.0_dp                   ! J/kg of in-situ enthalpy a dbar, at most

contains

  elemental real(dp) function if_ocean(SA, p)
    real(dp), value :: SA, p

    if_ocean = if_within(merge(1.0_dp, 0.0_dp, p <= OCEAN_P_MAX), SA, OCEAN_SA_MIN, OCEAN_SA_MAX)
  end function if_ocean

  ! The mark of a box: `near` if the flag `ocean` is set and `far` if not, or 0 unless the cell is `wanted`.
  elemental integer(i8) function mark_of(wanted, ocean, near, far)
    real(dp), value :: wanted, ocean
    integer(i8), value :: near, far

    mark_of = merge(merge(near, far, ocean > 0), 0_i8, wanted > 0)
  end function mark_of

  pure integer function result_count(operation)
    integer, intent(in) :: operation

    select case (operation)
    case (op_frazil, op_frazil_in_situ)
      result_count = 3
    case (op_t_slopes, op_ct_slopes, op_h_ice_slopes)
      result_count = 2
    case default
      result_count = 1
    end select
  end function result_count

  ! From the columns (SA_bulk, h_pot_bulk, p) to (SA, CT, w_Ih), and h_ice too if there are four results.
  ! w_Ih is NaN in cells that are invalid.
  subroutine equilibrate_cells(method, SA_min, n, given, results, answer)
    integer, intent(in) :: method, n, results
    real(dp), intent(in) :: SA_min
    real(dp), intent(in) :: given(block_size, 3)
    real(dp), intent(out) :: answer(block_size, 4)
    integer(i8) :: box(block_size), near, far, boxes_used
    real(dp) :: SA, h, p, cold, valid, ocean
    integer :: i

    call choose_boxes(method, near, far)
    boxes_used = 0
    do i = 1, n
      SA = given(i, 1)
      h = given(i, 2)
      p = given(i, 3)
      valid = if_seawater(1.0_dp, SA, h, p, SA_min)
      cold = deficit(SA, h, p)
      ocean = if_ocean(SA, p)
      box(i) = mark_of(merge(valid, 0.0_dp, cold > 0), merge(ocean, 0.0_dp, cold <= ocean_deficit), near, far)
      boxes_used = ior(boxes_used, box(i))
      answer(i, 1) = SA
      answer(i, 2) = h / cp0
      answer(i, 3) = merge(0.0_dp, nan, valid > 0)
    end do
    if (results == 4) answer(:n, 4) = 0
    call solve_boxes(op_frazil, n, box, boxes_used, given, results, answer)
  end subroutine equilibrate_cells

  ! Any of the functions, from its arguments to its results; all NaN in an invalid cell.
  subroutine evaluate_cells(operation, method, n, given, answer)
    integer, intent(in) :: operation, method, n
    real(dp), intent(in) :: given(block_size, 3)
    real(dp), intent(out) :: answer(block_size, 4)
    integer(i8) :: box(block_size)

    if (operation == op_frazil) then
      call equilibrate_cells(method, 0.0_dp, n, given, 3, answer)
    else
      call sort_arguments(operation, method, n, given(:, 1), given(:, 2), given(:, 3), box)
      if (count(box(:n) == 0) > 0) answer(:n, :3) = nan
      call solve_boxes(operation, n, box, iany(box(:n)), given, result_count(operation), answer)
    end if
    if (result_count(operation) < 3) return
    answer(:n, 1) = merge(answer(:n, 1), nan, answer(:n, 3) >= 0)
    answer(:n, 2) = merge(answer(:n, 2), nan, answer(:n, 3) >= 0)
  end subroutine evaluate_cells

  ! Boxes are marked by a bit each, and a cell that needs none by 0.
  pure subroutine choose_boxes(method, near, far)
    integer, intent(in) :: method
    integer(i8), intent(out) :: near, far

    near = ibset(0_i8, merge(published_box, ocean_box, method == method_poly))
    far = ibset(0_i8, merge(published_box, wide_box, method == method_poly))
  end subroutine choose_boxes

  subroutine sort_arguments(operation, method, n, a, b, c, box)
    integer, intent(in) :: operation, method, n
    real(dp), intent(in) :: a(n), b(n), c(n)
    integer(i8), intent(out) :: box(n)
    real(dp) :: valid(block_size), ocean(block_size)
    integer(i8) :: near, far

    select case (operation)
    case (op_frazil_in_situ)
      valid(:n) = if_seawater(1.0_dp, a, b, c, 0.0_dp)
      ocean(:n) = if_within(if_ocean(a, c), deficit(a, b - compression * c, c), -huge(a), ocean_deficit)
    case (op_sa_from_t, op_sa_from_ct)
      if (operation == op_sa_from_t) then
        ocean(:n) = guess_SA_from_t(a, b)
      else
        ocean(:n) = guess_SA_from_CT(a, b)
      end if
      ! The guess is good to 0.5 g/kg in the ocean box, and means nothing at temperatures far from it.
      ocean(:n) = if_within(if_ocean(ocean(:n) - 0.5_dp, b), a, -6.0_dp, 0.0_dp)
      valid(:n) = if_within(if_within(if_within(1.0_dp, a, -20.0_dp, 1.0_dp), b, P_MIN, P_MAX), c, 0.0_dp, 1.0_dp)
    case default
      ocean(:n) = if_ocean(a, b)
      valid(:n) = if_within(if_within(if_within(1.0_dp, a, 0.0_dp, SA_MAX + SA_SLACK), b, P_MIN, P_MAX), c, 0.0_dp, 1.0_dp)
    end select
    call choose_boxes(method, near, far)
    box = mark_of(valid(:n), ocean(:n), near, far)
  end subroutine sort_arguments

  subroutine solve_boxes(operation, n, marks, boxes_used, given, results, answer)
    integer, intent(in) :: operation, n, results
    integer(i8), intent(in) :: marks(block_size), boxes_used
    real(dp), intent(in) :: given(block_size, 3)
    real(dp), intent(inout) :: answer(block_size, 4)
    real(dp) :: a(lanes, 3), y(lanes, 4)
    integer :: cells(list_size), box, m, start, taken, first, l, k

    do box = ocean_box, published_box
      if (.not. btest(boxes_used, box)) cycle
      call list_cells(n, marks, ibset(0_i8, box), m, cells)
      do start = 0, m - 1, lanes
        taken = min(lanes, m - start)
        first = cells(start + 1)
        if (taken == lanes .and. cells(start + taken) == first + lanes - 1) then  ! side by side already
          call solve_lanes(operation, box, given(first, 1), given(first, 2), given(first, 3), &
                           answer(first, 1), answer(first, 2), answer(first, 3), answer(first, 4))
          cycle
        end if
        do l = 1, lanes
          a(l, :) = given(cells(start + min(l, taken)), :)
        end do
        call solve_lanes(operation, box, a(:, 1), a(:, 2), a(:, 3), y(:, 1), y(:, 2), y(:, 3), y(:, 4))
        do k = 1, results
          do l = 1, taken
            answer(cells(start + l), k) = y(l, k)
          end do
        end do
      end do
    end do
  end subroutine solve_boxes

  subroutine solve_lanes(operation, box, a, b, c, y1, y2, y3, y4)
    integer, intent(in) :: operation, box
    real(dp), intent(in) :: a(lanes), b(lanes), c(lanes)
    real(dp), intent(inout) :: y1(lanes), y2(lanes), y3(lanes), y4(lanes)
    integer, parameter :: surface(op_t:op_sa_from_ct) = [t_surface, t_sa_surface, ct_surface, ct_sa_surface, &
                                                         h_ice_surface, h_ice_sa_surface, t_surface, ct_surface]

    select case (operation)
    case (op_frazil)
      call equilibrate_potential(box, a, b, c, y1, y2, y3, y4)
    case (op_frazil_in_situ)
      call equilibrate_in_situ(box, a, b, c, y1, y2, y3)
    case (op_sa_from_t, op_sa_from_ct)
      call invert(box, surface(operation), a, b, c, y1)
    case default
      call forward(box, surface(operation), result_count(operation) == 2, a, b, c, y1, y2)
    end select
  end subroutine solve_lanes
end module frazil_cells
