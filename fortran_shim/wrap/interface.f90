! What f90wrap makes callable from Python. A job holds the addresses and strides of the caller's arrays,
! so no field is copied, whatever its order, type or halo.
module frazil_interface
  use, intrinsic :: iso_fortran_env, only: int64
  implicit none (type, external)
  private
  public :: run, instruction_sets

contains

  ! The words of a job_t in, and of a tally_t out. A negative isa means that nothing was done.
  subroutine run(job_words, tally_words, isa)
    use, intrinsic :: iso_c_binding, only: c_f_pointer, c_loc
    use frazil_dispatch, only: run_job
    use frazil_job, only: job_t, tally_t
    integer(int64), intent(in), target :: job_words(:)
    integer(int64), intent(inout), target :: tally_words(:)
    integer, intent(out) :: isa
    type(job_t), pointer :: job
    type(tally_t), pointer :: tally

    call c_f_pointer(c_loc(job_words(1)), job)
    call c_f_pointer(c_loc(tally_words(1)), tally)
    call run_job(job, tally, isa)
  end subroutine run

  ! Also the sizes of job_t and tally_t, in bytes, by which Python knows that it matches this build.
  subroutine instruction_sets(best, chosen, job_size, tally_size)
    use frazil_dispatch, only: best_isa, chosen_isa
    use frazil_job, only: job_t, tally_t
    integer, intent(out) :: best, chosen, job_size, tally_size

    best = best_isa()
    chosen = chosen_isa()
    job_size = storage_size(job_t()) / 8
    tally_size = storage_size(tally_t()) / 8
  end subroutine instruction_sets
end module frazil_interface
