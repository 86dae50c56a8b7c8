! Once a request has its arrays: cuts off the halos, numbers the levels, and checks that the host's terms suffice.
module frazil_tile
  use, intrinsic :: iso_c_binding, only: c_loc
  use frazil_causes, only: bulk_needs_teos10, depth_needs_more, levels_reversed
  use frazil_elements, only: number_at
  use frazil_job, only: at_first_level, at_last_level, at_latitude, at_level, dp, field_rank, frazil_success, i8, &
                        layers_thickness, no_element, op_export, op_grow, op_grow_and_rise, pressure_depth, &
                        pressure_height, real32_element, real64_element, salinity_absolute, temperature_conservative, view_t
  use frazil_requests, only: hosts_index, listed, refuse, request_t, value_at
  use frazil_settings, only: is_finite, require_growth
  implicit none (type, external)
  private
  public :: lay_tile

contains

  subroutine lay_tile(request, halo, origin)
    type(request_t), intent(inout), target :: request
    type(view_t), intent(in) :: halo
    integer, intent(in) :: origin  ! the index of the first level
    logical :: has_levels

    associate (how => request%job%how, element => request%job%element)
      if (how%operation /= op_export .and. (how%temperature /= temperature_conservative &
                                            .or. how%salinity /= salinity_absolute)) then
        call refuse(request, "this routine " // bulk_needs_teos10)
      end if
      if (how%layers == layers_thickness .and. .not. how%density > 0) then
        call refuse(request, "layers of a thickness need host%density, in kg/m3.")
      end if
      if (any(how%pressure == [pressure_depth, pressure_height]) .and. .not. how%density > 0 &
          .and. element(at_latitude) == no_element) call refuse(request, depth_needs_more // " pass latitude.")
      has_levels = any(element([at_first_level, at_last_level]) /= no_element)
      if (has_levels .and. how%axes == 1) how%vertical_axis = 1
      if (has_levels .and. how%vertical_axis == 0) call refuse(request, "first_level and last_level need vertical_axis.")
    end associate
    if (any(request%job%how%operation == [op_grow, op_grow_and_rise])) call require_growth(request)
    if (request%status /= frazil_success) return
    if (has_levels) call number_levels(request, origin)
    if (halo%element /= no_element) call cut_halo(request, halo)
    if (has_levels .and. request%status == frazil_success) call check_levels(request, origin)
  end subroutine lay_tile

  subroutine number_levels(request, origin)
    type(request_t), intent(inout), target :: request
    integer, intent(in) :: origin
    integer :: k

    associate (job => request%job, vertical => request%job%how%vertical_axis)
      allocate (request%levels(0:job%how%extent(vertical)))
      request%levels(:) = [(real(origin + k, dp), k = 0, ubound(request%levels, 1))]
      job%address(at_level) = transfer(c_loc(request%levels(0)), 0_i8)
      job%element(at_level) = real64_element
      job%stride(vertical, at_level) = 8
    end associate
  end subroutine number_levels

  ! A width for each axis; or a low and a high one for each, as a list or in the shape (2, rank).
  subroutine cut_halo(request, halo)
    type(request_t), intent(inout) :: request
    type(view_t), intent(in) :: halo
    integer(i8) :: widths(2, field_rank), ends, offset
    integer :: axis, side

    associate (job => request%job, rank => request%job%how%axes)
      ends = merge(2, 1, product(halo%extent(:min(halo%rank, 2_i8))) == 2 * rank)
      widths = -1
      if (halo%element > real32_element .and. halo%address /= 0 .and. ((halo%rank == 1 .and. halo%extent(1) == ends * rank) &
          .or. (halo%rank == 2 .and. all(halo%extent(:2) == [2_i8, rank])))) then
        do axis = 1, int(rank)
          do side = 0, 1
            offset = (ends - 1) * side * halo%stride(1) + (axis - 1) * merge(halo%stride(2), ends * halo%stride(1), &
                                                                             halo%rank == 2)
            widths(1 + side, axis) = nint(number_at(halo%address + offset, halo%element), i8)
          end do
        end do
      end if
      if (any(widths(:, :rank) < 0)) then
        call refuse(request, "halo must have an integer width of 0 or more for each axis, as in [2, 2, 0], or a low and a " &
                    // "high one for each.")
      else if (all(job%how%extent > 0) .and. any(sum(widths(:, :rank), 1) > job%how%extent(:rank))) then
        call refuse(request, "the halos are wider than the fields " // trim(listed(job%how%extent(:rank))) &
                    // ". Pass the fields with halos.")
      else
        request%low(:rank) = widths(1, :rank)
        job%how%extent(:rank) = max(job%how%extent(:rank) - sum(widths(:, :rank), 1), 0_i8)
        do axis = 1, int(rank)
          job%address(:) = job%address + widths(1, axis) * job%stride(axis, :)
        end do
      end if
    end associate
  end subroutine cut_halo

  ! An index beyond the axis shows that the host counts from elsewhere. A column whose last level comes before its first,
  ! or before the axis, is land.
  subroutine check_levels(request, origin)
    type(request_t), intent(inout) :: request
    integer, intent(in) :: origin
    integer(i8) :: extent(field_rank), at(field_rank), column, axis
    real(dp) :: first, last, highest
    logical :: any_wet, any_reversed

    extent = request%job%how%extent(:field_rank)
    if (any(extent == 0)) return
    extent(request%job%how%vertical_axis) = 1
    highest = request%levels(ubound(request%levels, 1) - 1)
    any_wet = .false.
    any_reversed = .false.
    at = [-1, 0, 0, 0]
    do column = 1, product(extent)
      at(1) = at(1) + 1
      do axis = 1, field_rank - 1
        if (at(axis) == extent(axis)) at(axis:axis + 1) = [0_i8, at(axis + 1) + 1]
      end do
      first = level(at_first_level, real(origin, dp))
      last = level(at_last_level, highest)
      if (.not. (is_finite(first) .and. is_finite(last)) .or. last < origin) cycle
      any_reversed = any_reversed .or. (first > last + 1 .and. first <= highest)
      if (last < first) cycle
      any_wet = .true.
      if (first >= origin .and. last <= highest) cycle
      call refuse(request, "first_level and last_level are indices from " // achar(iachar("0") + origin) &
                  // ", but the column at " // trim(hosts_index(request, at)) // " has " &
                  // trim(listed(nint([first, last], i8))) // ", beyond the vertical axis.")
      return
    end do
    if (any_reversed .and. .not. any_wet .and. request%job%how%top /= 0) call refuse(request, levels_reversed)
  contains
    real(dp) function level(slot, if_absent)
      integer, intent(in) :: slot
      real(dp), intent(in) :: if_absent

      level = if_absent
      if (request%job%element(slot) /= no_element) level = value_at(request, slot, at)
    end function level
  end subroutine check_levels
end module frazil_tile
