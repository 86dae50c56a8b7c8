! Runs a job on one instruction set.
module frazil_run
  use frazil_blocks, only: begin_walk, fetch_next, next_block, walk_t
  use frazil_cells, only: evaluate_cells
  use frazil_copies, only: is_direct, store, view, view_t
  use frazil_export, only: export
  use frazil_job, only: dp, job_t, op_export, op_step, tally_t
  use frazil_sizes, only: block_size, stream_size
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
    real(dp), target :: buffer(block_size, 6)
    type(view_t) :: f(6)
    type(walk_t) :: walk
    integer :: k

    call begin_walk(job, 4, stream_size, walk)
    do k = 1, 6
      f(k)%to => buffer(:, k)
    end do
    buffer(:, 3) = 0
    do while (next_block(walk))
      do k = 1, 6
        call view(walk, k, buffer(:, k), f(k), k <= 3)
      end do
      call fetch_next(walk, [1, 2, 3, 4, 5, 6])
      call evaluate_cells(int(job%operation), int(job%method), walk%n, f(1)%to, f(2)%to, f(3)%to, f(4)%to, f(5)%to, f(6)%to)
      do k = 4, 6
        if (.not. is_direct(walk, k)) call store(walk, k, buffer(:, k), every_cell, .true.)
      end do
    end do
  end subroutine apply_function
end module frazil_run
