! Runs a job on one instruction set.
! Made by `python -m fortran_shim.generator`: do not edit.
module frazil_run
  use frazil_job
  use frazil_step, only: run_step
  use frazil_export, only: run_export
  use frazil_rise, only: run_rise
  use frazil_growth, only: run_growth
  use frazil_subcycles, only: run_subcycles
  use frazil_bulk, only: run_bulk
  use frazil_functions, only: run_functions
  implicit none (type, external)
  private
  public :: run

contains

  subroutine run(job, tally)
    type(job_t), intent(in) :: job
    type(tally_t), intent(inout) :: tally
    select case (job%how%operation)
    case (op_equilibrate)
      call run_step(job, tally)
    case (op_export)
      call run_export(job, tally)
    case (op_rise)
      call run_rise(job, tally)
    case (op_grow)
      call run_growth(job, tally)
    case (op_grow_and_rise)
      call run_subcycles(job, tally)
    case (op_bulk_properties)
      call run_bulk(job, tally)
    case (op_bulk_density)
      call run_bulk(job, tally)
    case (op_t_freezing)
      call run_functions(job, [at_SA, at_p, at_saturation_fraction], [at_t])
    case (op_t_freezing_first_derivatives)
      call run_functions(job, [at_SA, at_p, at_saturation_fraction], [at_d_dSA, at_d_dP])
    case (op_CT_freezing)
      call run_functions(job, [at_SA, at_p, at_saturation_fraction], [at_CT])
    case (op_CT_freezing_first_derivatives)
      call run_functions(job, [at_SA, at_p, at_saturation_fraction], [at_d_dSA, at_d_dP])
    case (op_pot_enthalpy_ice_freezing)
      call run_functions(job, [at_SA, at_p, at_nothing], [at_h_pot_ice])
    case (op_pot_enthalpy_ice_freezing_first_derivatives)
      call run_functions(job, [at_SA, at_p, at_nothing], [at_d_dSA, at_d_dP])
    case (op_SA_freezing_from_t)
      call run_functions(job, [at_t, at_p, at_saturation_fraction], [at_SA])
    case (op_SA_freezing_from_CT)
      call run_functions(job, [at_CT, at_p, at_saturation_fraction], [at_SA])
    case (op_properties_potential)
      call run_functions(job, [at_SA_bulk, at_h_pot_bulk, at_p], [at_SA, at_CT, at_w_Ih])
    case (op_properties)
      call run_functions(job, [at_SA_bulk, at_h_bulk, at_p], [at_SA, at_CT, at_w_Ih])
    end select
  end subroutine run
end module frazil_run
