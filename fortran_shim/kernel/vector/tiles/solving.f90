! Answers for a block of cells: check each one, choose its box, and pack those of a box into full lanes.
module frazil_solving
  use frazil_boxes, only: equilibrium_mark, in_situ_mark, mark_of, not_ocean
  use frazil_checks, only: beyond, either, not_seawater, only, spoil
  use frazil_constants, only: cp0, P_MAX, P_MIN, SA_MAX, SA_SLACK, SSO
  use frazil_copies, only: span_t
  use frazil_equilibrium, only: phases_t, solve
  use frazil_first_guess, only: guess_SA_from_CT, guess_SA_from_t
  use frazil_freezing, only: forward, invert
  use frazil_in_situ, only: equilibrate_in_situ
  use frazil_job, only: dp, i8, op_bulk_density, op_CT_freezing, op_CT_freezing_first_derivatives, &
                        op_pot_enthalpy_ice_freezing, op_properties, op_properties_potential, op_SA_freezing_from_CT, &
                        op_SA_freezing_from_t, op_t_freezing, op_t_freezing_first_derivatives
  use frazil_packing, only: list_cells, list_size, pick
  use frazil_sizes, only: block_size, lanes
  use frazil_tables, only: ct_sa_surface, ct_surface, h_ice_sa_surface, h_ice_surface, ocean_box, published_box, &
                           t_sa_surface, t_surface, volume_ice_surface
  implicit none (type, external)
  private
  public :: equilibrate_cells, evaluate_cells, freezing_values

  integer(i8), parameter, public :: every_cell(block_size) = -1  ! a selector

contains

  ! SA, CT and w_Ih are NaN in invalid cells, and in those that are not `wanted`, which may hold anything.
  subroutine equilibrate_cells(method, SA_min, n, wanted, SA_bulk, h_pot_bulk, p, SA, CT, w_Ih, h_ice)
    integer(i8), value :: method
    real(dp), value :: SA_min
    integer, intent(in) :: n
    integer(i8), intent(in) :: wanted(n)
    real(dp), dimension(n), intent(in), target :: SA_bulk, h_pot_bulk, p  ! g/kg; J/kg; dbar
    real(dp), dimension(n), intent(out), target :: SA, CT, w_Ih, h_ice    ! g/kg; degC; 1; J/kg
    integer(i8) :: marks(block_size), boxes_used
    logical :: all_marked

    call mark_cold(method, SA_min, n, wanted, SA_bulk, h_pot_bulk, p, marks, boxes_used, all_marked)
    if (.not. all_marked) call pass_warm(n, marks, SA_bulk, h_pot_bulk, SA, CT, w_Ih, h_ice)
    call solve_boxes(op_properties_potential, n, marks, boxes_used, [span_t(SA_bulk), span_t(h_pot_bulk), span_t(p)], &
                     [span_t(SA), span_t(CT), span_t(w_Ih), span_t(h_ice)])
  end subroutine equilibrate_cells

  ! A cell that may be cold gets the mark of its box, a warm one 0, and any other -1.
  pure subroutine mark_cold(method, SA_min, n, wanted, SA_bulk, h_pot_bulk, p, marks, boxes_used, all_marked)
    integer(i8), value :: method
    real(dp), value :: SA_min
    integer, intent(in) :: n
    integer(i8), intent(in) :: wanted(n)
    real(dp), dimension(n), intent(in) :: SA_bulk, h_pot_bulk, p
    integer(i8), intent(out) :: marks(n), boxes_used
    logical, intent(out) :: all_marked
    integer(i8) :: none, mark, boxes, unmarked
    integer :: i

    boxes = 0
    unmarked = 0
    do i = 1, n
      none = ior(not(wanted(i)), not_seawater(SA_bulk(i), h_pot_bulk(i), p(i), SA_min))
      mark = equilibrium_mark(none, only(not(none), SA_bulk(i)), only(not(none), h_pot_bulk(i)), only(not(none), p(i)), &
                              method)
      boxes = ior(boxes, mark)
      unmarked = ior(unmarked, mark - 1)
      marks(i) = ior(mark, none)
    end do
    boxes_used = boxes
    all_marked = unmarked >= 0
  end subroutine mark_cold

  ! Gives every cell the answer of warm water, or NaN.
  pure subroutine pass_warm(n, marks, SA_bulk, h_pot_bulk, SA, CT, w_Ih, h_ice)
    integer, intent(in) :: n
    integer(i8), intent(in) :: marks(n)
    real(dp), dimension(n), intent(in) :: SA_bulk, h_pot_bulk
    real(dp), dimension(n), intent(out) :: SA, CT, w_Ih, h_ice
    integer(i8) :: none
    integer :: i

    do i = 1, n
      none = shifta(marks(i), 63)
      SA(i) = spoil(none, SA_bulk(i))
      CT(i) = spoil(none, only(not(none), h_pot_bulk(i)) / cp0)
      w_Ih(i) = spoil(none, 0.0_dp)
      h_ice(i) = 0
    end do
  end subroutine pass_warm

  ! Any of the functions, from its three arguments to as many results as it has; all NaN in an invalid cell.
  subroutine evaluate_cells(operation, method, n, given, results)
    integer, intent(in) :: operation, n
    integer(i8), intent(in) :: method
    type(span_t), intent(in) :: given(3), results(:)
    real(dp) :: h_ice(block_size)
    integer(i8) :: marks(block_size)
    integer :: k

    select case (operation)
    case (op_properties_potential)
      call equilibrate_cells(method, 0.0_dp, n, every_cell, given(1)%at, given(2)%at, given(3)%at, &
                             results(1)%at, results(2)%at, results(3)%at, h_ice)
      return
    case (op_properties)
      marks(:n) = in_situ_mark(given(1)%at(:n), given(2)%at(:n), given(3)%at(:n))
    case default
      call mark_freezing(operation, method, n, given(1)%at, given(2)%at, given(3)%at, marks)
    end select
    if (count(marks(:n) == 0, kind=i8) > 0) then
      do k = 1, size(results)
        results(k)%at(:n) = spoil(merge(-1_i8, 0_i8, marks(:n) == 0), results(k)%at(:n))
      end do
    end if
    call solve_boxes(operation, n, marks, iany(marks(:n)), given, results)
  end subroutine evaluate_cells

  ! A function of air-free seawater, at the nearest freezing point in TEOS-10's range. Where it is not `wanted`, the
  ! arguments may hold anything, and the value is of no use.
  subroutine freezing_values(operation, method, n, wanted, SA, p, values)
    integer, intent(in) :: operation, n
    integer(i8), intent(in) :: method, wanted(n)
    real(dp), intent(in) :: SA(n), p(n)
    real(dp), intent(inout), target :: values(n)
    real(dp), dimension(block_size), target :: SA_known, p_known, air

    SA_known(:n) = min(max(either(wanted, SA, SSO), 0.0_dp), SA_MAX)
    p_known(:n) = min(only(wanted, p), P_MAX)
    air(:n) = 0
    call evaluate_cells(operation, method, n, [span_t(SA_known), span_t(p_known), span_t(air)], [span_t(values)])
  end subroutine freezing_values

  pure subroutine mark_freezing(operation, method, n, SA_or_temperature, p, air, marks)
    integer, intent(in) :: operation, n
    integer(i8), value :: method
    real(dp), intent(in) :: SA_or_temperature(n), p(n), air(n)
    integer(i8), intent(out) :: marks(n)
    real(dp) :: guess(block_size)

    associate (SA => SA_or_temperature, temperature => SA_or_temperature)
      if (operation == op_SA_freezing_from_t .or. operation == op_SA_freezing_from_CT) then
        if (operation == op_SA_freezing_from_t) guess(:n) = guess_SA_from_t(temperature, p)
        if (operation == op_SA_freezing_from_CT) guess(:n) = guess_SA_from_CT(temperature, p)
        ! The guess is good to 0.5 g/kg in the ocean box, and means nothing at temperatures far from it.
        marks = mark_of(beyond(temperature, -20.0_dp, 1.0_dp), &
                        ior(not_ocean(guess(:n) - 0.5_dp, p), beyond(temperature, -6.0_dp, 0.0_dp)), method)
      else
        marks = mark_of(beyond(SA, 0.0_dp, SA_MAX + SA_SLACK), not_ocean(SA, p), method)
      end if
    end associate
    marks = iand(marks, not(ior(beyond(p, P_MIN, P_MAX), beyond(air, 0.0_dp, 1.0_dp))))
  end subroutine mark_freezing

  subroutine solve_boxes(operation, n, marks, boxes_used, given, results)
    integer, intent(in) :: operation, n
    integer(i8), intent(in) :: marks(block_size), boxes_used
    type(span_t), intent(in) :: given(3), results(:)
    real(dp), target :: packed(lanes, 7)
    type(span_t) :: in_lanes(7)
    integer :: cells(list_size), box, m, start, taken, k

    do k = 1, size(in_lanes)
      in_lanes(k)%at => packed(:, k)
    end do
    do box = ocean_box, published_box
      if (.not. btest(boxes_used, box)) cycle
      call list_cells(n, marks, ibset(0_i8, box), m, cells)
      do start = 1, m, lanes
        taken = min(lanes, m - start + 1)
        if (cells(start + taken - 1) == cells(start) + lanes - 1 .and. taken == lanes) then  ! side by side already
          call solve_lanes(operation, box, given, results, cells(start))
          cycle
        end if
        do k = 1, 3
          call pick(taken, cells(start), n, given(k)%at, packed(:, k))
          packed(taken + 1:, k) = packed(taken, k)  ! spare lanes repeat the last cell
        end do
        call solve_lanes(operation, box, in_lanes(:3), in_lanes(4:3 + size(results)), 1)
        do k = 1, size(results)
          results(k)%at(cells(start:start + taken - 1)) = packed(:taken, 3 + k)
        end do
      end do
    end do
  end subroutine solve_boxes

  ! On the cells from `first` on.
  subroutine solve_lanes(operation, box, arguments, answers, first)
    integer, intent(in) :: operation, box, first
    type(span_t), intent(in) :: arguments(3), answers(:)
    type(span_t) :: given(3), results(4)
    integer :: k

    do k = 1, size(given)
      given(k)%at => arguments(k)%at(first:)
    end do
    do k = 1, size(answers)
      results(k)%at => answers(k)%at(first:)
    end do
    select case (operation)
    case (op_properties_potential)
      call solve(phases_t(box, ct_surface, h_ice_surface, cp0), SA_bulk=given(1)%at, h_bulk=given(2)%at, p=given(3)%at, &
                 SA=results(1)%at, sea=results(2)%at, w_Ih=results(3)%at, h_ice=results(4)%at)
    case (op_properties)
      call equilibrate_in_situ(box, SA_bulk=given(1)%at, h_bulk=given(2)%at, p=given(3)%at, &
                               SA=results(1)%at, CT=results(2)%at, w_Ih=results(3)%at)
    case (op_SA_freezing_from_t, op_SA_freezing_from_CT)
      call invert(box, surface_of(operation), temperature=given(1)%at, p=given(2)%at, air=given(3)%at, SA=results(1)%at)
    case default
      call forward(box, surface_of(operation), SA=given(1)%at, p=given(2)%at, air=given(3)%at, value=results(1)%at, &
                   next_value=results(2)%at)  ! absent unless there are two slopes
    end select
  end subroutine solve_lanes

  pure integer function surface_of(operation)
    integer, intent(in) :: operation

    select case (operation)
    case (op_t_freezing, op_SA_freezing_from_t)
      surface_of = t_surface
    case (op_CT_freezing, op_SA_freezing_from_CT)
      surface_of = ct_surface
    case (op_pot_enthalpy_ice_freezing)
      surface_of = h_ice_surface
    case (op_bulk_density)
      surface_of = volume_ice_surface
    case (op_t_freezing_first_derivatives)
      surface_of = t_sa_surface
    case (op_CT_freezing_first_derivatives)
      surface_of = ct_sa_surface
    case default
      surface_of = h_ice_sa_surface
    end select
  end function surface_of
end module frazil_solving
