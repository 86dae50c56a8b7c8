! The mixture of seawater and ice, with the ice at the water's freezing point: its bulk fields, or its density.
module frazil_bulk
  use frazil_blocks, only: begin_walk, by_cell, next_block, note_each, walk_t
  use frazil_checks, only: beyond, negative, nonzero, not_seawater, only
  use frazil_constants, only: cp0, P_MAX, P_MIN, RHO_MAX, RHO_MIN, SA_BULK_MIN, SA_MAX, W_IN_MAX, W_IN_MIN
  use frazil_copies, only: has, store
  use frazil_grid, only: find_wet, read_input
  use frazil_job, only: at_CT, at_h_pot_bulk, at_p, at_rho, at_rho_bulk, at_SA, at_SA_bulk, at_w_Ih, dp, i8, job_t, &
                        method_exact, op_bulk_density, op_pot_enthalpy_ice_freezing, tally_t
  use frazil_sizes, only: block_size
  use frazil_solving, only: freezing_values
  implicit none (type, external)
  private
  public :: run_bulk

contains

  subroutine run_bulk(job, tally)
    type(job_t), intent(in) :: job
    type(tally_t), intent(inout) :: tally
    real(dp), dimension(block_size) :: SA, CT, w_Ih, p, rho, ice
    integer(i8) :: wet(block_size), icy(block_size), valid(block_size), wet_cells
    type(walk_t) :: walk
    integer :: n

    call begin_walk(job, by_cell, at_SA, block_size, walk)
    CT = 0
    rho = RHO_MIN
    do while (next_block(walk))
      n = walk%n
      call find_wet(walk, wet, wet_cells)
      if (wet_cells == 0) cycle
      tally%wet_cells = tally%wet_cells + wet_cells
      call read_input(walk, at_SA, wet, SA)
      call read_input(walk, at_w_Ih, wet, w_Ih)
      call read_input(walk, at_p, wet, p)
      if (has(walk, at_CT)) call read_input(walk, at_CT, wet, CT)
      if (has(walk, at_rho)) call read_input(walk, at_rho, wet, rho)
      valid(:n) = iand(wet(:n), not(no_mixture(SA(:n), CT(:n), w_Ih(:n), p(:n), rho(:n))))
      call note_each(walk, ieor(wet(:n), valid(:n)), tally)
      icy(:n) = iand(valid(:n), nonzero(w_Ih(:n)))
      ice(:n) = 0
      if (has(walk, at_rho)) then
        if (iany(icy(:n)) /= 0) call freezing_values(op_bulk_density, int(method_exact, i8), n, icy, SA, p, ice)
        call store(walk, at_rho_bulk, rho(:n) / (1 - w_Ih(:n) + w_Ih(:n) * rho(:n) * ice(:n)), valid)
      else
        if (iany(icy(:n)) /= 0) call freezing_values(op_pot_enthalpy_ice_freezing, walk%how%method, n, icy, SA, p, ice)
        call store(walk, at_SA_bulk, (1 - w_Ih(:n)) * SA(:n), valid)
        call store(walk, at_h_pot_bulk, (1 - w_Ih(:n)) * (cp0 * CT(:n)) + only(icy(:n), w_Ih(:n) * ice(:n)), valid)
      end if
    end do
  end subroutine run_bulk

  ! A selector. Only water with no ice may lie beyond TEOS-10's range.
  elemental integer(i8) function no_mixture(SA, CT, w_Ih, p, rho)
    real(dp), value :: SA, CT, w_Ih, p, rho

    no_mixture = ior(not_seawater(SA, cp0 * CT, p, SA_BULK_MIN), beyond(w_Ih, W_IN_MIN, W_IN_MAX))
    no_mixture = ior(no_mixture, iand(nonzero(w_Ih), ior(beyond(SA, SA_BULK_MIN, SA_MAX), beyond(p, P_MIN, P_MAX))))
    no_mixture = ior(no_mixture, ior(beyond(rho, 0.0_dp, RHO_MAX), negative(rho - RHO_MIN)))
  end function no_mixture
end module frazil_bulk
