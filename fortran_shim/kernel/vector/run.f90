! Runs a job on one instruction set.
module frazil_run
  use frazil_blocks, only: begin_walk, next_block, walk_t
  use frazil_cells, only: evaluate_cells, result_count
  use frazil_copies, only: load, store
  use frazil_export, only: export
  use frazil_job, only: dp, job_t, op_export, op_step, tally_t
  use frazil_sizes, only: block_size
  use frazil_step, only: step
  implicit none (type, external)
  private
  public :: run

contains

  subroutine run(job, tally)
    type(job_t), intent(in) :: job
    type(tally_t), intent(inout) :: tally

    select case (job%operation)
    case (op_step)
      call step(job, tally)
    case (op_export)
      call export(job, tally)
    case default
      call apply_function(job)
    end select
  end subroutine run

  subroutine apply_function(job)
    type(job_t), intent(in) :: job
    real(dp), parameter :: every_cell(block_size) = 1
    real(dp) :: given(block_size, 3), answer(block_size, 4)
    type(walk_t) :: walk
    integer :: k

    call begin_walk(job, 4, walk)
    do while (next_block(walk))
      do k = 1, 3
        call load(walk, k, 0.0_dp, given(:, k))
      end do
      call evaluate_cells(int(job%operation), int(job%method), walk%n, given, answer)
      do k = 1, result_count(int(job%operation))
        call store(walk, 3 + k, answer(:, k), every_cell, .true.)
      end do
    end do
  end subroutine apply_function
end module frazil_run
