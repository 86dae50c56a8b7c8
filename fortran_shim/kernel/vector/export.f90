! For hosts that carry no ice: sweep a block of columns from the bottom, and hand over what leaves the top.
module frazil_export
  use frazil_blocks, only: begin_walk, load, next_block, note_invalid, store, walk_t
  use frazil_cells, only: holds_seawater, list_cells, may_freeze
  use frazil_constants, only: CELL_MASS_MAX, cp0, MELT_LAYER_DENSITY, SA_BULK_MIN, SA_MAX
  use frazil_job, only: at_ct, at_ct_out, at_heat, at_ice_enthalpy, at_ice_mass, at_latent_heat, at_mask, at_mass, &
                        at_melt_potential, at_p, at_sa, at_sa_out, at_salt, at_top_level, at_top_sa, at_water_out, &
                        dp, i8, job_t, max_fields, tally_t
  use frazil_mixing, only: freezing_points, mix_in_cold, mix_in_ice, packed_t
  use frazil_sizes, only: block_size, nan
  implicit none (type, external)
  private
  public :: export

  ! One level of a block of columns.
  type :: level_t
    real(dp), dimension(block_size) :: wet, SA, CT, p, mass
    integer(i8) :: index, shift(max_fields), wet_cells
  end type level_t

contains

  subroutine export(job, tally)
    type(job_t), intent(in) :: job
    type(tally_t), intent(inout) :: tally
    real(dp), parameter :: every_cell(block_size) = 1
    real(dp) :: column(block_size, at_ice_mass:at_top_level)
    integer(i8) :: stride(job%rank), depth
    type(walk_t) :: walk
    integer :: k

    ! Where columns lie along memory, few are taken at a time, so that they stay in the cache.
    stride = abs(job%field(at_sa)%stride(:job%rank))
    k = merge(block_size, 64, any(stride < stride(job%vertical_axis) .and. job%extent(:job%rank) > 1))
    call begin_walk(job, at_sa, k, walk)
    do while (next_block(walk))
      column(:walk%n, :at_melt_potential) = 0
      column(:walk%n, at_top_sa:) = nan
      do depth = job%extent(job%vertical_axis) - 1, 0, -1
        call sweep_level(job, walk, depth, column, tally)
      end do
      call survey_top(job, walk, column)
      do k = at_ice_mass, at_top_level
        call store(walk, k, 0_i8, column(:, k), every_cell, .true.)
      end do
    end do
  end subroutine export

  ! The level `depth` cells below the top; only its mask if it is all dry.
  subroutine load_level(job, walk, depth, level)
    type(job_t), intent(in) :: job
    type(walk_t), intent(in) :: walk
    integer(i8), intent(in) :: depth
    type(level_t), intent(out) :: level

    level%index = merge(job%extent(job%vertical_axis) - 1 - depth, depth, job%top_is_last /= 0)
    level%shift = level%index * job%field%stride(job%vertical_axis)
    call load(walk, at_mask, level%shift(at_mask), 1.0_dp, level%wet)
    level%wet(:walk%n) = abs(level%wet(:walk%n))
    level%wet_cells = count(level%wet(:walk%n) > 0, kind=i8)
    if (level%wet_cells == 0) return
    call load(walk, at_sa, level%shift(at_sa), 0.0_dp, level%SA)
    call load(walk, at_ct, level%shift(at_ct), 0.0_dp, level%CT)
    call load(walk, at_p, level%shift(at_p), 0.0_dp, level%p)
    call load(walk, at_mass, level%shift(at_mass), 1.0_dp, level%mass)
  end subroutine load_level

  elemental logical function usable(wet, SA, CT, p, mass)
    real(dp), intent(in) :: wet, SA, CT, p, mass

    usable = wet > 0 .and. holds_seawater(SA, cp0 * CT, p, SA_BULK_MIN) .and. mass >= 0 .and. mass <= CELL_MASS_MAX
  end function usable

  subroutine sweep_level(job, walk, depth, column, tally)
    type(job_t), intent(in) :: job
    type(walk_t), intent(in) :: walk
    integer(i8), intent(in) :: depth
    real(dp), intent(inout) :: column(block_size, at_ice_mass:at_top_level)
    type(tally_t), intent(inout) :: tally
    real(dp) :: valid(block_size), change(block_size, at_sa_out:at_water_out), top
    integer(i8) :: active(block_size), valid_cells, negative_cells
    type(level_t) :: level
    type(packed_t) :: packed
    logical :: good, stirred
    integer :: cells(block_size), ice_cells, first_output, i, j

    call load_level(job, walk, depth, level)
    if (level%wet_cells == 0) return
    valid_cells = 0
    negative_cells = 0
    top = real(depth, dp)
    do i = 1, walk%n
      good = usable(level%wet(i), level%SA(i), level%CT(i), level%p(i), level%mass(i))
      stirred = may_freeze(level%SA(i), cp0 * level%CT(i), level%p(i))
      stirred = stirred .or. column(i, at_ice_enthalpy) < 0
      valid(i) = merge(1.0_dp, 0.0_dp, good)
      active(i) = merge(1_i8, 0_i8, good .and. stirred)
      column(i, at_top_level) = merge(top, column(i, at_top_level), good)
      valid_cells = valid_cells + merge(1_i8, 0_i8, good)
      negative_cells = negative_cells + merge(1_i8, 0_i8, good .and. level%SA(i) < 0)
    end do

    call list_cells(walk%n, active, 1_i8, packed%n, cells)
    do j = 1, packed%n
      i = cells(j)
      packed%SA(j) = level%SA(i)
      packed%CT(j) = level%CT(i)
      packed%p(j) = level%p(i)
      packed%mass(j) = level%mass(i)
      packed%ice(j) = column(i, at_ice_mass)
      packed%enthalpy(j) = column(i, at_ice_enthalpy)
    end do
    ice_cells = 0
    if (packed%n > 0 .and. job%heat_only == 0) call mix_in_ice(int(job%method), packed, ice_cells)
    if (packed%n > 0 .and. job%heat_only /= 0) call mix_in_cold(int(job%method), packed, ice_cells)

    first_output = merge(at_sa_out, at_water_out, job%tendency_dt > 0)
    change(:walk%n, first_output:) = 0
    do j = 1, packed%n
      i = cells(j)
      if (.not. packed%water(j) <= CELL_MASS_MAX) then  ! the ice passes an invalid cell by
        valid(i) = 0
        valid_cells = valid_cells - 1
        if (level%SA(i) < 0) negative_cells = negative_cells - 1
        cycle
      end if
      change(i, at_sa_out) = packed%SA(j) - level%SA(i)
      change(i, at_ct_out) = packed%CT(j) - level%CT(i)
      change(i, at_water_out) = packed%water(j)
      column(i, at_salt) = column(i, at_salt) + 1.0e-3_dp * level%mass(i) * change(i, at_sa_out)
      column(i, at_heat) = column(i, at_heat) + cp0 * level%mass(i) * change(i, at_ct_out)
      column(i, at_ice_mass) = packed%ice(j)
      column(i, at_ice_enthalpy) = packed%enthalpy(j)
      level%SA(i) = packed%SA(j)
      level%CT(i) = packed%CT(j)
    end do

    if (job%tendency_dt > 0) then
      if (packed%n > 0) change(:walk%n, :) = change(:walk%n, :) / job%tendency_dt
    else if (packed%n > 0) then
      call store(walk, at_sa, level%shift(at_sa), level%SA, valid, valid_cells == walk%n)
      call store(walk, at_ct, level%shift(at_ct), level%CT, valid, valid_cells == walk%n)
    end if
    do j = first_output, at_water_out
      call store(walk, j, level%shift(j), change(:, j), level%wet, level%wet_cells == walk%n)
    end do
    tally%wet_cells = tally%wet_cells + level%wet_cells
    tally%ice_cells = tally%ice_cells + ice_cells
    tally%negative_salinity_cells = tally%negative_salinity_cells + negative_cells
    if (valid_cells < level%wet_cells) call note_invalid(job, walk, level%wet, valid, tally, level%index)
  end subroutine sweep_level

  ! Goes down from the top of the swept columns for what the sea ice needs to know of their top layer.
  subroutine survey_top(job, walk, column)
    type(job_t), intent(in) :: job
    type(walk_t), intent(in) :: walk
    real(dp), intent(inout) :: column(block_size, at_ice_mass:at_top_level)
    real(dp), dimension(block_size) :: left, change, SA, p, freezing
    integer(i8) :: needed(block_size), depth
    type(level_t) :: level
    real(dp) :: part
    integer :: cells(block_size), n, m, i, j

    n = walk%n
    left(:n) = merge(job%melt_depth * MELT_LAYER_DENSITY, 0.0_dp, column(:n, at_top_level) >= 0)  ! kg/m2
    do depth = 0, job%extent(job%vertical_axis) - 1
      needed(:n) = merge(1_i8, 0_i8, left(:n) > 0 .or. column(:n, at_top_level) >= depth)
      if (sum(needed(:n)) == 0) exit
      call load_level(job, walk, depth, level)
      if (level%wet_cells == 0) cycle
      needed(:n) = merge(needed(:n), 0_i8, usable(level%wet(:n), level%SA(:n), level%CT(:n), level%p(:n), level%mass(:n)))
      call list_cells(n, needed, 1_i8, m, cells)
      if (m == 0) cycle
      if (job%tendency_dt > 0) then
        call load(walk, at_sa_out, level%shift(at_sa_out), 0.0_dp, change)
        level%SA(:n) = level%SA(:n) + job%tendency_dt * change(:n)
        call load(walk, at_ct_out, level%shift(at_ct_out), 0.0_dp, change)
        level%CT(:n) = level%CT(:n) + job%tendency_dt * change(:n)
      end if
      SA(:m) = level%SA(cells(:m))
      p(:m) = level%p(cells(:m))
      call freezing_points(int(job%method), m, SA, p, freezing)
      do j = 1, m
        i = cells(j)
        part = min(left(i), level%mass(i))
        left(i) = left(i) - part
        column(i, at_melt_potential) = column(i, at_melt_potential) + cp0 * part * max(level%CT(i) - freezing(j), 0.0_dp)
        if (column(i, at_top_level) < depth) cycle
        column(i, at_top_sa) = min(max(SA(j), 0.0_dp), SA_MAX)
        column(i, at_latent_heat) = cp0 * freezing(j) * column(i, at_ice_mass) - column(i, at_ice_enthalpy)
      end do
    end do
  end subroutine survey_top
end module frazil_export
