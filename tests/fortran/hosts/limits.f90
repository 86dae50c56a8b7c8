! Valid input that is rare, and mistakes of a host that has already declared its terms. For either module.
program limits
  use frazil_kernel
  use support, only: message, put, real64, status
  implicit none (type, external)
  real(real64) :: SA(4, 3, 2), CT(4, 3, 2), z(1, 1, 2), mass(1, 1, 1), ice(4, 3), latitude(4, 3)

  call one_cold_cell()
  call negative_salinity()

  z(1, 1, :) = [5, 15]
  mass = 1.0e4_real64
  latitude = -70
  call export("map", frazil_host(pressure="depth"), z, mass, latitude, "first")
  call export("map_row", frazil_host(pressure="depth"), z, mass, latitude(:1, :), "first")
  call export("map_column", frazil_host(pressure="depth"), z, mass, latitude(:, :1), "first")
  call export("map_constant", frazil_host(pressure="depth"), z, mass, latitude(:1, :1), "first")

  call export("advice_Pa", frazil_host(pressure="Pa"), z * 1.0e11_real64, mass, latitude, "first")
  call export("advice_height", frazil_host(pressure="height"), 600 - z, mass, latitude, "first")
  call export("advice_thickness", frazil_host(layers="thickness", density=1027.0_real64), z, -mass / 2000, latitude, "first")
  call export("advice_top_first", frazil_host(), 20 - z, mass, latitude, "first")
  call export("advice_top_last", frazil_host(), z, mass, latitude, "last")
  call export("advice_axis", frazil_host(), z, mass, latitude(:3, :), "first")

contains

  subroutine export(label, host, p, cell_mass, map, top)
    character(*), intent(in) :: label, top
    type(frazil_host), intent(in) :: host
    real(real64), intent(in) :: p(:, :, :), cell_mass(:, :, :), map(:, :)

    SA = 34.5_real64
    CT = -2.5_real64
    ice = 0
    call frazil_export(SA, CT, p, cell_mass, 3, status, host=host, latitude=map, top=top, ice_mass=ice, message=message)
    call put(label, [ice])
  end subroutine export

  ! Cells are marked by the bits of a word, and its sign bit must not overflow.
  subroutine one_cold_cell()
    real(real64), dimension(130) :: salt, heat, p, S, T, w, frozen
    real(real64) :: made
    integer :: cold

    salt = 34.5_real64
    p = 0
    do cold = 1, size(heat)
      heat = 5 * frazil_cp0
      heat(cold) = -2.5_real64 * frazil_cp0
      call frazil_equilibrate(salt, heat, p, S, T, w, status, message=message)
      T = heat / frazil_cp0
      S = salt
      if (status == 0) call frazil_export(S, T, p, [1.0e4_real64], 1, status, ice_mass=made, message=message)
      if (status /= 0) exit
      frozen(cold) = count(w > 0 .and. (made > 0 .eqv. cold == 1))
    end do
    call put("one_cold_cell", frozen)
  end subroutine one_cold_cell

  subroutine negative_salinity()
    real(real64), dimension(4) :: salt, heat, p, S, T, w
    real(real64) :: by_array(12)

    salt = [-1.0e-12_real64, -4.0_real64, -1.0e-12_real64, -4.0_real64]
    heat = [10.0_real64, 10.0_real64, -0.1_real64, -0.1_real64] * frazil_cp0
    p = 0
    call frazil_equilibrate(salt, heat, p, S, T, w, status, message=message)
    by_array = [S, T, w]
    call frazil_properties_potential(salt, heat, p, S, T, w)
    call put("negative_salinity", [by_array, S, T, w])
  end subroutine negative_salinity
end program limits
