! The kernel's way in under a C name, so that faces built by any compiler can use the installed, tuned core.
module frazil_core
  use, intrinsic :: iso_c_binding, only: c_int
  use frazil_dispatch, only: run_job
  use frazil_job, only: job_t, tally_t
  implicit none (type, external)
  private
  public :: run_from_any_compiler

contains

  ! Gives the instruction set: negative if FRAZIL_ISA is wrong, and 0 if the host was built for another layout.
  integer(c_int) function run_from_any_compiler(job, tally, job_bits, tally_bits) result(isa) bind(c, name="frazil_run_job")
    type(job_t), intent(in) :: job
    type(tally_t), intent(inout) :: tally
    integer(c_int), intent(in), value :: job_bits, tally_bits

    isa = 0
    if (job_bits == storage_size(job) .and. tally_bits == storage_size(tally)) call run_job(job, tally, isa)
  end function run_from_any_compiler
end module frazil_core
