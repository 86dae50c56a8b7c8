! The standard's functions of one cell, on whole arrays.
module frazil_functions
  use frazil_blocks, only: begin_walk, by_value, next_block, walk_t
  use frazil_copies, only: is_direct, point_at, span_t, store
  use frazil_job, only: dp, job_t
  use frazil_sizes, only: block_size, function_size
  use frazil_solving, only: evaluate_cells, every_cell
  implicit none (type, external)
  private
  public :: run_functions

contains

  ! From the arrays in three slots to those in up to three others. An absent argument is 0.
  subroutine run_functions(job, given_at, results_at)
    type(job_t), intent(in) :: job
    integer, intent(in) :: given_at(3), results_at(:)
    real(dp), target :: buffer(block_size, 6)
    type(span_t) :: given(3), results(size(results_at))
    type(walk_t) :: walk
    integer :: k

    call begin_walk(job, by_value, results_at(1), function_size, walk)
    buffer(:function_size, 3) = 0
    do while (next_block(walk))
      do k = 1, size(given)
        call point_at(walk, given_at(k), buffer(:, k), given(k)%at, .true.)
      end do
      do k = 1, size(results)
        call point_at(walk, results_at(k), buffer(:, 3 + k), results(k)%at, .false.)
      end do
      call evaluate_cells(int(job%how%operation), job%how%method, walk%n, given, results)
      do k = 1, size(results)
        if (.not. is_direct(walk, results_at(k))) call store(walk, results_at(k), buffer(:, 3 + k), every_cell)
      end do
    end do
  end subroutine run_functions
end module frazil_functions
