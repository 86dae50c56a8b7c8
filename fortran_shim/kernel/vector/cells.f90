! Answers for a block of cells: check each one, choose its box, and pack those of a box into full lanes.
module frazil_cells
  use frazil_checks, only: beyond, deficit, either, negative, not_seawater, only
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
  public :: equilibrate_cells, evaluate_cells

  real(dp), parameter :: ocean_deficit = OCEAN_W_MAX * 3.0e5_dp  ! J/kg: the latent heat is never less than 3e5
  real(dp), parameter :: compression = 10.0_dp                   ! J/kg of in-situ enthalpy a dbar, at most

contains

  elemental integer(i8) function not_ocean(SA, p)
    real(dp), value :: SA, p

    not_ocean = ior(beyond(SA, OCEAN_SA_MIN, OCEAN_SA_MAX), negative(OCEAN_P_MAX - p))
  end function not_ocean

  ! The mark of a box, `near` or `far`; or 0 if the cell needs none.
  elemental integer(i8) function mark_of(none, is_far, near, far)
    integer(i8), value :: none, is_far, near, far

    mark_of = iand(not(none), ior(iand(is_far, far), iand(not(is_far), near)))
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

  ! SA, CT and w are NaN in invalid cells.
  subroutine equilibrate_cells(method, SA_min, n, SA_bulk, h, p, SA, CT, w, h_ice)
    integer, intent(in) :: method, n
    real(dp), intent(in) :: SA_min, SA_bulk(n), h(n), p(n)
    real(dp), intent(out) :: SA(n), CT(n), w(n), h_ice(n)
    integer(i8) :: box(block_size), near, far, boxes_used, invalid
    real(dp) :: cold
    integer :: i

    call choose_boxes(method, near, far)
    boxes_used = 0
    do i = 1, n
      invalid = not_seawater(SA_bulk(i), h(i), p(i), SA_min)
      cold = deficit(SA_bulk(i), h(i), p(i))
      box(i) = mark_of(ior(invalid, negative(cold)), ior(not_ocean(SA_bulk(i), p(i)), negative(ocean_deficit - cold)), &
                       near, far)
      boxes_used = ior(boxes_used, box(i))
      SA(i) = either(invalid, nan, SA_bulk(i))
      CT(i) = either(invalid, nan, h(i) / cp0)
      w(i) = only(invalid, nan)
      h_ice(i) = 0
    end do
    call solve_boxes(op_frazil, n, box, boxes_used, SA_bulk, h, p, 4, SA, CT, w, h_ice)
  end subroutine equilibrate_cells

  ! Any of the functions, from its arguments to as many results as it has; all NaN in an invalid cell.
  subroutine evaluate_cells(operation, method, n, a, b, c, y1, y2, y3)
    integer, intent(in) :: operation, method, n
    real(dp), intent(in) :: a(n), b(n), c(n)
    real(dp), intent(out) :: y1(n), y2(n), y3(n)
    real(dp) :: unused(block_size)
    integer(i8) :: box(block_size)

    if (operation == op_frazil) then
      call equilibrate_cells(method, 0.0_dp, n, a, b, c, y1, y2, y3, unused)
      return
    end if
    call sort_arguments(operation, method, n, a, b, c, box)
    if (count(box(:n) == 0, kind=i8) > 0) then
      y1 = nan
      y2 = nan
      y3 = nan
    end if
    call solve_boxes(operation, n, box, iany(box(:n)), a, b, c, result_count(operation), y1, y2, y3, unused)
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
    real(dp) :: guess(block_size)
    integer(i8) :: near, far

    call choose_boxes(method, near, far)
    select case (operation)
    case (op_frazil_in_situ)
      box = mark_of(not_seawater(a, b, c, 0.0_dp), &
                    ior(not_ocean(a, c), negative(ocean_deficit - deficit(a, b - compression * c, c))), near, far)
      return
    case (op_sa_from_t, op_sa_from_ct)
      if (operation == op_sa_from_t) then
        guess(:n) = guess_SA_from_t(a, b)
      else
        guess(:n) = guess_SA_from_CT(a, b)
      end if
      ! The guess is good to 0.5 g/kg in the ocean box, and means nothing at temperatures far from it.
      box = mark_of(beyond(-a, -1.0_dp, 20.0_dp), ior(not_ocean(guess(:n) - 0.5_dp, b), beyond(-a, 0.0_dp, 6.0_dp)), &
                    near, far)
    case default
      box = mark_of(beyond(a, 0.0_dp, SA_MAX + SA_SLACK), not_ocean(a, b), near, far)
    end select
    box = iand(box, not(ior(beyond(b, P_MIN, P_MAX), beyond(c, 0.0_dp, 1.0_dp))))
  end subroutine sort_arguments

  subroutine solve_boxes(operation, n, marks, boxes_used, a, b, c, results, y1, y2, y3, y4)
    integer, intent(in) :: operation, n, results
    integer(i8), intent(in) :: marks(block_size), boxes_used
    real(dp), intent(in) :: a(n), b(n), c(n)
    real(dp), intent(inout) :: y1(n), y2(n), y3(n), y4(n)
    real(dp) :: given(lanes, 3), y(lanes, 4)
    integer :: cells(list_size), box, m, start, taken, i, l

    do box = ocean_box, published_box
      if (.not. btest(boxes_used, box)) cycle
      call list_cells(n, marks, ibset(0_i8, box), m, cells)
      do start = 0, m - 1, lanes
        taken = min(lanes, m - start)
        i = cells(start + 1)
        if (taken == lanes .and. cells(start + taken) == i + lanes - 1) then  ! side by side already
          call solve_lanes(operation, box, a(i), b(i), c(i), y1(i), y2(i), y3(i), y4(i))
          cycle
        end if
        do l = 1, lanes
          i = cells(start + min(l, taken))
          given(l, :) = [a(i), b(i), c(i)]
        end do
        call solve_lanes(operation, box, given(:, 1), given(:, 2), given(:, 3), y(:, 1), y(:, 2), y(:, 3), y(:, 4))
        do l = 1, taken
          i = cells(start + l)
          y1(i) = y(l, 1)
          if (results > 1) y2(i) = y(l, 2)
          if (results > 2) y3(i) = y(l, 3)
          if (results > 3) y4(i) = y(l, 4)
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
