! The second pass of `rise`: reads a block of columns down to its deepest ice, moves the ice, and writes the fields.
module frazil_rise_move
  use frazil_blocks, only: walk_t
  use frazil_checks, only: negative, nonzero, only, thick
  use frazil_copies, only: hand_over, has, is_single, load, round_as_stored, store
  use frazil_discs, only: discs_t
  use frazil_grid, only: find_wet, read_input
  use frazil_ice_rising, only: deposit_t, level_t, lift, part_water_and_ice, share_out, sink
  use frazil_job, only: at_cell_mass, at_friction_velocity, at_h_pot_bulk, at_heat, at_ice_enthalpy, at_ice_mass, at_p, &
                        at_reach, at_SA_bulk, at_salt, at_w_Ih, dp, i8, maps_summed, op_grow_and_rise, &
                        op_pot_enthalpy_ice_freezing, slot_count
  use frazil_sizes, only: block_size, move_size
  use frazil_solving, only: freezing_values
  implicit none (type, external)
  private
  public :: float_up

contains

  subroutine float_up(walk, discs, level, w)
    type(walk_t), intent(inout) :: walk
    type(discs_t), intent(in) :: discs
    type(level_t), intent(inout) :: level(0:)
    real(dp), intent(inout) :: w(move_size, size(discs%share), 2)  ! by class: in a level, and what the one below sends
    real(dp) :: reach(block_size)
    integer(i8) :: wet(block_size), covered(move_size), wet_cells
    type(deposit_t) :: deposit
    integer :: n, depth, deepest

    n = walk%n
    call read_input(walk, at_reach, walk%inside, reach)
    deepest = nint(maxval(reach(:n))) - 1
    if (deepest < 0 .and. walk%how%maps == maps_summed) return
    covered = 0  ! there is a lid above, with water all the way
    do depth = 0, deepest
      walk%depth = depth
      call find_wet(walk, wet, wet_cells)
      wet(:n) = iand(wet(:n), negative(depth + 0.5_dp - reach(:n)))
      call read_input(walk, at_cell_mass, wet, level(depth)%mass)
      level(depth)%reached(:n) = only(wet(:n), 1.0_dp)
      level(depth)%lid(:n) = only(iand(thick(level(depth)%mass(:n)), not(covered(:n))), 1.0_dp)
      covered(:n) = iand(wet(:n), ior(covered(:n), thick(level(depth)%mass(:n))))
    end do
    w(:n, :, 2) = 0
    level(deepest + 1) = level_t(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0)
    do depth = deepest, 0, -1
      walk%depth = depth
      call lift_level(walk, discs, w(:, :, 1), w(:, :, 2), level(depth + 1), level(depth))
    end do
    deposit = deposit_t(0, 0, 0, 0)
    do depth = 0, deepest
      walk%depth = depth
      call sink_level(walk, level(merge(depth - 1, deepest + 1, depth > 0)), level(depth + 1), level(depth), deposit)
    end do
    call hand_over(walk, at_ice_mass, deposit%ice)
    call hand_over(walk, at_ice_enthalpy, deposit%enthalpy)
    call hand_over(walk, at_salt, deposit%salt)
    call hand_over(walk, at_heat, deposit%heat)
  end subroutine float_up

  subroutine lift_level(walk, discs, w, below, lower, here)
    type(walk_t), intent(in) :: walk
    type(discs_t), intent(in) :: discs
    real(dp), dimension(move_size, size(discs%share)), intent(inout) :: w, below
    type(level_t), intent(in) :: lower
    type(level_t), intent(inout) :: here
    real(dp), dimension(move_size) :: friction, h_pot_bulk, p, h_own, kept
    integer(i8) :: reached(move_size), icy(move_size), undershot(move_size)
    logical :: held_back, any_undershot
    integer :: n, k

    n = walk%n
    reached(:n) = nonzero(here%reached(:n))
    call read_input(walk, at_w_Ih, reached, here%ice)
    undershot(:n) = iand(negative(here%ice(:n)), nonzero(here%ice(:n)))  ! it stays where it is, and so do its classes
    here%ice(:n) = max(here%ice(:n), 0.0_dp)
    w(:n, 1) = here%ice(:n)
    if (size(w, 2) > 1) then
      do k = 1, size(w, 2)
        call read_input(walk, slot_count + k, reached, w(:, k))
      end do
      call share_out(n, discs%share, here, w)
    end if
    held_back = walk%how%shields > 0 .and. has(walk, at_friction_velocity) .and. any(here%lid(:n) > 0)
    if (held_back) call read_input(walk, at_friction_velocity, nonzero(here%lid(:n)), friction)
    call lift(n, merge(0.5_dp, 0.0_dp, walk%how%operation == op_grow_and_rise), &
              discs%velocity * walk%how%dt * walk%how%water_density, discs%critical, held_back, friction, w, below, here)
    any_undershot = iany(undershot(:n)) /= 0
    do k = slot_count + 1, size(walk%element)
      if (any_undershot) call read_input(walk, k, undershot, kept)
      if (any_undershot) w(:n, k - slot_count) = w(:n, k - slot_count) + kept(:n)
      call store(walk, k, w(:, k - slot_count), reached)
    end do

    call read_input(walk, at_SA_bulk, reached, here%SA)
    call read_input(walk, at_h_pot_bulk, reached, h_pot_bulk)
    call read_input(walk, at_p, reached, p)
    here%SA(:n) = here%SA(:n) / (1 - here%ice(:n))
    icy(:n) = nonzero(here%ice(:n))
    if (iany(icy(:n)) /= 0) call freezing_values(op_pot_enthalpy_ice_freezing, walk%how%method, n, icy, here%SA, p, h_own)
    call part_water_and_ice(n, h_pot_bulk, only(icy(:n), h_own(:n)), lower, here)
  end subroutine lift_level

  subroutine sink_level(walk, upper, lower, here, deposit)
    type(walk_t), intent(in) :: walk
    type(level_t), intent(in) :: upper, lower
    type(level_t), intent(inout) :: here
    type(deposit_t), intent(inout) :: deposit
    real(dp), dimension(move_size) :: SA_bulk, h_pot_bulk, w_Ih
    integer(i8) :: touched(move_size)
    integer :: n

    n = walk%n
    call sink(n, upper, here, deposit, SA_bulk, h_pot_bulk)
    touched(:n) = iand(nonzero(here%reached(:n)), ior(nonzero(here%leaving(:n) + lower%leaving(:n)), &
                                                      iand(not(nonzero(here%mass(:n))), nonzero(here%ice(:n)))))
    call write_field(at_SA_bulk, SA_bulk, 1.0e-3_dp, deposit%salt)
    call write_field(at_h_pot_bulk, h_pot_bulk, 1.0_dp, deposit%heat)
    call read_input(walk, at_w_Ih, touched, w_Ih)
    call store(walk, at_w_Ih, here%new_ice(:n) + (w_Ih(:n) - here%ice(:n)), touched)
  contains
    ! The gain is the one that the host's field holds, after its rounding.
    subroutine write_field(slot, values, unit, gain)
      integer, intent(in) :: slot
      real(dp), intent(in) :: values(n), unit
      real(dp), intent(inout) :: gain(n)
      real(dp) :: stored(move_size)

      call store(walk, slot, values, touched)
      if (.not. is_single(walk, slot)) return
      stored(:n) = values
      call round_as_stored(walk, slot, stored(:n))
      gain = gain + only(touched(:n), unit * here%mass(:n) * (stored(:n) - values))
    end subroutine write_field
  end subroutine sink_level
end module frazil_rise_move
