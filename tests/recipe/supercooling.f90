! How far the water is below its freezing point: the example of a new operation.
module frazil_supercooling
  use frazil_blocks, only: begin_walk, by_cell, next_block, walk_t
  use frazil_copies, only: store
  use frazil_grid, only: find_wet, read_input
  use frazil_job, only: at_CT, at_kelvin, at_p, at_SA, dp, i8, job_t, op_CT_freezing, tally_t
  use frazil_sizes, only: block_size
  use frazil_solving, only: freezing_values
  implicit none (type, external)
  private
  public :: run_supercooling

contains

  subroutine run_supercooling(job, tally)
    type(job_t), intent(in) :: job
    type(tally_t), intent(inout) :: tally
    real(dp), dimension(block_size) :: SA, CT, p, freezing
    integer(i8) :: wet(block_size), wet_cells
    type(walk_t) :: walk

    call begin_walk(job, by_cell, at_SA, block_size, walk)
    do while (next_block(walk))
      call find_wet(walk, wet, wet_cells)
      tally%wet_cells = tally%wet_cells + wet_cells
      call read_input(walk, at_SA, wet, SA)
      call read_input(walk, at_CT, wet, CT)
      call read_input(walk, at_p, wet, p)
      call freezing_values(op_CT_freezing, walk%how%method, walk%n, wet, SA, p, freezing)
      call store(walk, at_kelvin, freezing(:walk%n) - CT(:walk%n), wet)
    end do
  end subroutine run_supercooling
end module frazil_supercooling
