! A host's grid, in TEOS-10's terms: which places hold water, their pressure in dbar, and their mass in kg/m2.
module frazil_grid
  use frazil_blocks, only: note_each, walk_t
  use frazil_checks, only: beyond, either, negative, only, thick
  use frazil_constants, only: GRAVITY, ORDER_SLACK, P_MAX, P_MIN, Pa_per_dbar
  use frazil_copies, only: gather, has, load, point_at, select_nonzero
  use frazil_host_variables, only: pressure_at
  use frazil_job, only: at_cell_mass, at_first_level, at_last_level, at_latitude, at_level, at_mask, at_p, dp, &
                        fault_upside_down, how_t, i8, layers_thickness, pressure_dbar, pressure_height, pressure_Pa, tally_t
  use frazil_sizes, only: block_size
  implicit none (type, external)
  private
  public :: find_wet, point_at_input, read_input, gather_input, check_order

contains

  subroutine find_wet(walk, wet, wet_cells)
    type(walk_t), intent(in) :: walk
    integer(i8), intent(out) :: wet(block_size), wet_cells  ! a selector, and its count

    if (has(walk, at_mask)) then
      call select_nonzero(walk, at_mask, wet, wet_cells)
    else
      wet(:walk%n) = walk%inside(:walk%n)
      wet_cells = walk%length * walk%rows
    end if
    if (.not. has(walk, at_level)) return
    if (has(walk, at_first_level)) call keep_within(walk, at_first_level, 1.0_dp, wet)
    if (has(walk, at_last_level)) call keep_within(walk, at_last_level, -1.0_dp, wet)
    wet_cells = -sum(wet(:walk%n))
  end subroutine find_wet

  ! Keeps the levels from a column's bound on, in one direction.
  subroutine keep_within(walk, slot, direction, wet)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot
    real(dp), value :: direction
    integer(i8), intent(inout) :: wet(walk%n)
    real(dp) :: level(block_size), bound(block_size)
    integer :: i

    call load(walk, at_level, level)
    call load(walk, slot, bound)
    do i = 1, walk%n
      wet(i) = iand(wet(i), not(beyond(bound(i), -huge(direction), huge(direction))))
      wet(i) = iand(wet(i), not(negative(direction * (only(wet(i), level(i)) - only(wet(i), bound(i))) + 0.25_dp)))
    end do
  end subroutine keep_within

  pure logical function is_converted(walk, slot)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot

    is_converted = (slot == at_p .and. walk%how%pressure /= pressure_dbar) &
                   .or. (slot == at_cell_mass .and. walk%how%layers == layers_thickness .and. has(walk, slot))
  end function is_converted

  ! As point_at, for an array that is read.
  subroutine point_at_input(walk, slot, wet, buffer, values)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot
    integer(i8), intent(in) :: wet(walk%n)
    real(dp), intent(inout), target :: buffer(block_size)
    real(dp), pointer, contiguous, intent(out) :: values(:)

    values => buffer
    if (is_converted(walk, slot)) then
      call read_input(walk, slot, wet, buffer)
    else
      call point_at(walk, slot, buffer, values, .true.)
    end if
  end subroutine point_at_input

  ! A copy, with 0 in the places that are not selected.
  subroutine read_input(walk, slot, selected, values)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot
    integer(i8), intent(in) :: selected(walk%n)
    real(dp), intent(out) :: values(walk%n)
    real(dp), target :: buffer(block_size)
    real(dp), pointer, contiguous :: given(:)

    call point_at(walk, slot, buffer, given, .true.)
    call copy_selected(walk%n, selected, given, values)
    if (.not. is_converted(walk, slot)) return
    if (slot == at_p .and. has(walk, at_latitude)) call load(walk, at_latitude, buffer)
    call convert(walk%how, slot, walk%n, buffer, values)
  end subroutine read_input

  ! gfortran reads through a pointer one value at a time, and through these arguments a vector at a time.
  pure subroutine copy_selected(n, selected, given, values)
    integer, intent(in) :: n
    integer(i8), intent(in) :: selected(n)
    real(dp), intent(in) :: given(n)
    real(dp), intent(out) :: values(n)

    values = only(selected, given)
  end subroutine copy_selected

  ! As gather.
  subroutine gather_input(walk, slot, m, places, values)
    type(walk_t), intent(in) :: walk
    integer, intent(in) :: slot, m, places(m)
    real(dp), intent(out) :: values(m)
    real(dp) :: latitude(block_size)

    call gather(walk, slot, m, places, values)
    if (.not. is_converted(walk, slot)) return
    if (slot == at_p .and. has(walk, at_latitude)) call gather(walk, at_latitude, m, places, latitude)
    call convert(walk%how, slot, m, latitude, values)
  end subroutine gather_input

  pure subroutine convert(how, slot, n, latitude, values)
    type(how_t), intent(in) :: how
    integer, intent(in) :: slot, n
    real(dp), intent(in) :: latitude(n)
    real(dp), intent(inout) :: values(n)
    real(dp) :: downwards

    downwards = merge(-1, 1, how%pressure == pressure_height)
    if (slot == at_cell_mass) then
      values = values * how%density
    else if (how%pressure == pressure_Pa) then
      values = values / Pa_per_dbar
    else if (how%density > 0) then
      values = values * (downwards * (how%density * GRAVITY / Pa_per_dbar))
    else
      values = pressure_at(downwards * values, latitude)
    end if
  end subroutine convert

  ! A closer look at a block of columns. Vanished layers, and pressures beyond TEOS-10's range, do not count.
  subroutine check_order(walk, tally)
    type(walk_t), intent(inout) :: walk
    type(tally_t), intent(inout) :: tally
    real(dp), dimension(block_size) :: p, mass, lowest_below
    integer(i8) :: counted(block_size), wet_cells
    type(tally_t) :: falls
    integer :: depth

    lowest_below = P_MAX
    do depth = walk%levels - 1, 0, -1
      walk%depth = depth
      call find_wet(walk, counted, wet_cells)
      call read_input(walk, at_p, counted, p)
      call read_input(walk, at_cell_mass, counted, mass)
      associate (n => walk%n)
        counted(:n) = iand(iand(counted(:n), thick(mass(:n))), not(beyond(p(:n), P_MIN, P_MAX)))
        lowest_below(:n) = min(lowest_below(:n), either(counted(:n), p(:n), P_MAX))
        call note_each(walk, negative((lowest_below(:n) + ORDER_SLACK) - either(counted(:n), p(:n), P_MIN)), falls)
      end associate
    end do
    if (falls%invalid_cells > 0) tally = tally_t(fault=fault_upside_down, first_invalid=falls%first_invalid)
  end subroutine check_order
end module frazil_grid
