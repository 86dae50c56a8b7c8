! The cells of `export` at one depth in a block of columns: read into TEOS-10's terms, and handed back in the host's.
module frazil_layers
  use frazil_blocks, only: walk_t
  use frazil_checks, only: beyond, negative, nonzero, not_seawater, only, either
  use frazil_constants, only: CELL_MASS_MAX, cp0, SA_BULK_MIN, SINGLE_ROUNDING, SSO
  use frazil_copies, only: gather, has, is_single, round_as_stored, scatter
  use frazil_grid, only: gather_input
  use frazil_host_variables, only: find_CT, find_own_temperature
  use frazil_job, only: at_cell_mass, at_CT, at_dCT_dt, at_dSA_dt, at_p, at_SA, at_salinity_offset, at_salinity_ratio, dp, &
                        how_t, i8, salinity_absolute
  use frazil_packing, only: list_bits, list_size
  use frazil_sizes, only: block_size
  use frazil_solving, only: every_cell
  implicit none (type, external)
  private
  public :: water_t, layer_t, read_layer, read_changes, left_out, find_T, set_budget_temperature, hand_back

  type :: water_t
    real(dp), dimension(block_size) :: S, T    ! the host's own
    real(dp), dimension(block_size) :: SA, CT  ! g/kg; degC
  end type water_t

  type, extends(water_t) :: layer_t
    integer :: n, column(list_size)
    real(dp), dimension(block_size) :: ratio, offset  ! SA is ratio * S + offset, unless it is S
    real(dp), dimension(block_size) :: p, mass        ! dbar; kg/m2
  end type layer_t

contains

  ! Reads the columns that have a bit. An invalid cell loses its bit.
  subroutine read_layer(walk, columns, layer)
    type(walk_t), intent(in) :: walk
    integer(i8), intent(inout) :: columns(:)
    type(layer_t), intent(out) :: layer
    integer(i8) :: chosen(block_size)
    integer :: n

    do
      call list_bits(columns, layer%n, layer%column)
      n = layer%n
      call gather(walk, at_SA, n, layer%column, layer%S)
      call gather(walk, at_CT, n, layer%column, layer%T)
      call gather_input(walk, at_p, n, layer%column, layer%p)
      call gather_input(walk, at_cell_mass, n, layer%column, layer%mass)
      if (has(walk, at_salinity_ratio)) then  ! the atlas has none for fresh water
        call gather(walk, at_salinity_ratio, n, layer%column, layer%ratio)
        call gather(walk, at_salinity_offset, n, layer%column, layer%offset)
        chosen(:n) = iand(nonzero(layer%S(:n)), not(negative(layer%S(:n))))
        layer%ratio(:n) = either(chosen(:n), layer%ratio(:n), SSO / 35)
        layer%offset(:n) = only(chosen(:n), layer%offset(:n))
      else if (walk%how%salinity /= salinity_absolute) then
        layer%ratio(:n) = SSO / 35
        layer%offset(:n) = 0
      end if
      call convert(walk%how, n, layer%ratio, layer%offset, layer%water_t)
      chosen(:n) = ior(not_seawater(layer%SA(:n), cp0 * layer%CT(:n), layer%p(:n), SA_BULK_MIN), &
                       beyond(layer%mass(:n), 0.0_dp, CELL_MASS_MAX))
      if (.not. left_out(layer, chosen, columns)) exit
    end do
  end subroutine read_layer

  ! The layer's water with this call's changes so far, which may lie in the tendencies.
  subroutine read_changes(walk, layer, now)
    type(walk_t), intent(in) :: walk
    type(layer_t), intent(in) :: layer
    type(water_t), intent(out) :: now

    associate (n => layer%n)
      if (has(walk, at_dSA_dt)) then
        call gather(walk, at_dSA_dt, n, layer%column, now%S)
        call gather(walk, at_dCT_dt, n, layer%column, now%T)
        now%S(:n) = layer%S(:n) + walk%how%dt * now%S(:n)
        now%T(:n) = layer%T(:n) + walk%how%dt * now%T(:n)
        call convert(walk%how, n, layer%ratio, layer%offset, now)
      else
        now%S(:n) = layer%S(:n)
        now%T(:n) = layer%T(:n)
        now%SA(:n) = layer%SA(:n)
        now%CT(:n) = layer%CT(:n)
      end if
    end associate
  end subroutine read_changes

  ! Takes the selected cells' bits away, and says whether there were any.
  logical function left_out(layer, selected, columns)
    type(layer_t), intent(in) :: layer
    integer(i8), intent(in) :: selected(layer%n)
    integer(i8), intent(inout) :: columns(0:)
    integer :: j

    left_out = iany(selected) /= 0
    do j = 1, merge(layer%n, 0, left_out)
      associate (i => layer%column(j) - 1)
        if (selected(j) /= 0) columns(i / 64) = ibclr(columns(i / 64), mod(i, 64))
      end associate
    end do
  end function left_out

  ! SA and CT from S and T.
  pure subroutine convert(how, n, ratio, offset, water)
    type(how_t), intent(in) :: how
    integer, intent(in) :: n
    real(dp), intent(in) :: ratio(n), offset(n)
    type(water_t), intent(inout) :: water

    water%SA(:n) = water%S(:n)
    if (how%salinity /= salinity_absolute) water%SA(:n) = ratio * water%S(:n) + offset
    call find_CT(how, n, water%SA, water%T, water%CT)
  end subroutine convert

  ! T from SA and CT, where those have changed.
  pure subroutine find_T(how, n, old, new)
    type(how_t), intent(in) :: how
    integer, intent(in) :: n
    type(water_t), intent(in) :: old
    type(water_t), intent(inout) :: new

    call find_own_temperature(how, n, new%SA, new%CT, new%T)
    new%T(:n) = either(ior(nonzero(new%SA(:n) - old%SA(:n)), nonzero(new%CT(:n) - old%CT(:n))), new%T(:n), old%T(:n))
  end subroutine find_T

  ! `new` has its S, and in CT the temperature of the budget. This finds its T.
  pure subroutine set_budget_temperature(how, layer, old, new)
    type(how_t), intent(in) :: how
    type(layer_t), intent(in) :: layer
    type(water_t), intent(in) :: old
    type(water_t), intent(inout) :: new

    associate (n => layer%n)
      new%T(:n) = new%CT(:n)
      if (how%heat_capacity > 0) return
      new%SA(:n) = new%S(:n)
      if (how%salinity /= salinity_absolute) new%SA(:n) = old%SA(:n) + layer%ratio(:n) * (new%S(:n) - old%S(:n))
      call find_T(how, n, old, new)
    end associate
  end subroutine set_budget_temperature

  ! Writes the S and T that have changed, or the tendencies. `new` becomes what the host then has.
  subroutine hand_back(walk, layer, new)
    type(walk_t), intent(in) :: walk
    type(layer_t), intent(in) :: layer
    type(water_t), intent(inout) :: new
    integer :: n

    n = layer%n
    call write_field(at_SA, at_dSA_dt, layer%S, new%S)
    call write_field(at_CT, at_dCT_dt, layer%T, new%T)
    call convert(walk%how, n, layer%ratio, layer%offset, new)
  contains
    subroutine write_field(slot, tendency_slot, old, value)
      integer, intent(in) :: slot, tendency_slot
      real(dp), intent(in) :: old(n)
      real(dp), intent(inout) :: value(n)
      real(dp) :: rate(block_size)

      if (has(walk, tendency_slot)) then
        rate(:n) = (value - old) / walk%how%dt
        if (is_single(walk, tendency_slot)) then
          rate(:n) = rate(:n) + 2 * SINGLE_ROUNDING * abs(rate(:n))  ! so that it rounds away from freezing
          call round_as_stored(walk, tendency_slot, rate(:n))
          value = old + walk%how%dt * rate(:n)
        end if
        call scatter(walk, tendency_slot, n, layer%column, rate, every_cell)
      else
        call round_as_stored(walk, slot, value)
        call scatter(walk, slot, n, layer%column, value, nonzero(value - old))
      end if
    end subroutine write_field
  end subroutine hand_back
end module frazil_layers
