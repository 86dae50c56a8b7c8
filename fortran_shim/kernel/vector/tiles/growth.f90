! Phase two at a finite rate, on a host's tile.
! Warm cells without ice are settled as in `step`. The others of a block are packed, and go through `substeps`.
module frazil_growth
  use frazil_blocks, only: begin_walk, by_cell, next_block, note_invalid, position_of, walk_t
  use frazil_checks, only: beyond, either, negative, nonzero, not_fraction, only
  use frazil_constants, only: cp0, DISSIPATION_MAX, H_MAX, MEMORY_MAX, NEGLIGIBLE, SA_BULK_MAX, SA_BULK_MIN, WARM_MEMORY
  use frazil_copies, only: gather, has, round_as_stored, scatter, store
  use frazil_crystal_growth, only: drop_traces, find_drive, remembered, start_crystals, total, yet_to_come
  use frazil_discs, only: find_rates, rates_t, transfer_t
  use frazil_empty_classes, only: find_blank, keep_empty
  use frazil_grid, only: find_wet, read_input
  use frazil_job, only: at_CT, at_dissipation, at_memory, at_SA, at_SA_bulk, at_w_Ih, dp, fault_no_memory, i8, job_t, &
                        op_CT_freezing, op_pot_enthalpy_ice_freezing, slot_count, tally_t
  use frazil_packing, only: list_cells, list_size
  use frazil_sizes, only: block_group, block_size, lanes
  use frazil_solving, only: equilibrate_cells, every_cell, freezing_values
  use frazil_substeps, only: advance
  use frazil_totals, only: add_up, find_valid
  use frazil_warm_pass, only: fields_t, if_absent, point_at_fields, settle_warm, warm_t
  implicit none (type, external)
  private
  public :: run_growth

  ! The cells of a block that hold ice or may make some, or may be invalid.
  type :: icy_t
    integer :: n, place(list_size)
    real(dp), dimension(block_size) :: SA_bulk, h, p, mass, area, dissipation, last_gap
    real(dp), dimension(block_size) :: W_before, W_eq, W, gap, R
    real(dp), dimension(block_size) :: SA, h_sea, h_ice  ! between the crystals, and of the ice
    integer(i8) :: valid(block_size)
  end type icy_t

contains

  subroutine run_growth(job, tally)
    type(job_t), intent(in) :: job
    type(tally_t), intent(inout) :: tally
    real(dp), parameter :: no_gap(block_size) = WARM_MEMORY
    real(dp), allocatable :: w(:, :)  ! (cell, class)
    real(dp), target :: buffer(block_size, size(if_absent)), dissipation(block_size)
    integer(i8) :: wet(block_size), free(block_size), plain(block_size), wet_cells, plain_cells
    type(fields_t) :: given
    type(rates_t) :: rates
    type(warm_t) :: warm
    type(walk_t) :: walk
    logical :: blank(block_group)
    integer :: n, b, k, failed

    allocate (w(block_size, job%how%classes), stat=failed)
    if (failed /= 0) tally%fault = fault_no_memory
    if (failed /= 0) return
    call find_rates(job, rates)
    call begin_walk(job, by_cell, at_SA_bulk, block_size, walk)
    do k = 1, size(if_absent)
      buffer(:, k) = if_absent(k)
    end do
    b = 0
    do
      b = mod(b, block_group) + 1
      if (b == 1) call find_blank(walk, blank)
      if (.not. next_block(walk)) exit
      n = walk%n
      call find_wet(walk, wet, wet_cells)
      if (wet_cells == 0) cycle
      tally%wet_cells = tally%wet_cells + wet_cells
      ! While cooling is withheld, warm water's gap is followed too: ice may yet rise into it.
      free(:n) = merge(0_i8, wet(:n), min(job%how%withheld, job%how%dt) > 0)
      if (.not. blank(b)) call keep_empty(walk, free)
      if (has(walk, at_dissipation)) then
        call read_input(walk, at_dissipation, wet, dissipation)
        free(:n) = iand(free(:n), not(beyond(dissipation(:n), 0.0_dp, DISSIPATION_MAX)))
      end if
      call point_at_fields(walk, wet, buffer, given)
      call settle_warm(walk, given, free, plain, plain_cells, warm, tally)
      if (.not. job%how%withheld > 0) call store(walk, at_memory, no_gap, plain)
      if (plain_cells == wet_cells) cycle
      wet(:n) = ieor(wet(:n), plain(:n))
      call grow_cells(walk, rates, given, wet, w, tally)
    end do
  end subroutine run_growth

  subroutine grow_cells(walk, rates, given, wanted, w, tally)
    type(walk_t), intent(in) :: walk
    type(rates_t), intent(in) :: rates
    type(fields_t), intent(in) :: given
    integer(i8), intent(in) :: wanted(block_size)
    real(dp), intent(inout) :: w(block_size, size(rates%share))
    type(tally_t), intent(inout) :: tally
    real(dp) :: W_start(block_size), freezing(block_size)
    integer(i8), dimension(block_size) :: moving, melts
    type(icy_t) :: cell
    integer :: n, j, k

    call read_icy(walk, given, wanted, cell, w)
    n = cell%n
    call start_crystals(walk%how%seed, walk%how%withheld, rates%share, only(cell%valid(:n), cell%W_before(:n)), &
                        cell%W_eq(:n), cell%last_gap(:n), w)
    call find_seawater(walk, w, cell)
    call freezing_values(op_CT_freezing, walk%how%method, n, cell%valid, cell%SA, cell%p, freezing)
    call find_drive(walk%how%salt_factor, cell%SA(:n), cell%h_sea(:n), freezing(:n), cell%h_ice(:n), cell%W(:n), &
                    cell%W_eq(:n), cell%gap(:n), cell%R(:n))
    ! What lies between the crystals must be seawater.
    cell%valid(:n) = iand(cell%valid(:n), not(negative(min(SA_BULK_MAX - cell%SA(:n), H_MAX - cell%h_sea(:n)))))
    cell%gap(:n) = cell%gap(:n) - yet_to_come(walk%how%withheld, cell%last_gap(:n), cell%gap(:n))
    W_start(:n) = cell%W(:n)
    moving(:n) = iand(cell%valid(:n), nonzero(cell%W(:n)))
    melts(:n) = negative(cell%gap(:n) + NEGLIGIBLE)  ! at equilibrium, rounding must not choose between the two
    call relax(walk%how%dt, rates, rates%freezing, iand(moving(:n), not(melts(:n))), cell, w)
    call relax(walk%how%dt, rates, rates%melting, iand(moving(:n), melts(:n)), cell, w)
    call drop_traces(cell%W_eq(:n), w)

    do k = 1, size(w, 2)
      call round_as_stored(walk, slot_count + k, w(:n, k))
      call scatter(walk, slot_count + k, n, cell%place, w(:, k), cell%valid)
    end do
    call find_seawater(walk, w, cell)
    cell%last_gap(:n) = remembered(cell%gap(:n) - (cell%W(:n) - W_start(:n)), cell%W(:n), cell%W_eq(:n) + walk%how%withheld)
    call scatter(walk, at_SA, n, cell%place, cell%SA, cell%valid)
    call scatter(walk, at_CT, n, cell%place, cell%h_sea(:n) / cp0, cell%valid)
    call scatter(walk, at_w_Ih, n, cell%place, cell%W, cell%valid)
    call scatter(walk, at_memory, n, cell%place, cell%last_gap, cell%valid)
    call add_up(walk%how, n, cell%valid, cell%SA_bulk, cell%h, cell%W_before, cell%mass, cell%area, cell%W, tally)
    do j = 1, n
      if (cell%valid(j) == 0) call note_invalid(walk, position_of(walk, cell%place(j)), tally)
    end do
  end subroutine grow_cells

  ! Packs and checks the cells, and finds their equilibrium. The invalid ones hold zeros.
  subroutine read_icy(walk, given, wanted, cell, w)
    type(walk_t), intent(in) :: walk
    type(fields_t), intent(in) :: given
    integer(i8), intent(in) :: wanted(block_size)
    type(icy_t), intent(out) :: cell
    real(dp), intent(out) :: w(:, :)
    integer(i8) :: odd(block_size)
    integer :: n, k

    call list_cells(walk%n, wanted, -1_i8, cell%n, cell%place)
    n = cell%n
    cell%SA_bulk(:n) = given%SA_bulk(cell%place(:n))
    cell%h(:n) = given%h_pot_bulk(cell%place(:n))
    cell%p(:n) = given%p(cell%place(:n))
    cell%mass(:n) = given%cell_mass(cell%place(:n))
    cell%area(:n) = given%area(cell%place(:n))
    cell%dissipation(:n) = walk%how%dissipation
    if (has(walk, at_dissipation)) call gather(walk, at_dissipation, n, cell%place, cell%dissipation)
    call gather(walk, at_memory, n, cell%place, cell%last_gap)
    odd(:n) = beyond(cell%dissipation(:n), 0.0_dp, DISSIPATION_MAX)
    cell%W_before(:n) = 0
    do k = 1, size(w, 2)
      call gather(walk, slot_count + k, n, cell%place, w(:n, k))
      odd(:n) = ior(odd(:n), not_fraction(w(:n, k)))
      cell%W_before(:n) = cell%W_before(:n) + only(not(odd(:n)), w(:n, k))
    end do
    call equilibrate_cells(walk%how%method, SA_BULK_MIN, n, every_cell, cell%SA_bulk, cell%h, cell%p, cell%SA, cell%h_sea, &
                           cell%W_eq, cell%h_ice)
    call find_valid(n, cell%W_eq, cell%W_before, cell%mass, cell%area, cell%valid)
    associate (valid => cell%valid(:n))
      valid = iand(valid, not(ior(odd(:n), not_fraction(cell%W_before(:n)))))
      cell%SA_bulk(:n) = only(valid, cell%SA_bulk(:n))
      cell%h(:n) = only(valid, cell%h(:n))
      cell%W_eq(:n) = only(valid, cell%W_eq(:n))
      cell%last_gap(:n) = only(not(beyond(cell%last_gap(:n), -MEMORY_MAX, MEMORY_MAX)), cell%last_gap(:n))
      do k = 1, size(w, 2)
        w(:n, k) = only(valid, w(:n, k))
      end do
    end associate
  end subroutine read_icy

  subroutine find_seawater(walk, w, cell)
    type(walk_t), intent(in) :: walk
    real(dp), intent(in), contiguous :: w(:, :)
    type(icy_t), intent(inout) :: cell

    associate (n => cell%n)
      cell%W(:n) = total(n, w)
      cell%SA(:n) = cell%SA_bulk(:n) / (1 - cell%W(:n))
      call freezing_values(op_pot_enthalpy_ice_freezing, walk%how%method, n, cell%valid, cell%SA, cell%p, cell%h_ice)
      cell%h_sea(:n) = (cell%h(:n) - cell%W(:n) * cell%h_ice(:n)) / (1 - cell%W(:n))
    end associate
  end subroutine find_seawater

  ! What the host has added to the gap since the last call is fed in evenly.
  subroutine relax(dt, rates, way, chosen, cell, w)
    real(dp), intent(in) :: dt
    type(rates_t), intent(in) :: rates
    type(transfer_t), intent(in) :: way
    type(icy_t), intent(in) :: cell
    integer(i8), intent(in) :: chosen(cell%n)
    real(dp), intent(inout) :: w(block_size, size(way%g))
    real(dp) :: packed(lanes, size(way%g)), whole(lanes), last(lanes), start(lanes)
    integer(i8) :: marks(block_size)
    integer :: cells(list_size + lanes), m, first, l

    marks(:cell%n) = chosen
    call list_cells(cell%n, marks, -1_i8, m, cells)
    if (m == 0) return
    cells(m + 1:m + lanes) = cells(m)  ! spare lanes repeat the last cell
    do first = 1, m, lanes
      associate (at => cells(first:first + lanes - 1))
        whole = max(way%direction * cell%gap(at), 0.0_dp)
        last = way%direction * cell%last_gap(at)
        start = either(nonzero(last), min(max(last, 0.0_dp), whole), whole)
        packed = w(at, :)
        call advance(rates, way, dt, start, whole - start, cell%R(at), cell%dissipation(at), packed)
        do l = 1, min(lanes, m - first + 1)
          w(at(l), :) = packed(l, :)
        end do
      end associate
    end do
  end subroutine relax
end module frazil_growth
