! After the sweep, the layers make up what the sea-ice model expects, from the top down. In `surface` they take the heat
! deficit back. With heat_of_fusion the energy decides the mass of ice, and they give or take the difference as water.
! With ice_salinity they give the salt.
module frazil_handover
  use frazil_blocks, only: walk_t
  use frazil_checks, only: nonzero
  use frazil_constants, only: VANISHED_MASS
  use frazil_job, only: dp, how_t, i8, mode_surface
  use frazil_layers, only: layer_t, read_changes, read_layer, set_budget_temperature, water_t
  use frazil_mixing, only: debts_t, pay, take_share
  use frazil_packing, only: pack_bits, word_count
  use frazil_sizes, only: block_size
  use frazil_sweep, only: amounts_t, write_layer
  implicit none (type, external)
  private
  public :: layers_pay, settle

contains

  pure logical function layers_pay(how)
    type(how_t), intent(in) :: how

    layers_pay = how%mode == mode_surface .or. how%heat_of_fusion > 0 .or. how%ice_salinity > 0
  end function layers_pay

  subroutine settle(walk, wet, mass, enthalpy, accounts, amounts)
    type(walk_t), intent(inout) :: walk
    integer(i8), intent(in) :: wet(:, 0:)
    real(dp), intent(in) :: mass(walk%n), enthalpy(walk%n)  ! kg/m2 and J/m2 that the sweep took out
    type(debts_t), intent(out) :: accounts(walk%n)
    type(amounts_t), intent(inout) :: amounts
    integer(i8) :: owing(word_count), visited(size(wet, 1)), selected(block_size)
    integer :: depth, pass

    accounts%water = 0
    if (walk%how%heat_of_fusion > 0) accounts%water = -enthalpy / walk%how%heat_of_fusion - mass
    accounts%salt = walk%how%ice_salinity * mass
    accounts%heat = merge(-enthalpy, 0.0_dp, walk%how%mode == mode_surface)
    owing = 0
    do pass = 1, 2  ! the second shares out what is left
      do depth = 0, walk%levels - 1
        selected(:walk%n) = ior(nonzero(accounts%water), ior(nonzero(accounts%salt), nonzero(accounts%heat)))
        call pack_bits(walk%n, selected, -1_i8, owing)
        if (iany(owing) == 0) return
        visited = iand(owing(:size(visited)), wet(:, depth))
        walk%depth = depth
        if (iany(visited) /= 0) call settle_level(walk, pass == 1, visited, accounts, amounts)
      end do
    end do
  end subroutine settle

  subroutine settle_level(walk, paying, visited, accounts, amounts)
    type(walk_t), intent(in) :: walk
    logical, intent(in) :: paying
    integer(i8), intent(inout) :: visited(:)
    type(debts_t), intent(inout) :: accounts(:)
    type(amounts_t), intent(inout) :: amounts
    type(layer_t) :: layer
    type(water_t) :: old, new
    real(dp) :: gained(block_size), water
    integer :: i, j

    call read_layer(walk, visited, layer)
    call read_changes(walk, layer, old)
    do j = 1, layer%n
      i = layer%column(j)
      new%S(j) = old%S(j)
      new%CT(j) = merge(old%T(j), old%CT(j), walk%how%heat_capacity > 0)
      gained(j) = amounts%water(i, walk%depth)
      if (paying .and. layer%mass(j) > VANISHED_MASS) then
        accounts(i)%last = layer%mass(j) + gained(j)
        accounts(i)%last_depth = walk%depth
        call pay(walk%how, old%SA(j), layer%mass(j), accounts(i), new%S(j), new%CT(j), gained(j), water)
        amounts%ice(i) = amounts%ice(i) + water
      else if (.not. paying .and. layer%mass(j) > 0) then
        call take_share(walk%how, walk%depth, accounts(i), new%S(j), new%CT(j))
      end if
      if (paying) accounts(i)%shared = accounts(i)%shared + (layer%mass(j) + gained(j))
    end do
    call set_budget_temperature(walk%how, layer, old, new)
    call write_layer(walk, layer, old, new, gained, amounts)
  end subroutine settle_level
end module frazil_handover
