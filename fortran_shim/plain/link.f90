! Hands a job to the one core, which is built with the host's own options.
module frazil_link
  use frazil_job, only: isa_baseline, job_t, tally_t
  use frazil_run, only: run
  implicit none (type, external)
  private
  public :: run_on_core

contains

  integer function run_on_core(job, tally) result(isa)
    type(job_t), intent(in) :: job
    type(tally_t), intent(inout) :: tally

    call run(job, tally)
    isa = isa_baseline
  end function run_on_core
end module frazil_link
