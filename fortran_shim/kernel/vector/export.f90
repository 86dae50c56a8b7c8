! For hosts that carry no ice: sweep a block of columns from the bottom, and hand over what leaves the top.
!
! One pass in memory order marks the cells that may be cold or invalid. The sweep then visits only those, and
! the cells that ice reaches, so it costs the same whichever way the columns lie in memory.
module frazil_export
  use frazil_blocks, only: address_of, begin_walk, fetch_next, next_block, note_invalid, walk_t
  use frazil_checks, only: doubt, only
  use frazil_constants, only: cp0, MELT_LAYER_DENSITY, SA_MAX
  use frazil_copies, only: load_each, store, store_each, view, view_t
  use frazil_job, only: at_ct, at_ct_out, at_heat, at_ice_enthalpy, at_ice_mass, at_latent_heat, at_mask, at_mass, &
                        at_melt_potential, at_p, at_sa, at_sa_out, at_salt, at_top_level, at_top_sa, at_water_out, &
                        dp, i8, job_t, no_element, tally_t
  use frazil_lists, only: list_bits, list_cells, list_size, word_count
  use frazil_mixing, only: check, freezing_points, mix, packed_t
  use frazil_sizes, only: block_size, nan
  implicit none (type, external)
  private
  public :: export

  ! A block of columns.
  type :: columns_t
    type(walk_t) :: walk
    integer(i8) :: top(block_size, at_mass)  ! the addresses of the shallowest level
    integer(i8) :: down(at_mass)             ! bytes to the next deeper one
    real(dp) :: result(block_size, at_ice_mass:at_top_level)
    integer(i8) :: carrying(word_count)      ! a bit for each column in which ice is on its way up
  end type columns_t

contains

  subroutine export(job, tally)
    type(job_t), intent(in) :: job
    type(tally_t), intent(inout) :: tally
    real(dp), parameter :: every_cell(block_size) = 1
    integer(i8), allocatable :: marked(:, :)  ! a bit for each column, at each depth
    integer(i8) :: levels, depth, wet_before
    type(columns_t) :: block
    integer :: i, k

    levels = job%extent(job%vertical_axis)
    call begin_walk(job, at_sa, block_size, block%walk)
    allocate (marked((min(block%walk%total, int(block_size, i8)) + 63) / 64, 0:levels - 1))
    block%down = job%field(:at_mass)%stride(job%vertical_axis) * merge(-1, 1, job%top_is_last /= 0)
    do while (next_block(block%walk))
      associate (walk => block%walk)
        block%result(:walk%n, :at_melt_potential) = 0
        block%result(:walk%n, at_top_sa:) = nan
        wet_before = tally%wet_cells
        call mark(job, walk, marked, tally)
        if (tally%wet_cells > wet_before) then
          do k = 1, at_mass
            if (walk%element(k) == no_element) cycle
            block%top(:walk%n, k) = address_of(walk, k, [(i, i = 1, walk%n)])
            if (job%top_is_last /= 0) block%top(:walk%n, k) = block%top(:walk%n, k) - (levels - 1) * block%down(k)
          end do
          block%carrying = 0
          do depth = levels - 1, 0, -1
            call sweep_level(job, depth, marked(:, depth), block, tally)
          end do
          call survey_top(job, block)
        end if
        do k = at_ice_mass, at_top_level
          call store(walk, k, block%result(:, k), every_cell, .true.)
        end do
      end associate
    end do
  end subroutine export

  ! Also counts the wet cells, and starts their outputs at 0.
  subroutine mark(job, columns, marked, tally)
    type(job_t), intent(in) :: job
    type(walk_t), intent(in) :: columns
    integer(i8), intent(out) :: marked(:, 0:)
    type(tally_t), intent(inout) :: tally
    ! Two fields with no memory behind them: their "addresses" count columns and depths.
    integer, parameter :: column_number = at_mass + 1, depth_number = at_mass + 2
    real(dp), parameter :: zeros(block_size) = 0
    real(dp), target :: buffer(block_size, at_mass)
    type(view_t) :: mask, SA, CT, p, mass
    real(dp) :: wet(block_size)
    integer(i8) :: doubtful(block_size), column(block_size), depth(block_size), wet_cells
    type(job_t) :: part
    type(walk_t) :: walk
    integer :: cells(list_size), m, j, k

    part%rank = 3
    part%extent(:3) = [int(columns%length, i8), int(columns%rows, i8), job%extent(job%vertical_axis)]
    do k = 1, at_mass
      part%field(k)%element = columns%element(k)
      part%field(k)%address = columns%address(k)
      part%field(k)%stride(:3) = [columns%stride(:2, k), job%field(k)%stride(job%vertical_axis)]
    end do
    part%field(column_number)%stride(:2) = [1, columns%length]
    part%field(depth_number)%stride(3) = merge(-1, 1, job%top_is_last /= 0)
    part%field(depth_number)%address = merge(part%extent(3) - 1, 0_i8, job%top_is_last /= 0)

    marked = 0
    buffer(:, at_mask:at_mass) = 1
    mask%to => buffer(:, at_mask)
    mass%to => buffer(:, at_mass)
    call begin_walk(part, at_sa, block_size, walk)
    do while (next_block(walk))
      call view(walk, at_mask, buffer(:, at_mask), mask, .true.)
      call find_wet(walk%n, mask%to, wet, wet_cells)
      if (wet_cells == 0) cycle
      tally%wet_cells = tally%wet_cells + wet_cells
      call fetch_next(walk, [at_sa, at_ct, at_mask])
      call view(walk, at_sa, buffer(:, at_sa), SA, .true.)
      call view(walk, at_ct, buffer(:, at_ct), CT, .true.)
      call view(walk, at_p, buffer(:, at_p), p, .true.)
      call view(walk, at_mass, buffer(:, at_mass), mass, .true.)
      call find_doubtful(walk%n, wet, SA%to, CT%to, p%to, mass%to, doubtful)
      call fetch_next(walk, [at_p, at_mass])
      call list_cells(walk%n, doubtful, -1_i8, m, cells)
      column(:m) = address_of(walk, column_number, cells(:m))
      depth(:m) = address_of(walk, depth_number, cells(:m))
      do j = 1, m
        k = int(shiftr(column(j), 6)) + 1
        marked(k, depth(j)) = ibset(marked(k, depth(j)), int(iand(column(j), 63_i8)))
      end do
      do k = merge(at_sa_out, at_water_out, job%tendency_dt > 0), at_water_out
        call store(walk, k, zeros, wet, wet_cells == walk%n)
        call fetch_next(walk, [k])
      end do
    end do
  end subroutine mark

  pure subroutine find_wet(n, mask, wet, wet_cells)
    integer, intent(in) :: n
    real(dp), intent(in) :: mask(n)
    real(dp), intent(out) :: wet(n)
    integer(i8), intent(out) :: wet_cells

    wet = merge(1.0_dp, 0.0_dp, abs(mask) > 0)
    wet_cells = count(wet > 0, kind=i8)
  end subroutine find_wet

  pure subroutine find_doubtful(n, wet, SA, CT, p, mass, doubtful)
    integer, intent(in) :: n
    real(dp), dimension(n), intent(in) :: wet, SA, CT, p, mass
    integer(i8), intent(out) :: doubtful(n)
    integer(i8) :: keep
    integer :: i

    do i = 1, n
      keep = merge(-1_i8, 0_i8, wet(i) > 0)
      doubtful(i) = iand(keep, shifta(doubt(only(keep, SA(i)), cp0 * only(keep, CT(i)), only(keep, p(i)), &
                                            only(keep, mass(i))), 63))
    end do
  end subroutine find_doubtful

  ! Reads and checks the wet cells at one depth in the columns that a bit is set for.
  subroutine gather(block, depth, words, cell)
    type(columns_t), intent(in) :: block
    integer(i8), intent(in) :: depth, words(:)
    type(packed_t), intent(out) :: cell
    real(dp) :: mask(block_size)
    integer :: listed, j

    call list_bits(words, cell%n, cell%column)
    if (block%walk%element(at_mask) /= no_element) then
      call read_field(block, depth, cell, at_mask, mask)
      listed = cell%n
      cell%n = 0
      do j = 1, listed
        cell%column(cell%n + 1) = cell%column(j)
        cell%n = cell%n + merge(1, 0, abs(mask(j)) > 0)
      end do
    end if
    if (cell%n == 0) return
    call read_field(block, depth, cell, at_sa, cell%SA)
    call read_field(block, depth, cell, at_ct, cell%CT)
    call read_field(block, depth, cell, at_p, cell%p)
    call read_field(block, depth, cell, at_mass, cell%mass)
    call check(cell)
  end subroutine gather

  subroutine read_field(block, depth, cell, field, values)
    type(columns_t), intent(in) :: block
    integer(i8), intent(in) :: depth
    type(packed_t), intent(in) :: cell
    integer, intent(in) :: field
    real(dp), intent(out) :: values(block_size)

    call load_each(block%walk%element(field), cell%n, cell%column, block%top(:, field), depth * block%down(field), &
                   1.0_dp, values)
  end subroutine read_field

  subroutine write_field(block, depth, cell, field, values)
    type(columns_t), intent(in) :: block
    integer(i8), intent(in) :: depth
    type(packed_t), intent(in) :: cell
    integer, intent(in) :: field
    real(dp), intent(in) :: values(cell%n)

    if (block%walk%element(field) == no_element) return
    call store_each(block%walk%element(field), cell%n, &
                    block%top(cell%column(:cell%n), field) + depth * block%down(field), values, cell%valid)
  end subroutine write_field

  subroutine sweep_level(job, depth, marked, block, tally)
    type(job_t), intent(in) :: job
    integer(i8), intent(in) :: depth, marked(:)
    type(columns_t), intent(inout) :: block
    type(tally_t), intent(inout) :: tally
    real(dp) :: dSA(block_size), dCT(block_size)
    integer(i8) :: words(size(marked)), level
    type(packed_t) :: cell
    integer :: n, i, j

    words = ior(marked, block%carrying(:size(marked)))
    if (iany(words) == 0) return
    call gather(block, depth, words, cell)
    n = cell%n
    if (n == 0) return
    cell%ice(:n) = block%result(cell%column(:n), at_ice_mass)
    cell%enthalpy(:n) = block%result(cell%column(:n), at_ice_enthalpy)
    dSA(:n) = cell%SA(:n)
    dCT(:n) = cell%CT(:n)
    call mix(job, cell)
    tally%ice_cells = tally%ice_cells + count(cell%valid(:n) * cell%freezes(:n) > 0)
    tally%negative_salinity_cells = tally%negative_salinity_cells + count(cell%valid(:n) * dSA(:n) < 0)
    dSA(:n) = cell%SA(:n) - dSA(:n)
    dCT(:n) = cell%CT(:n) - dCT(:n)

    level = merge(job%extent(job%vertical_axis) - 1 - depth, depth, job%top_is_last /= 0)
    do j = 1, n
      i = cell%column(j)
      if (.not. cell%valid(j) > 0) then  ! the ice passes it by
        call note_invalid(job, block%walk, block%walk%done + i - 1, tally, level)
        cycle
      end if
      block%result(i, at_salt) = block%result(i, at_salt) + 1.0e-3_dp * cell%mass(j) * dSA(j)
      block%result(i, at_heat) = block%result(i, at_heat) + cp0 * cell%mass(j) * dCT(j)
      block%result(i, at_ice_mass) = cell%ice(j)
      block%result(i, at_ice_enthalpy) = cell%enthalpy(j)
      call set_bit(block%carrying, i, cell%enthalpy(j) < 0)
    end do

    if (job%tendency_dt > 0) then
      call write_field(block, depth, cell, at_sa_out, dSA(:n) / job%tendency_dt)
      call write_field(block, depth, cell, at_ct_out, dCT(:n) / job%tendency_dt)
      call write_field(block, depth, cell, at_water_out, cell%water(:n) / job%tendency_dt)
    else
      call write_field(block, depth, cell, at_sa, cell%SA)
      call write_field(block, depth, cell, at_ct, cell%CT)
      call write_field(block, depth, cell, at_water_out, cell%water)
    end if
  end subroutine sweep_level

  pure subroutine set_bit(words, column, state)
    integer(i8), intent(inout) :: words(word_count)
    integer, intent(in) :: column
    logical, intent(in) :: state
    integer :: word, bit

    word = shiftr(column - 1, 6) + 1
    bit = iand(column - 1, 63)
    words(word) = ior(ibclr(words(word), bit), shiftl(merge(1_i8, 0_i8, state), bit))
  end subroutine set_bit

  ! Goes down from the top of the swept columns for what the sea ice needs to know of their top layer.
  subroutine survey_top(job, block)
    type(job_t), intent(in) :: job
    type(columns_t), intent(inout) :: block
    real(dp), dimension(block_size) :: left, change, freezing
    integer(i8) :: unfinished(word_count), depth
    type(packed_t) :: cell
    real(dp) :: part
    integer :: n, i, j

    left = job%melt_depth * MELT_LAYER_DENSITY  ! kg/m2
    unfinished = [(maskr(min(max(block%walk%n - 64 * j, 0), 64), i8), j = 0, word_count - 1)]
    do depth = 0, job%extent(job%vertical_axis) - 1
      if (iany(unfinished) == 0) exit
      call gather(block, depth, unfinished, cell)
      n = cell%n
      if (n == 0) cycle
      if (job%tendency_dt > 0) then
        call read_field(block, depth, cell, at_sa_out, change)
        cell%SA(:n) = cell%SA(:n) + job%tendency_dt * change(:n)
        call read_field(block, depth, cell, at_ct_out, change)
        cell%CT(:n) = cell%CT(:n) + job%tendency_dt * change(:n)
      end if
      call freezing_points(int(job%method), n, cell%SA, cell%p, freezing)
      do j = 1, n
        if (.not. cell%valid(j) > 0) cycle
        i = cell%column(j)
        part = min(left(i), cell%mass(j))
        left(i) = left(i) - part
        call set_bit(unfinished, i, left(i) > 0)
        block%result(i, at_melt_potential) = block%result(i, at_melt_potential) &
                                             + cp0 * part * max(cell%CT(j) - freezing(j), 0.0_dp)
        if (block%result(i, at_top_level) >= 0) cycle
        block%result(i, at_top_level) = real(depth, dp)
        block%result(i, at_top_sa) = min(max(cell%SA(j), 0.0_dp), SA_MAX)
        block%result(i, at_latent_heat) = cp0 * freezing(j) * block%result(i, at_ice_mass) &
                                          - block%result(i, at_ice_enthalpy)
      end do
    end do
  end subroutine survey_top
end module frazil_export
