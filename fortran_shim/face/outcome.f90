! Runs a request, and says how it went.
module frazil_outcome
  use frazil_causes, only: above, below, beyond_the_range, fill_from, fill_to, fill_value, high, limited, low, no_memory, &
                           not_finite, shelf_range, top_is_not_first, top_is_not_last
  use frazil_constants, only: Pa_per_dbar
  use frazil_job, only: at_cell_mass, at_p, dp, fault_no_memory, fault_shelf_fraction, fault_upside_down, &
                        frazil_invalid_cells, frazil_success, layers_thickness, pressure_dbar, pressure_height, &
                        pressure_Pa, role_classes, role_written, tally_t
  use frazil_link, only: run_on_core
  use frazil_requests, only: hosts_index, refuse, request_t, value_at
  use frazil_settings, only: is_finite
  implicit none (type, external)
  private
  public :: finish

contains

  subroutine finish(request, status, message)
    type(request_t), intent(inout) :: request
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    type(tally_t) :: tally
    integer :: isa

    if (request%status == frazil_success) then
      isa = run_on_core(request%job, tally)
      if (isa == 0) then
        call refuse(request, "the host was built for another release of frazil-coupler. Build it again.")
      else if (isa < 0) then
        call refuse(request, "FRAZIL_ISA names no instruction set that this processor has. Set it to baseline, " &
                    // "avx2 or avx512, or unset it.")
      else if (tally%fault == fault_upside_down) then
        call refuse(request, "at index " // trim(hosts_index(request, tally%first_invalid)) // ", " &
                    // merge(top_is_not_first, top_is_not_last, request%job%how%top == 0))
      else if (tally%fault == fault_no_memory) then
        call refuse(request, no_memory)
      else if (tally%fault == fault_shelf_fraction) then
        call refuse(request, shelf_range)
      else if (tally%invalid_cells > 0) then
        call diagnose(request, tally)
      end if
    end if
    status = request%status
    if (present(message)) message = request%message
  end subroutine finish

  subroutine diagnose(request, tally)
    type(request_t), intent(inout) :: request
    type(tally_t), intent(in) :: tally
    character(len(request%message)) :: text, cause
    character(24) :: number
    real(dp) :: value, unit  ! the second takes the first to about the unit of the limits
    integer :: k, row, slot

    write (text, "(i0, ' invalid cells, the first')") tally%invalid_cells
    if (tally%invalid_cells == 1) text = "1 invalid cell,"
    text = trim(text) // " at index " // trim(hosts_index(request, tally%first_invalid)) // ", with"
    cause = ""
    do k = 1, request%placed
      slot = request%slot(k)
      row = findloc(limited, slot, 1)
      if (slot == at_p .and. request%job%how%pressure /= pressure_dbar) row = row + 1  ! the row for a declared unit
      if (slot == at_cell_mass .and. request%job%how%layers == layers_thickness) row = row + 1
      if (row == 0 .or. request%role(k) == role_written) cycle
      unit = 1
      if (slot == at_p .and. request%job%how%pressure == pressure_Pa) unit = 1 / Pa_per_dbar
      if (slot == at_p .and. request%job%how%pressure == pressure_height) unit = -1
      if (slot == at_cell_mass .and. request%job%how%layers == layers_thickness) unit = request%job%how%density
      value = 0
      ! Of the size classes, the first that is at fault, or else the last.
      do slot = request%slot(k), merge(size(request%job%address), request%slot(k), request%role(k) == role_classes)
        value = value_at(request, slot, tally%first_invalid)
        if (complaint(row, value, unit) == "") cycle
        if (cause == "") cause = trim(request%name(k)) // " " // complaint(row, value, unit)
        exit
      end do
      write (number, "(g0.10)") value
      text = trim(text) // " " // trim(request%name(k)) // " = " // trim(number) // ","
    end do
    if (cause == "") cause = beyond_the_range
    request%status = frazil_invalid_cells
    request%message = text(:len_trim(text) - 1) // ". Likely cause: " // cause
  end subroutine diagnose

  ! What is said of a value, by a row of the limits; nothing if it lies within them.
  character(len(below)) function complaint(row, value, unit)
    integer, intent(in) :: row
    real(dp), intent(in) :: value, unit

    complaint = not_finite
    if (.not. is_finite(value)) return
    complaint = merge(below(row), above(row), unit * value < low(row))
    if (any(abs(value) >= fill_from .and. abs(value) < fill_to)) complaint = fill_value
    if (unit * value >= low(row) .and. unit * value <= high(row)) complaint = ""
  end function complaint
end module frazil_outcome
