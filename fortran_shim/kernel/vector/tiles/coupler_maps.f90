! What a coupler is told of each column of an export.
module frazil_coupler_maps
  use frazil_blocks, only: walk_t
  use frazil_checks, only: beyond, negative, nonzero, only
  use frazil_constants, only: MELT_LAYER_DENSITY, MELT_SLACKS, SA_MAX, VANISHED_MASS
  use frazil_copies, only: hand_over, has, is_single, load, store
  use frazil_grid, only: find_wet
  use frazil_host_variables, only: capacity_of
  use frazil_job, only: at_CT, at_heat, at_ice_enthalpy, at_ice_mass, at_latent_heat, at_melt_potential, at_SA, at_salt, &
                        at_shelf_fraction, at_shelf_heat, at_shelf_ice_enthalpy, at_shelf_ice_mass, at_shelf_salt, &
                        at_top_SA, dp, how_t, i8, maps_summed, mode_brine, mode_surface
  use frazil_layers, only: layer_t, read_changes, read_layer, water_t
  use frazil_mixing, only: slack_of
  use frazil_packing, only: pack_bits, word_count
  use frazil_sizes, only: block_size
  use frazil_sweep, only: amounts_t, find_freezing
  implicit none (type, external)
  private
  public :: top_t, enthalpy_of, survey_top, hand_over_maps

  ! What the sea ice needs to know of the top of a block of columns.
  type :: top_t
    real(dp), dimension(block_size) :: SA, p  ! of the first layer that has not vanished; SA is -1 if there is none
    real(dp), dimension(block_size) :: melt_potential
  end type top_t

contains

  ! J/m2 that the sweep took out, by what the host's fields hold; but exactly 0 if no deficit left.
  pure subroutine enthalpy_of(how, n, amounts, enthalpy)
    type(how_t), intent(in) :: how
    integer, intent(in) :: n
    type(amounts_t), intent(in) :: amounts
    real(dp), intent(out) :: enthalpy(n)

    enthalpy = amounts%enthalpy(:n) + amounts%trace_enthalpy(:n)
    if (how%mode == mode_brine .and. .not. how%heat_capacity > 0) return
    enthalpy = -above_zero(only(nonzero(enthalpy), amounts%heat(:n) + amounts%water_heat(:n)))
    enthalpy = only(nonzero(enthalpy), enthalpy)
  end subroutine enthalpy_of

  ! x, or +0 unless it is positive.
  elemental real(dp) function above_zero(x)
    real(dp), value :: x

    above_zero = only(not(negative(x)), x)
  end function above_zero

  ! Goes down from the top of the swept columns. The melt potential is the heat above the freezing point at 0 dbar.
  subroutine survey_top(walk, wet, top)
    type(walk_t), intent(inout) :: walk
    integer(i8), intent(in) :: wet(:, 0:)
    type(top_t), intent(out) :: top
    real(dp), parameter :: surface(block_size) = 0
    real(dp), dimension(block_size) :: left, warmth, slack
    integer(i8) :: unfinished(word_count), visited(size(wet, 1)), selected(block_size)
    type(layer_t) :: layer
    type(water_t) :: now
    real(dp) :: part, capacity
    integer :: n, i, j, depth

    top%SA(:walk%n) = -1
    top%p(:walk%n) = 0
    top%melt_potential(:walk%n) = 0
    left(:walk%n) = walk%how%melt_depth * MELT_LAYER_DENSITY  ! kg/m2
    capacity = capacity_of(walk%how)
    unfinished = merge(-1, 0, has(walk, at_latent_heat) .or. has(walk, at_melt_potential))
    do depth = 0, walk%levels - 1
      if (all(unfinished(:size(visited)) == 0)) exit
      visited = iand(unfinished(:size(visited)), wet(:, depth))
      if (iany(visited) == 0) cycle
      walk%depth = depth
      call read_layer(walk, visited, layer)
      call read_changes(walk, layer, now)
      n = layer%n
      now%SA(:n) = min(max(now%SA(:n), 0.0_dp), SA_MAX)
      call find_freezing(walk%how, n, now%SA, surface, warmth)
      warmth(:n) = merge(now%T(:n), now%CT(:n), walk%how%heat_capacity > 0) - warmth(:n)
      slack(:n) = MELT_SLACKS * slack_of(is_single(walk, at_SA), is_single(walk, at_CT), now%SA(:n), now%CT(:n))
      warmth(:n) = only(negative(slack(:n) - warmth(:n)), warmth(:n))
      do j = 1, n
        if (layer%mass(j) <= VANISHED_MASS) cycle
        i = layer%column(j)
        part = min(left(i), layer%mass(j))
        left(i) = left(i) - part
        top%melt_potential(i) = top%melt_potential(i) + capacity * part * warmth(j)
        if (top%SA(i) >= 0) cycle
        top%SA(i) = now%SA(j)
        top%p(i) = layer%p(j)
      end do
      selected(:walk%n) = merge(-1_i8, 0_i8, max(left(:walk%n), -top%SA(:walk%n)) > 0)
      call pack_bits(walk%n, selected, -1_i8, unfinished)
    end do
  end subroutine survey_top

  ! The heat that would melt the ice into the top layer at its freezing point. Traces do not count.
  subroutine find_latent_heat(how, n, amounts, enthalpy, top, heat)
    type(how_t), intent(in) :: how
    integer, intent(in) :: n
    type(amounts_t), intent(in) :: amounts
    real(dp), intent(in) :: enthalpy(n)
    type(top_t), intent(in) :: top
    real(dp), intent(out) :: heat(n)
    real(dp) :: freezing(block_size)

    heat = -amounts%enthalpy(:n)
    if (how%heat_capacity > 0 .or. how%mode /= mode_brine) heat = only(nonzero(heat), -enthalpy)
    if (how%heat_of_fusion > 0) then
      heat = -enthalpy
    else if (iany(nonzero(amounts%ice(:n))) /= 0) then
      call find_freezing(how, n, max(top%SA(:n), 0.0_dp), top%p, freezing)
      heat = capacity_of(how) * freezing(:n) * amounts%ice(:n) + heat
    end if
    heat = above_zero(heat)
  end subroutine find_latent_heat

  subroutine hand_over_maps(walk, amounts, top)
    type(walk_t), intent(inout) :: walk
    type(amounts_t), intent(inout) :: amounts
    type(top_t), intent(in) :: top
    real(dp), dimension(block_size) :: shelf, mass, enthalpy, latent_heat
    integer(i8) :: wet(block_size), wet_cells
    integer :: n

    n = walk%n
    walk%depth = 0
    shelf(:n) = 0
    if (has(walk, at_shelf_fraction) .and. walk%levels > 0) then
      call load(walk, at_shelf_fraction, shelf)
      shelf(:n) = only(not(beyond(shelf(:n), 0.0_dp, 1.0_dp)), shelf(:n))  ! land may hold anything
    else if (has(walk, at_shelf_heat) .and. walk%levels > 0) then
      call find_wet(walk, wet, wet_cells)
      shelf(:n) = only(not(wet(:n)), 1.0_dp)
    end if
    mass(:n) = amounts%ice(:n) + amounts%trace_ice(:n)
    call enthalpy_of(walk%how, n, amounts, enthalpy)
    if (walk%how%heat_of_fusion > 0) enthalpy(:n) = only(nonzero(mass(:n)), -walk%how%heat_of_fusion * mass(:n))
    if (walk%how%mode == mode_surface) enthalpy(:n) = 0
    if (walk%how%mode /= mode_brine) amounts%heat(:n) = abs(enthalpy(:n))
    if (walk%how%mode /= mode_brine) amounts%salt(:n) = 0
    call split(at_ice_mass, at_shelf_ice_mass, mass)
    call split(at_ice_enthalpy, at_shelf_ice_enthalpy, enthalpy)
    call split(at_salt, at_shelf_salt, amounts%salt)
    call split(at_heat, at_shelf_heat, amounts%heat)
    if (has(walk, at_latent_heat)) then
      call find_latent_heat(walk%how, n, amounts, enthalpy, top, latent_heat)
      call hand_over(walk, at_latent_heat, (1 - shelf(:n)) * latent_heat(:n))
    end if
    call store(walk, at_melt_potential, (1 - shelf(:n)) * top%melt_potential(:n), walk%inside)
    call store(walk, at_top_SA, top%SA, walk%inside)
  contains
    ! A caller that has no maps for the shelf gets the whole column's amount.
    subroutine split(open_slot, shelf_slot, amount)
      integer, intent(in) :: open_slot, shelf_slot
      real(dp), intent(in) :: amount(n)

      if (walk%how%maps == maps_summed .and. iany(nonzero(amount)) == 0) return  ! there is nothing to add
      if (has(walk, shelf_slot) .and. iany(nonzero(shelf(:n))) /= 0) then
        call hand_over(walk, open_slot, amount - shelf(:n) * amount)
        call hand_over(walk, shelf_slot, shelf(:n) * amount)
      else
        call hand_over(walk, open_slot, amount)
      end if
    end subroutine split
  end subroutine hand_over_maps
end module frazil_coupler_maps
