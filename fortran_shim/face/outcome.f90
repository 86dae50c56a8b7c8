! Runs a request, and says how it went. Only here are the caller's numbers looked at, with its traps held off.
module frazil_outcome
  use, intrinsic :: iso_c_binding, only: c_f_pointer, c_float, c_int, c_int32_t, c_int8_t, c_ptr
  use frazil_arithmetic, only: enter_default_arithmetic, restore_arithmetic
  use frazil_constants, only: cp0, P_MIN, P_WARM_MAX, SA_BULK_MAX, SA_BULK_MIN
  use frazil_job, only: at_mass, at_p, at_sa, dp, i8, int32_element, int8_element, job_t, no_element, &
                        op_export, real32_element, real64_element, tally_t
  use frazil_requests, only: listed, refuse, request_t, text_length
  use frazil_views, only: frazil_invalid_cells, frazil_success, int16_element, view_t
  implicit none (type, external)
  private
  public :: finish, read_setting

  interface
    integer(c_int) function run_job(job, tally, job_bits, tally_bits) bind(c, name="frazil_run_job")
      import :: c_int, job_t, tally_t
      implicit none (type, external)
      type(job_t), intent(in) :: job
      type(tally_t), intent(inout) :: tally
      integer(c_int), intent(in), value :: job_bits, tally_bits
    end function run_job
  end interface

contains

  subroutine finish(request, status, message)
    type(request_t), intent(inout) :: request
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    type(tally_t) :: tally
    integer(i8) :: host(16)
    integer :: isa

    if (request%status == frazil_success) then
      isa = run_job(request%job, tally, storage_size(request%job), storage_size(tally))
      if (isa == 0) then
        call refuse(request, "the host was built for another release of frazil-coupler. Build it again.")
      else if (isa < 0) then
        call refuse(request, "FRAZIL_ISA names no instruction set that this processor has. Set it to baseline, " &
                    // "avx2 or avx512, or unset it.")
      else if (tally%invalid_cells > 0) then
        call enter_default_arithmetic(host)
        call diagnose(request, tally)
        call restore_arithmetic(host)
      end if
    end if
    status = request%status
    if (present(message)) message = request%message
  end subroutine finish

  ! A finite scalar of any numeric kind, `least` or more. `setting` keeps its value if the scalar is absent.
  subroutine read_setting(request, scalar, least, complaint, setting)
    type(request_t), intent(inout) :: request
    type(view_t), intent(in) :: scalar
    real(dp), intent(in) :: least
    character(*), intent(in) :: complaint
    real(dp), intent(inout) :: setting
    integer(i8) :: host(16)

    if (scalar%element == no_element) return
    if (scalar%element < no_element .or. scalar%element == int16_element .or. scalar%rank > 0) then
      call refuse(request, complaint)
      return
    end if
    call enter_default_arithmetic(host)
    setting = number_at(scalar%address, scalar%element)
    if (.not. (setting >= least .and. setting <= huge(setting))) call refuse(request, complaint)
    call restore_arithmetic(host)
  end subroutine read_setting

  subroutine diagnose(request, tally)
    type(request_t), intent(inout) :: request
    type(tally_t), intent(in) :: tally
    integer, parameter :: shown(4) = [at_sa, at_sa + 1, at_p, at_mass]
    character(10) :: names(4)
    character(24) :: number
    character(text_length) :: text
    real(dp) :: cell(4)
    integer :: k

    names = [character(10) :: "SA_bulk", "h_pot_bulk", "p", "cell_mass"]
    if (request%job%operation == op_export) names(:2) = ["SA", "CT"]
    write (text, "(i0, ' invalid cells, the first')") tally%invalid_cells
    if (tally%invalid_cells == 1) text = "1 invalid cell,"
    text = trim(text) // " at index " // trim(listed(tally%first_invalid(:request%job%rank) + 1))
    cell = 0
    do k = 1, size(shown)
      associate (field => request%job%field(shown(k)))
        if (field%element == no_element) cycle
        cell(k) = number_at(field%address + sum(tally%first_invalid * field%stride), field%element)
      end associate
      write (number, "(g0.10)") cell(k)
      text = trim(text) // trim(merge(", with", ",     ", k == 1)) // " " // trim(names(k)) // " = " // number
    end do
    if (request%job%operation /= op_export) cell(2) = cell(2) / cp0
    request%status = frazil_invalid_cells
    request%message = trim(text) // ". Likely cause: " // likely_cause(cell)
  end subroutine diagnose

  ! Of a salinity, a temperature, a pressure and a mass.
  character(120) function likely_cause(cell)
    real(dp), intent(in) :: cell(4)

    if (.not. all(abs(cell) < 1.0e19_dp)) then
      likely_cause = "a fill value, or one that is not finite. If the cell is land or a halo, say so in the mask."
    else if (cell(3) > P_WARM_MAX .or. cell(3) < P_MIN) then
      likely_cause = "p is in Pa, or is a height. Give sea pressure in dbar, positive downwards."
    else if (cell(2) > 250 .and. cell(2) < 330) then
      likely_cause = "a temperature in kelvin. Use degC: h_pot_bulk is cp0 * CT where there is no ice."
    else if (cell(1) < SA_BULK_MIN .or. cell(1) > SA_BULK_MAX) then
      likely_cause = "swapped fields, or a fill value. If the cell is land or a halo, say so in the mask."
    else if (cell(4) < 0) then
      likely_cause = "cell_mass must be 0 or more, in kg/m2: density times thickness."
    else
      likely_cause = "two fields are swapped, or the equilibrium lies beyond SA 120 g/kg, 10000 dbar or w_Ih 0.9."
    end if
  end function likely_cause

  real(dp) function number_at(address, element)
    integer(i8), intent(in) :: address, element
    real(dp), pointer :: real64_number
    real(c_float), pointer :: real32_number
    integer(c_int8_t), pointer :: int8_number
    integer(c_int32_t), pointer :: int32_number
    integer(i8), pointer :: int64_number
    type(c_ptr) :: place

    place = transfer(address, place)
    select case (element)
    case (real64_element)
      call c_f_pointer(place, real64_number)
      number_at = real64_number
    case (real32_element)
      call c_f_pointer(place, real32_number)
      number_at = real(real32_number, dp)
    case (int8_element)
      call c_f_pointer(place, int8_number)
      number_at = real(int8_number, dp)
    case (int32_element)
      call c_f_pointer(place, int32_number)
      number_at = real(int32_number, dp)
    case default
      call c_f_pointer(place, int64_number)
      number_at = real(int64_number, dp)
    end select
  end function number_at
end module frazil_outcome
