! The functions that frazil_kernel.h declares. A null pointer arrives as an absent argument.
module frazil_c_interface
  use, intrinsic :: iso_c_binding, only: c_associated, c_char, c_double, c_f_pointer, c_int, c_null_char, c_null_ptr, &
                                         c_ptr, c_size_t
  use frazil_kernel, only: frazil_CT_freezing, frazil_CT_freezing_first_derivatives, frazil_equilibrate, frazil_error, &
                           frazil_export, frazil_pot_enthalpy_ice_freezing, &
                           frazil_pot_enthalpy_ice_freezing_first_derivatives, frazil_SA_freezing_from_CT, &
                           frazil_SA_freezing_from_t, frazil_success, frazil_t_freezing, &
                           frazil_t_freezing_first_derivatives
  implicit none (type, external)
  private
  public :: c_equilibrate, c_export, c_t, c_t_slopes, c_ct, c_ct_slopes, c_h_ice, c_h_ice_slopes, c_sa_from_t, c_sa_from_ct

  integer, parameter :: message_size = 512
  integer, parameter :: poly_bit = 0, top_last_bit = 1, heat_only_bit = 2
  character(*), parameter :: null_array = "an array is NULL. Only the mask may be."

  type, bind(c) :: results_t
    type(c_ptr) :: maps(6) = c_null_ptr
    real(c_double) :: melt_depth = 0, dt = 0
    type(c_ptr) :: fields(3) = c_null_ptr
  end type results_t

  ! A pointer that is not associated is an absent argument too.
  type :: map_t
    real(c_double), pointer :: values(:, :) => null()
  end type map_t
  type :: field_t
    real(c_double), pointer :: values(:, :, :) => null()
  end type field_t

contains

  integer(c_int) function c_equilibrate(n, SA_bulk, h_pot_bulk, p, SA, CT, w_Ih, mask, options, message) &
      result(status) bind(c, name="frazil_equilibrate")
    integer(c_size_t), intent(in), value :: n
    real(c_double), intent(in), optional :: SA_bulk(n), h_pot_bulk(n), p(n), mask(n)
    real(c_double), intent(inout), optional :: SA(n), CT(n), w_Ih(n)
    integer(c_int), intent(in), value :: options
    character(kind=c_char), intent(out), optional :: message(message_size)
    character(message_size) :: text

    text = null_array
    if (runs(n, [present(SA_bulk), present(h_pot_bulk), present(p), present(SA), present(CT), present(w_Ih)], status)) then
      call frazil_equilibrate(SA_bulk, h_pot_bulk, p, SA, CT, w_Ih, status, mask, method(options), text)
    end if
    if (present(message)) call hand_over(status, text, message)
  end function c_equilibrate

  integer(c_int) function c_export(outer, levels, inner, SA, CT, p, cell_mass, mask, options, results, message) &
      result(status) bind(c, name="frazil_export")
    integer(c_size_t), intent(in), value :: outer, levels, inner
    real(c_double), intent(inout), optional :: SA(inner, levels, outer), CT(inner, levels, outer)
    real(c_double), intent(in), optional :: p(inner, levels, outer), cell_mass(inner, levels, outer)
    real(c_double), intent(in), optional :: mask(inner, levels, outer)
    integer(c_int), intent(in), value :: options
    type(results_t), intent(in), optional :: results
    character(kind=c_char), intent(out), optional :: message(message_size)
    character(message_size) :: text
    type(results_t), target :: wanted
    type(map_t) :: maps(6)
    type(field_t) :: fields(3)
    real(c_double), pointer :: dt
    integer :: k

    if (present(results)) wanted = results
    do k = 1, size(maps)
      if (c_associated(wanted%maps(k))) call c_f_pointer(wanted%maps(k), maps(k)%values, [inner, outer])
    end do
    do k = 1, size(fields)
      if (c_associated(wanted%fields(k))) call c_f_pointer(wanted%fields(k), fields(k)%values, [inner, levels, outer])
    end do
    dt => null()
    if (associated(fields(1)%values)) dt => wanted%dt
    text = null_array
    if (runs(outer * levels * inner, [present(SA), present(CT), present(p), present(cell_mass)], status)) then
      call frazil_export(SA, CT, p, cell_mass, 2, status, mask, method(options), text, &
                         merge("last ", "first", btest(options, top_last_bit)), &
                         merge("heat_only", "brine    ", btest(options, heat_only_bit)), &
                         maps(1)%values, maps(2)%values, maps(3)%values, maps(4)%values, maps(5)%values, maps(6)%values, &
                         wanted%melt_depth, dt, fields(1)%values, fields(2)%values, fields(3)%values)
    end if
    if (present(message)) call hand_over(status, text, message)
  end function c_export

  integer(c_int) function c_t(n, SA, p, air, t) result(status) &
      bind(c, name="frazil_t_freezing")
    integer(c_size_t), intent(in), value :: n
    real(c_double), intent(in), optional :: SA(n), p(n)
    real(c_double), intent(in), value :: air
    real(c_double), intent(out), optional :: t(n)

    if (.not. runs(n, [present(SA), present(p), present(t)], status)) return
    call frazil_t_freezing(SA, p, t, status, air)
  end function c_t

  integer(c_int) function c_t_slopes(n, SA, p, air, d_dSA, d_dP) result(status) &
      bind(c, name="frazil_t_freezing_first_derivatives")
    integer(c_size_t), intent(in), value :: n
    real(c_double), intent(in), optional :: SA(n), p(n)
    real(c_double), intent(in), value :: air
    real(c_double), intent(out), optional :: d_dSA(n), d_dP(n)

    if (.not. runs(n, [present(SA), present(p), present(d_dSA), present(d_dP)], status)) return
    call frazil_t_freezing_first_derivatives(SA, p, d_dSA, d_dP, status, air)
  end function c_t_slopes

  integer(c_int) function c_ct(n, SA, p, air, CT, options) result(status) &
      bind(c, name="frazil_CT_freezing")
    integer(c_size_t), intent(in), value :: n
    real(c_double), intent(in), optional :: SA(n), p(n)
    real(c_double), intent(in), value :: air
    real(c_double), intent(out), optional :: CT(n)
    integer(c_int), intent(in), value :: options

    if (.not. runs(n, [present(SA), present(p), present(CT)], status)) return
    call frazil_CT_freezing(SA, p, CT, status, air, method(options))
  end function c_ct

  integer(c_int) function c_ct_slopes(n, SA, p, air, d_dSA, d_dP, options) result(status) &
      bind(c, name="frazil_CT_freezing_first_derivatives")
    integer(c_size_t), intent(in), value :: n
    real(c_double), intent(in), optional :: SA(n), p(n)
    real(c_double), intent(in), value :: air
    real(c_double), intent(out), optional :: d_dSA(n), d_dP(n)
    integer(c_int), intent(in), value :: options

    if (.not. runs(n, [present(SA), present(p), present(d_dSA), present(d_dP)], status)) return
    call frazil_CT_freezing_first_derivatives(SA, p, d_dSA, d_dP, status, air, method(options))
  end function c_ct_slopes

  integer(c_int) function c_h_ice(n, SA, p, h_pot_ice, options) result(status) &
      bind(c, name="frazil_pot_enthalpy_ice_freezing")
    integer(c_size_t), intent(in), value :: n
    real(c_double), intent(in), optional :: SA(n), p(n)
    real(c_double), intent(out), optional :: h_pot_ice(n)
    integer(c_int), intent(in), value :: options

    if (.not. runs(n, [present(SA), present(p), present(h_pot_ice)], status)) return
    call frazil_pot_enthalpy_ice_freezing(SA, p, h_pot_ice, status, method(options))
  end function c_h_ice

  integer(c_int) function c_h_ice_slopes(n, SA, p, d_dSA, d_dP, options) result(status) &
      bind(c, name="frazil_pot_enthalpy_ice_freezing_first_derivatives")
    integer(c_size_t), intent(in), value :: n
    real(c_double), intent(in), optional :: SA(n), p(n)
    real(c_double), intent(out), optional :: d_dSA(n), d_dP(n)
    integer(c_int), intent(in), value :: options

    if (.not. runs(n, [present(SA), present(p), present(d_dSA), present(d_dP)], status)) return
    call frazil_pot_enthalpy_ice_freezing_first_derivatives(SA, p, d_dSA, d_dP, status, method(options))
  end function c_h_ice_slopes

  integer(c_int) function c_sa_from_t(n, t, p, air, SA) result(status) &
      bind(c, name="frazil_SA_freezing_from_t")
    integer(c_size_t), intent(in), value :: n
    real(c_double), intent(in), optional :: t(n), p(n)
    real(c_double), intent(in), value :: air
    real(c_double), intent(out), optional :: SA(n)

    if (.not. runs(n, [present(t), present(p), present(SA)], status)) return
    call frazil_SA_freezing_from_t(t, p, SA, status, air)
  end function c_sa_from_t

  integer(c_int) function c_sa_from_ct(n, CT, p, air, SA, options) result(status) &
      bind(c, name="frazil_SA_freezing_from_CT")
    integer(c_size_t), intent(in), value :: n
    real(c_double), intent(in), optional :: CT(n), p(n)
    real(c_double), intent(in), value :: air
    real(c_double), intent(out), optional :: SA(n)
    integer(c_int), intent(in), value :: options

    if (.not. runs(n, [present(CT), present(p), present(SA)], status)) return
    call frazil_SA_freezing_from_CT(CT, p, SA, status, air, method(options))
  end function c_sa_from_ct

  ! An empty std::vector has no address, and that is no fault.
  logical function runs(cells, given, status)
    integer(c_size_t), intent(in) :: cells
    logical, intent(in) :: given(:)
    integer, intent(out) :: status

    runs = all(given)
    status = merge(frazil_success, frazil_error, runs .or. cells == 0)
  end function runs

  character(5) function method(options)
    integer(c_int), intent(in) :: options

    method = merge("poly ", "exact", btest(options, poly_bit))
  end function method

  subroutine hand_over(status, text, message)
    integer, intent(in) :: status
    character(*), intent(in) :: text
    character(kind=c_char), intent(out) :: message(message_size)
    integer :: length, i

    length = 0
    if (status /= frazil_success) length = min(len_trim(text), message_size - 1)
    message(:length + 1) = [(text(i:i), i = 1, length), c_null_char]
  end subroutine hand_over
end module frazil_c_interface
