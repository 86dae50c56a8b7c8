! The first pass of `export` and `rise` over a tile, in the order of the memory. It writes no field. It counts the wet
! cells, finds a column that is upside down, and marks the cells that need work: for `export` those that may be cold or
! invalid, and for `rise` those with ice. With check_cold, it reads most cells' temperature alone.
module frazil_first_pass
  use frazil_blocks, only: begin_along, cursor_t, next_block, walk_t
  use frazil_checks, only: either, nonzero, only, outside, plainly_warm, within
  use frazil_constants, only: cp0, P_MAX, P_WARM_MAX, PT_MARGIN, SALINITY_RATIO_MIN, WARM_MAX, WARM_MIN
  use frazil_copies, only: has
  use frazil_grid, only: check_order, find_wet, gather_input, point_at_input
  use frazil_job, only: at_cell_mass, at_CT, at_level, at_mask, at_p, at_SA, at_w_Ih, check_cold, dp, fault_no_memory, &
                        how_t, i8, op_export, salinity_absolute, slot_count, tally_t, temperature_conservative
  use frazil_packing, only: list_cells, list_size, pack_bits, word_count, words_for
  use frazil_sizes, only: block_group, block_size
  use frazil_solving, only: every_cell
  implicit none (type, external)
  private
  public :: marks_t, mark_tile, find_ice

  ! A bit for each column, by depth and by block.
  type :: marks_t
    integer(i8), allocatable :: marked(:, :, :), wet(:, :, :)  ! the second for `export` alone
  end type marks_t

  ! For the places of one block.
  type :: survey_t
    integer(i8), dimension(block_size) :: wet, marked  ! selectors
    integer(i8) :: any_marked
  end type survey_t

  ! For the columns of one block, on the way up.
  type :: order_t
    real(dp) :: below(block_size + 64)  ! the pressure in the last wet cell
    integer(i8) :: suspect              ! negative unless pressure has plainly fallen
    integer :: seen                     ! blocks with water so far
  end type order_t

contains

  subroutine mark_tile(walk, marks, tally)
    type(walk_t), intent(inout) :: walk
    type(marks_t), intent(out) :: marks
    type(tally_t), intent(inout) :: tally
    type(order_t), allocatable :: orders(:)
    type(cursor_t) :: start
    logical :: along
    integer :: blocks, words, together, lead, first, last, b, failed

    lead = merge(at_SA, at_w_Ih, walk%how%operation == op_export)
    along = abs(walk%down(lead)) < abs(walk%stride(1, lead)) .and. walk%levels > 1 .and. walk%levels <= block_size
    together = merge(1, block_group, along .or. abs(walk%down(lead)) < abs(walk%stride(2, lead)))
    blocks = 0
    words = 0
    do while (next_block(walk))
      blocks = blocks + 1
      words = max(words, words_for(walk%n))
    end do
    walk%cursor_t = cursor_t()
    allocate (orders(min(together, blocks)), stat=failed)
    if (failed == 0) allocate (marks%marked(words, 0:walk%levels - 1, blocks), source=0_i8, stat=failed)
    if (failed == 0 .and. lead == at_SA) allocate (marks%wet(words, 0:walk%levels - 1, blocks), source=0_i8, stat=failed)
    if (failed /= 0) tally%fault = fault_no_memory
    do first = 1, blocks, together
      if (tally%fault /= 0) exit
      last = min(first + together - 1, blocks)
      start = walk%cursor_t
      do b = 1, size(orders)
        orders(b)%below(:64 * words) = P_WARM_MAX
        orders(b)%suspect = 0
        orders(b)%seen = 0
      end do
      if (.not. along .and. walk%total == walk%extent(1) .and. walk%total < 64) then
        call mark_row(walk, merge(1, -1, walk%down(lead) > 0), orders(1), marks, tally)
      else if (.not. along) then
        call mark_levels(walk, first, last, orders, marks, tally)
      else if (next_block(walk)) then
        call mark_along(walk, walk%down(lead) > 0, first, orders(1), marks, tally)
      end if
      walk%cursor_t = start
      do b = 1, last - first + 1
        if (.not. next_block(walk)) exit
        if (orders(b)%suspect < 0 .and. tally%fault == 0) call check_order(walk, tally)
      end do
    end do
    walk%cursor_t = cursor_t()
  end subroutine mark_tile

  subroutine mark_levels(walk, first, last, orders, marks, tally)
    type(walk_t), intent(inout) :: walk
    integer, intent(in) :: first, last
    type(order_t), intent(inout) :: orders(first:last)
    type(marks_t), intent(inout) :: marks
    type(tally_t), intent(inout) :: tally
    real(dp), target :: buffer(block_size)
    type(survey_t) :: found
    type(cursor_t) :: start
    real(dp), pointer, contiguous :: p(:)
    integer :: depth, b

    start = walk%cursor_t
    do depth = walk%levels - 1, 0, -1
      walk%cursor_t = start
      walk%depth = depth
      do b = first, last
        if (.not. next_block(walk)) exit
        if (.not. surveyed(walk, .true., buffer, p, found, orders(b), tally)) cycle
        if (allocated(marks%wet)) call pack_bits(walk%n, found%wet, -1_i8, marks%wet(:, depth, b))
        if (found%any_marked /= 0) call pack_bits(walk%n, found%marked, -1_i8, marks%marked(:, depth, b))
      end do
    end do
  end subroutine mark_levels

  ! A tile that is one short row of columns. For a while its levels stand in for rows, so that a block has many of them.
  subroutine mark_row(walk, down, order, marks, tally)
    type(walk_t), intent(inout) :: walk
    integer, intent(in) :: down  ! 1 or -1: how the depth changes as the addresses grow
    type(order_t), intent(inout) :: order
    type(marks_t), intent(inout) :: marks
    type(tally_t), intent(inout) :: tally
    real(dp), target :: buffer(block_size)
    real(dp), pointer, contiguous :: p(:)
    integer(i8) :: wet(word_count + 1), marked(word_count + 1)
    type(survey_t) :: found
    integer :: n, row, depth, k

    n = int(walk%total)
    walk%depth = merge(0, walk%levels - 1, down > 0)
    walk%stride(2, :) = down * walk%down
    walk%extent(2) = walk%levels
    walk%total = n * walk%extent(2)
    do while (next_block(walk))
      if (.not. surveyed(walk, .false., buffer, p, found, order, tally)) cycle
      wet = -1
      if (has(walk, at_mask) .or. has(walk, at_level)) call pack_bits(walk%n, found%wet, -1_i8, wet)
      marked = 0
      if (found%any_marked /= 0) call pack_bits(walk%n, found%marked, -1_i8, marked)
      do row = 0, walk%rows - 1
        depth = walk%depth + down * (int(walk%at(2)) + row)
        k = row * n / 64 + 1
        marks%marked(1, depth, 1) = ibits(dshiftr(marked(k + 1), marked(k), mod(row * n, 64)), 0, n)
        if (allocated(marks%wet)) marks%wet(1, depth, 1) = ibits(dshiftr(wet(k + 1), wet(k), mod(row * n, 64)), 0, n)
      end do
      if (associated(p)) call follow_levels(walk%n, n, real(-down, dp), found%wet, p, order)
    end do
    walk%extent(2) = 1
    walk%total = n
  end subroutine mark_row

  ! Where each column is contiguous, as on an unstructured mesh, a block is a few whole columns.
  subroutine mark_along(columns, downwards, b, order, marks, tally)
    type(walk_t), intent(in) :: columns
    logical, intent(in) :: downwards  ! as the addresses grow
    integer, intent(in) :: b
    type(order_t), intent(inout) :: order
    type(marks_t), intent(inout) :: marks
    type(tally_t), intent(inout) :: tally
    integer(i8), dimension(columns%levels, size(marks%marked, 1)) :: wet, marked
    type(survey_t) :: found
    real(dp), target :: buffer(block_size)
    type(walk_t) :: walk
    real(dp), pointer, contiguous :: p(:)
    integer :: row, first, column, n

    n = columns%levels
    wet = 0
    marked = 0
    call begin_along(columns, downwards, walk)
    do while (next_block(walk))
      if (.not. surveyed(walk, .false., buffer, p, found, order, tally)) cycle
      do row = 0, walk%rows - 1
        first = row * n + 1
        column = int(walk%at(3) * columns%pitch + walk%at(2)) + row
        associate (word => column / 64 + 1, bit => ibset(0_i8, mod(column, 64)))
          wet(:, word) = ior(wet(:, word), iand(found%wet(first:first + n - 1), bit))
          if (found%any_marked /= 0) marked(:, word) = ior(marked(:, word), iand(found%marked(first:first + n - 1), bit))
        end associate
        if (associated(p)) call follow_column(n, downwards, found%wet(first), p(first:), order%suspect)
      end do
    end do
    do row = 1, n
      marks%marked(:, merge(row - 1, n - row, downwards), b) = marked(row, :)
      if (allocated(marks%wet)) marks%wet(:, merge(row - 1, n - row, downwards), b) = wet(row, :)
    end do
  end subroutine mark_along

  ! A column is suspect too if a dry cell parts its water.
  pure subroutine follow_column(n, downwards, wet, p, suspect)
    integer, intent(in) :: n
    logical, value :: downwards
    integer(i8), intent(in) :: wet(n)
    real(dp), intent(in) :: p(n)
    integer(i8), intent(inout) :: suspect
    integer(i8) :: pair, parts, odd
    real(dp) :: way
    integer :: i

    way = merge(1, -1, downwards)
    parts = -wet(1)
    odd = 0
    do i = 2, n
      pair = iand(wet(i - 1), wet(i))
      parts = parts - ieor(wet(i), pair)
      odd = ior(odd, outside(way * only(pair, p(i)) - way * only(pair, p(i - 1)), 10 * P_MAX))
    end do
    suspect = ior(suspect, ior(odd, 1 - parts))
  end subroutine follow_column

  ! False if the block has no water. p is null if the order of its pressures is not to be followed.
  logical function surveyed(walk, is_level, p_buffer, p, found, order, tally)
    type(walk_t), intent(in) :: walk
    logical, intent(in) :: is_level  ! of some columns. Then the order is followed here
    real(dp), intent(inout), target :: p_buffer(block_size)
    real(dp), pointer, contiguous, intent(out) :: p(:)
    type(survey_t), intent(inout) :: found
    type(order_t), intent(inout) :: order
    type(tally_t), intent(inout) :: tally
    real(dp), target :: buffer(block_size, 3)
    real(dp), dimension(:), pointer, contiguous :: S, T, mass, w
    integer(i8) :: wet_cells
    integer :: slot

    call find_wet(walk, found%wet, wet_cells)
    surveyed = wet_cells > 0
    if (.not. surveyed) return
    tally%wet_cells = tally%wet_cells + wet_cells
    order%seen = order%seen + 1
    if (walk%how%operation == op_export .and. walk%how%check == check_cold) then
      call survey_temperature(walk, found)
      p => null()
      if (popcnt(order%seen) > 1) return  ! the 1st, 2nd, 4th and so on show a tile that is upside down
      call point_at_input(walk, at_p, found%wet, p_buffer, p)
      if (is_level) call follow_levels(walk%n, 0, 1.0_dp, found%wet, p, order)
    else if (walk%how%operation == op_export) then
      call point_at_input(walk, at_p, found%wet, p_buffer, p)
      call point_at_input(walk, at_SA, found%wet, buffer(:, 1), S)
      call point_at_input(walk, at_CT, found%wet, buffer(:, 2), T)
      call point_at_input(walk, at_cell_mass, found%wet, buffer(:, 3), mass)
      call survey_water(walk%how, walk%n, is_level, found%wet, S, T, p, mass, found%marked, found%any_marked, order)
    else
      call point_at_input(walk, at_p, found%wet, p_buffer, p)
      call point_at_input(walk, at_w_Ih, found%wet, buffer(:, 1), w)
      call survey_ice(walk%n, is_level, w, p, found, order)
      do slot = slot_count + 1, size(walk%element)  ! the classes
        call point_at_input(walk, slot, found%wet, buffer(:, 1), w)
        call find_ice(walk%n, found%wet, w, found%marked, found%any_marked)
      end do
    end if
  end function surveyed

  ! Only the cells that are not warm by their temperature are read further: where they lie if they are many.
  subroutine survey_temperature(walk, found)
    type(walk_t), intent(in) :: walk
    type(survey_t), intent(inout) :: found
    integer, parameter :: slots(*) = [at_SA, at_CT, at_p, at_cell_mass]
    real(dp), target :: buffer(block_size, size(slots))
    real(dp), dimension(:), pointer, contiguous :: S, T, p, mass
    integer(i8) :: cool(block_size), cells
    integer :: places(list_size), m, i

    call point_at_input(walk, at_CT, found%wet, buffer(:, 2), T)
    cells = 0
    do i = 1, walk%n
      cool(i) = ieor(found%wet(i), within(found%wet(i), only(found%wet(i), T(i)) - WARM_MIN, WARM_MAX - WARM_MIN))
      cells = cells - cool(i)
    end do
    found%any_marked = 0
    if (16 * cells > walk%n) then
      call point_at_input(walk, at_SA, cool, buffer(:, 1), S)
      call point_at_input(walk, at_p, cool, buffer(:, 3), p)
      call point_at_input(walk, at_cell_mass, cool, buffer(:, 4), mass)
      call survey_water(walk%how, walk%n, .false., cool, S, T, p, mass, found%marked, found%any_marked)
    else if (cells > 0) then
      call list_cells(walk%n, cool, -1_i8, m, places)
      do i = 1, size(slots)
        call gather_input(walk, slots(i), m, places, buffer(:, i))
      end do
      call survey_water(walk%how, m, .false., every_cell, buffer(:, 1), buffer(:, 2), buffer(:, 3), buffer(:, 4), cool, &
                        found%any_marked)
      if (found%any_marked == 0) return
      found%marked(:walk%n) = 0
      found%marked(places(:m)) = cool(:m)
    end if
  end subroutine survey_temperature

  ! Warm water is known as such in the host's own variables, with a margin. One loop reads all the fields, so that memory
  ! serves them at once.
  pure subroutine survey_water(how, n, is_level, selected, S, T, p, mass, marked, any_marked, order)
    type(how_t), intent(in) :: how
    integer, intent(in) :: n
    logical, value :: is_level
    integer(i8), intent(in) :: selected(n)
    real(dp), dimension(n), intent(in) :: S, T, p, mass
    integer(i8), intent(out) :: marked(n), any_marked
    type(order_t), intent(inout), optional :: order  ! of a level
    real(dp) :: ratio, margin
    integer(i8) :: wet, suspect
    integer :: i

    ratio = merge(1.0_dp, SALINITY_RATIO_MIN, how%salinity == salinity_absolute)
    margin = merge(0.0_dp, cp0 * PT_MARGIN, how%temperature == temperature_conservative)
    any_marked = 0
    suspect = 0
    do i = 1, n
      wet = selected(i)
      marked(i) = ieor(wet, plainly_warm(wet, ratio * only(wet, S(i)), cp0 * only(wet, T(i)) - margin, &
                                         only(wet, p(i)), mass(i)))
      any_marked = ior(any_marked, marked(i))
      if (is_level) call follow_pressure(wet, p(i), order%below(i), suspect)
    end do
    if (is_level) order%suspect = ior(order%suspect, suspect)
  end subroutine survey_water

  pure subroutine survey_ice(n, is_level, w_Ih, p, found, order)
    integer, intent(in) :: n
    logical, value :: is_level
    real(dp), intent(in) :: w_Ih(n), p(n)
    type(survey_t), intent(inout) :: found
    type(order_t), intent(inout) :: order
    integer(i8) :: any_marked, suspect
    integer :: i

    any_marked = 0
    suspect = order%suspect
    do i = 1, n
      found%marked(i) = iand(found%wet(i), nonzero(w_Ih(i)))
      any_marked = ior(any_marked, found%marked(i))
      if (is_level) call follow_pressure(found%wet(i), p(i), order%below(i), suspect)
    end do
    found%any_marked = any_marked
    order%suspect = suspect
  end subroutine survey_ice

  ! One level, or several that are `pitch` places apart. With a direction of -1, they lead downwards.
  pure subroutine follow_levels(n, pitch, direction, wet, p, order)
    integer, value :: n, pitch
    real(dp), value :: direction
    integer(i8), intent(in) :: wet(n)
    real(dp), intent(in) :: p(n)
    type(order_t), intent(inout) :: order
    real(dp) :: last
    integer :: i

    do i = 1, n
      last = order%below(i)
      call follow_pressure(wet(i), direction * only(wet(i), p(i)), last, order%suspect)
      order%below(i + pitch) = last
    end do
    order%below(:pitch) = order%below(n + 1:n + pitch)
  end subroutine follow_levels

  pure subroutine follow_pressure(wet, p, below, suspect)
    integer(i8), value :: wet
    real(dp), value :: p
    real(dp), intent(inout) :: below
    integer(i8), intent(inout) :: suspect
    real(dp) :: here

    here = either(wet, p, below)
    suspect = ior(suspect, outside(below - here, 10 * P_MAX))
    below = here
  end subroutine follow_pressure

  ! Adds the wet cells with ice to the selector `icy`.
  pure subroutine find_ice(n, wet, w, icy, any_ice)
    integer, intent(in) :: n
    integer(i8), intent(in) :: wet(n)
    real(dp), intent(in) :: w(n)
    integer(i8), intent(inout) :: icy(n), any_ice
    integer :: i

    do i = 1, n
      icy(i) = ior(icy(i), iand(wet(i), nonzero(w(i))))
      any_ice = ior(any_ice, icy(i))
    end do
  end subroutine find_ice
end module frazil_first_pass
