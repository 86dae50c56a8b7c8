! A single-precision host, a vanished top layer, tiles of rank 4, growth through the shim, and the processor's state.
program edges
  use frazil_kernel, only: frazil_CT_freezing, frazil_equilibrate, frazil_export, frazil_grow, frazil_rise
  use frazil_shim, only: frazil_component, frazil_no_comm, frazil_report, frazil_saved_maps
  use support, only: h_pot_bulk, mass, message, nx, ny, nz, p, put, read_water, real32, real64, SA_bulk, say, shelf, &
                     status, &
                     untouched, w_in, wet
  implicit none (type, external)
  interface
    integer function upper_halves() bind(c)
      implicit none (type, external)
    end function upper_halves
  end interface
  type(frazil_component) :: frazil
  real(real64), dimension(nx, ny, nz) :: SA, CT, w

  call read_water()
  call single_precision()
  call vanished()
  call rank_4()
  call growth()
  call registers()

contains

  subroutine single_precision()
    real(real32) :: S(1), T(1), start
    real(real64) :: salt, ice, reported, second_ice
    integer :: n

    S = 34.5
    T = -1.9
    call frazil_export(S, T, 5, 51400, 1, status)
    start = S(1)
    reported = 0
    second_ice = 0
    do n = 1, 1000
      T = T - 1.0e-5 * mod(n, 3)
      call frazil_export(S, T, 5, 51400, 1, status, message=message, salt=salt)
      reported = reported + salt
      call frazil_export(S, T, 5, 51400, 1, status, ice_mass=ice)
      second_ice = second_ice + ice
    end do
    call put("real32", [reported, 51.4_real64 * (S(1) - start), second_ice])
  end subroutine single_precision

  subroutine vanished()
    real(real64) :: S(3), T(3), fields(2, 2)
    real(real64), parameter :: dbar(3) = [0, 5, 15], kg(3) = [1.0e-7_real64, 5.0e3_real64, 5.0e3_real64]
    integer :: top

    do top = 1, 2
      S = [5.0_real64, 34.5_real64, 34.5_real64]
      T = [-1.9_real64, -1.8_real64, -1.8_real64]
      call frazil_export(S(top:), T(top:), dbar(top:), kg(top:), 1, status, message=message, latent_heat=fields(1, top), &
                         melt_potential=fields(2, top))
    end do
    call put("vanished", [fields])
  end subroutine vanished

  subroutine rank_4()
    real(real64), dimension(nx, ny, 2, 3) :: a, b, c, salt
    type(frazil_report) :: report

    a = untouched
    b = untouched
    c = 0
    salt = reshape(SA_bulk, shape(a))
    call frazil_equilibrate(salt, reshape(h_pot_bulk, shape(a)), reshape(p, shape(a)), a, b, c, status, &
                            reshape(wet, shape(a)), &
                            message=message)
    call put("kernel_rank_4", [a, b, c])
    call frazil%init("", frazil_no_comm, reshape(p, shape(a)), status, reshape(wet, shape(a)), vertical_axis=4)
    call frazil%step(salt, reshape(h_pot_bulk, shape(a)), c, a, b, 600, status, message)
    call put("shim_rank_4", [a, b, c])
    salt(4, 3, 2, 1) = -999
    call frazil%step(salt, reshape(h_pot_bulk, shape(a)), c, a, b, 600, status)
    call frazil%report(report, status, message)
    call put("report_rank_4", real([report%first_invalid, report%first_invalid_4], real64))
  end subroutine rank_4

  subroutine growth()
    real(real64) :: classes(nx, ny, nz, 2), memory(nx, ny, nz), sums(nx, ny, frazil_saved_maps), interval
    real(real64) :: salt(nx, ny, nz), heat(nx, ny, nz)
    integer :: version, n

    salt = SA_bulk
    heat = h_pot_bulk
    SA = untouched
    CT = untouched
    w = w_in
    classes = 0
    do n = 1, 2
      call frazil%init("growth.yaml", frazil_no_comm, p, status, wet, cell_mass=mass, vertical_axis=3, first_level=2, &
                       last_level=nz - nint(2 * shelf))
      if (n > 1) call frazil%restore(sums, interval, version, status, memory=memory)
      call frazil%rise(salt, heat, w, 600, status, w_classes=classes, friction_velocity=shelf / 256)
      call frazil%grow(salt, heat, classes, SA, CT, w, 20, status, message, dissipation=1.0e-3_real64)
      if (n == 1) call frazil%save(sums, interval, version, status, memory=memory)
    end do
    call put("grow", [SA, CT, w, classes])
    call frazil%save(sums, interval, version, status, message)
    call say("memory_left_out")
    memory = 0
    call frazil%grow(salt, heat, classes, SA, CT, w, 0, status, memory=memory)
    call frazil%grow_and_rise(salt, heat, classes, SA, CT, w, 600, status, message, ice_mass=sums(:, :, 1), memory=memory)
    call put("grow_and_rise", [salt, heat, SA, CT, w, classes, memory, sums(:, :, 1)])
  end subroutine growth

  ! After each kind of call on cold cells.
  subroutine registers()
    real(real64) :: dirty(6), memory(nx, ny, nz), classes(nx, ny, nz, 1)

    w = w_in
    call frazil_equilibrate(SA_bulk, h_pot_bulk, p, SA, CT, w, status, wet)
    dirty(1) = upper_halves()
    call frazil_export(SA, CT, p, mass, 3, status, wet)
    dirty(2) = upper_halves()
    call frazil_CT_freezing(SA_bulk, p, CT, status)
    dirty(3) = upper_halves()
    CT = h_pot_bulk
    call frazil_rise(SA, CT, w, p, mass, 3, 600, status, wet)
    dirty(4) = upper_halves()
    memory = 0
    classes = 0
    call frazil_grow(SA_bulk, h_pot_bulk, p, classes, memory, SA, CT, w, 600, status, wet)
    dirty(5) = upper_halves()
    call frazil%step(SA_bulk, h_pot_bulk, w, SA, CT, 600, status, message)
    dirty(6) = upper_halves()
    call put("registers", dirty)
  end subroutine registers
end program edges
