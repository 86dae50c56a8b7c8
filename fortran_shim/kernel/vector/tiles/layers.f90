! The cells of `export` at one depth in a block of columns: read into TEOS-10's terms, and handed back in the host's.
module frazil_layers
  use frazil_blocks, only: walk_t
  use frazil_checks, only: beyond, negative, nonzero, not_seawater, only, either
  use frazil_constants, only: CELL_MASS_MAX, cp0, SA_BULK_MIN, SINGLE_ROUNDING, SSO
  use frazil_copies, only: gather, has, is_single, round_as_stored, scatter
  use frazil_grid, only: gather_input
  use frazil_host_variables, only: find_CT
  use frazil_job, only: at_cell_mass, at_CT, at_dCT_dt, at_dSA_dt, at_p, at_SA, at_salinity_offset, at_salinity_ratio, dp, &
                        how_t, i8, salinity_absolute
  use frazil_packing, only: list_bits, list_size
  use frazil_sizes, only: block_size
  implicit none (type, external)
  private
  public :: water_t, layer_t, read_layer, left_out, hand_back, convert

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

  ! Writes the S and T of the cells whose SA or CT has changed, or their tendencies. `new` becomes what the host then has.
  subroutine hand_back(walk, layer, new)
    type(walk_t), intent(in) :: walk
    type(layer_t), intent(in) :: layer
    type(water_t), intent(inout) :: new
    integer(i8) :: changed(block_size)
    integer :: n

    n = layer%n
    changed(:n) = nonzero(new%SA(:n) - layer%SA(:n))
    call write_field(at_SA, at_dSA_dt, layer%S, new%S)
    changed(:n) = ior(changed(:n), nonzero(new%CT(:n) - layer%CT(:n)))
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
        call scatter(walk, tendency_slot, n, layer%column, rate, changed)
      else
        call round_as_stored(walk, slot, value)
        call scatter(walk, slot, n, layer%column, value, changed)
      end if
      value = either(changed(:n), value, old)
    end subroutine write_field
  end subroutine hand_back
end module frazil_layers
