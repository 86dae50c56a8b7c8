! Calls every operation on a host's own terms, with only what the one file takes too. Tests put its module in this one's
! place.
program terms
  use, intrinsic :: ieee_exceptions, only: ieee_get_flag, ieee_get_halting_mode, ieee_invalid, ieee_set_flag
  use frazil_kernel, only: frazil_bulk_density, frazil_bulk_properties, frazil_crystals, frazil_equilibrate, frazil_export, &
                           frazil_grow, frazil_grow_and_rise, frazil_growth, frazil_host, frazil_properties_potential, &
                           frazil_rise
  use support, only: CT_in, h_pot_bulk, latitude, mass, message, nx, ny, nz, on_mesh, p, put, read_water, real64, &
                     real_mask, &
                     SA_bulk, say, shelf, status, untouched, w_in, wet
  implicit none (type, external)
  real(real64), parameter :: dt = 600
  real(real64), dimension(nx, ny, nz) :: SA, CT, w, z, dz, memory
  real(real64) :: classes(nx, ny, nz, 3), maps(nx, ny, 6)
  integer :: first(nx, ny), last(nx, ny), i, j
  logical :: traps(2), raised
  type(frazil_host) :: own, heights
  type(frazil_crystals) :: crystals

  call read_water()
  z = p
  dz = mass
  do j = 1, ny
    do i = 1, nx
      first(i, j) = 1 + mod(i, 2)
      last(i, j) = mod(i + j, nz + 1)
      call to_metres(wet(i, j, :), z(i, j, :), dz(i, j, :))
    end do
  end do
  heights = frazil_host(pressure="height", layers="thickness", density=1030.0_real64)
  own = frazil_host(temperature="potential", salinity="practical", pressure="height", layers="thickness", &
                    density=1030.0_real64, heat_capacity=3974.0_real64)
  crystals%radius = [2.0e-4_real64, 5.0e-4_real64, 1.0e-3_real64]
  crystals%shields = 0.05_real64
  call ieee_get_halting_mode(ieee_invalid, traps(1))
  call ieee_set_flag(ieee_invalid, .false.)
  call operations()
  call ieee_get_halting_mode(ieee_invalid, traps(2))
  call ieee_get_flag(ieee_invalid, raised)
  call put("state", merge(1.0_real64, 0.0_real64, [traps(1) .eqv. traps(2), .not. raised]))
  call mistakes()
  call say("end")

contains

  ! Land holds signalling NaN, which no arithmetic may touch.
  subroutine to_metres(is_wet, height, thickness)
    logical, intent(in) :: is_wet(:)
    real(real64), intent(inout) :: height(:), thickness(:)
    integer :: k

    do k = 1, nz
      if (is_wet(k)) height(k) = -height(k)
      if (is_wet(k)) thickness(k) = thickness(k) / 1024
    end do
  end subroutine to_metres

  subroutine fill(a, b, c)
    real(real64), dimension(nx, ny, nz), intent(in) :: a, b, c

    SA = a
    CT = b
    w = c
    maps = untouched
  end subroutine fill

  subroutine operations()
    real(real64) :: blank(nx, ny, nz), mesh(nz, nx * ny, 2)
    integer :: k

    blank = untouched
    call fill(SA_bulk, CT_in, blank)
    call frazil_export(SA, CT, z, dz, 3, status, host=own, mask=wet, halo=[2, 1, 0], message=message, water=w, &
                       ice_mass=maps(:, :, 1), ice_enthalpy=maps(:, :, 2), salt=maps(:, :, 3), heat=maps(:, :, 4), &
                       latent_heat=maps(:, :, 5), melt_potential=maps(:, :, 6))
    call put("export", [SA, CT, w])
    call put("export_maps", [maps(3:nx - 2, 2:ny - 1, :)])

    call fill(SA_bulk, CT_in, blank)
    do j = 2, ny - 1
      call frazil_export(SA(3:nx - 2, j, :), CT(3:nx - 2, j, :), z(3:nx - 2, j, :), dz(3:nx - 2, j, :), 2, status, &
                         host=own, &
                         mask=real_mask(3:nx - 2, j, :), water=w(3:nx - 2, j, :))
    end do
    call put("export_by_rows", [SA, CT, w])

    call fill(SA_bulk, CT_in, blank)
    call frazil_export(SA, CT, z, dz, 3, status, wet, host=own, message=message, water=w, heat_of_fusion=3.337e5_real64, &
                       ice_salinity=4.0_real64, max_fraction=1.0e-3_real64, shelf_fraction=shelf, ice_mass=maps(:, :, 1), &
                       latent_heat=maps(:, :, 2), melt_potential=maps(:, :, 3))
    call put("receiver", [SA, CT, w, maps(:, :, :3)])

    call fill(SA_bulk, CT_in, blank)
    call frazil_export(SA, CT, z, dz, 3, status, wet, host=own, message=message, water=w, mode="surface")
    call put("surface", [SA, CT, w])

    mesh(nz:1:-1, :, 1) = on_mesh(SA_bulk)
    mesh(nz:1:-1, :, 2) = on_mesh(CT_in)
    call frazil_export(mesh(:, :, 1), mesh(:, :, 2), on_mesh(z(:, :, nz:1:-1)), on_mesh(mass(:, :, nz:1:-1)), 1, status, &
                       on_mesh(real_mask(:, :, nz:1:-1)), message=message, top="last", latitude=[latitude], &
                       host=frazil_host(pressure="height"), first_level=[nz + 1 - last], last_level=[nz + 1 - first])
    call put("mesh", [transpose(mesh(nz:1:-1, :, 1)), transpose(mesh(nz:1:-1, :, 2))])

    call fill(blank, blank, blank)
    call frazil_equilibrate(SA_bulk, h_pot_bulk, z, SA, CT, w, status, wet, message=message, host=heights, &
                            halo=[1, 2, 0, 3, 0, 0], vertical_axis=3, first_level=first, last_level=last)
    call put("equilibrate", [SA, CT, w])

    call fill(blank, blank, blank)
    call frazil_bulk_properties(SA_bulk, CT_in, w_in, p, SA, CT, status, wet, message=message)
    memory = 1027
    call frazil_bulk_density(memory, SA_bulk, w_in, p, w, status, wet, message=message)
    call put("bulk", [SA, CT, w])

    call fill(SA_bulk, h_pot_bulk, w_in)
    classes = 0
    call frazil_rise(SA, CT, w, z, dz, 3, dt, status, wet, message=message, host=heights, crystals=crystals, &
                     w_classes=classes, &
                     friction_velocity=shelf / 256, ice_mass=maps(:, :, 1), ice_enthalpy=maps(:, :, 2), salt=maps(:, :, 3), &
                     heat=maps(:, :, 4))
    call put("rise", [SA, CT, w, classes, maps(:, :, :4)])

    call fill(blank, blank, blank)
    memory = 0
    do k = 1, 2
      call frazil_grow(SA_bulk, h_pot_bulk, p, classes, memory, SA, CT, w, 10.0_real64 * k, status, wet, message=message, &
                       crystals=crystals, growth=frazil_growth(law="svensson_omstedt", max_number=4.0e6_real64))
    end do
    call put("grow", [SA, CT, w, classes, memory])

    block
      real(real64) :: salt(nx, ny, nz), heat(nx, ny, nz)

      salt = SA_bulk
      heat = h_pot_bulk
      classes = 0
      memory = 0
      call frazil_grow_and_rise(salt, heat, z, dz, 3, classes, memory, SA, CT, w, dt, status, wet, message=message, &
                                host=heights, crystals=crystals, growth=frazil_growth(seed_radius=3.0e-4_real64), &
                                friction_velocity=shelf / 256, ice_mass=maps(:, :, 1), heat=maps(:, :, 2))
      call put("grow_and_rise", [salt, heat, SA, CT, w, classes, maps(:, :, :2)])
    end block

    call frazil_properties_potential(SA_bulk, h_pot_bulk, p, SA, CT, w)
    call put("elemental", [SA, CT, w])
  end subroutine operations

  subroutine refused(label)
    character(*), intent(in) :: label

    call put(label, [SA, CT])
    call fill(SA_bulk, CT_in, w_in)
  end subroutine refused

  subroutine mistakes()
    call fill(SA_bulk, CT_in, w_in)
    call frazil_export(SA, CT, p, mass, 3, status, wet, message=message, top="last")
    call refused("upside_down")
    call frazil_rise(SA, CT, w, p, mass, 3, dt, status, wet, message=message, top="last", halo=[1, 1, 0])
    call refused("rise_upside_down")
    call frazil_export(SA, CT, p, mass, 3, status, wet, message=message, host=frazil_host(temperature="in situ"))
    call refused("wrong_word")
    call frazil_export(SA, CT, z, dz, 3, status, wet, message=message, host=frazil_host(pressure="height"))
    call refused("no_density")
    call frazil_export(SA, CT, p, dz, 3, status, wet, message=message, host=frazil_host(layers="thickness"))
    call refused("thickness_alone")
    call frazil_export(SA, CT, p, mass, 3, status, wet, message=message, host=frazil_host(heat_capacity=4.0_real64))
    call refused("wrong_capacity")
    call frazil_export(SA, CT, p, mass, 3, status, wet, message=message, halo=[2, 2])
    call refused("short_halo")
    call frazil_export(SA, CT, p, mass, 3, status, wet, message=message, mode="surface", ice_salinity=4.0_real64)
    call refused("key_of_brine")
    call frazil_export(SA, CT, p, mass, 3, status, wet, message=message, heat_of_fusion=334.0_real64)
    call refused("fusion_in_kJ")
    call frazil_export(SA, CT, p, mass, 3, status, wet, message=message, shelf_fraction=100 * shelf)
    call refused("shelf_in_per_cent")
    call frazil_export(SA, CT, p, mass, 3, status, wet, message=message, halo=[5, 2, 0])
    call refused("wide_halo")
    call frazil_export(SA, CT, p, mass, 3, status, wet, message=message, last_level=last + 1)
    call refused("deep_level")
    call frazil_equilibrate(SA_bulk, h_pot_bulk, z, SA, CT, w, status, wet, message=message, host=own)
    call refused("own_variables")
    call frazil_equilibrate(SA_bulk, h_pot_bulk, p, SA, CT, w, status, wet, message=message, last_level=last)
    call refused("levels_alone")
    call frazil_rise(SA, CT, w, p, mass, 3, dt, status, wet, message=message, crystals=crystals)
    call refused("no_classes")
    call frazil_rise(SA, CT, w, p, mass, 3, dt, status, wet, message=message, crystals=crystals, &
                     w_classes=classes(:, :, :, :2))
    call refused("few_classes")
    crystals%radius = crystals%radius(3:1:-1)
    call frazil_grow(SA_bulk, h_pot_bulk, p, classes, memory, SA, CT, w, dt, status, wet, message=message, crystals=crystals)
    call refused("radii_out_of_order")
    crystals%radius = 1000 * crystals%radius(3:1:-1)
    call frazil_grow(SA_bulk, h_pot_bulk, p, classes, memory, SA, CT, w, dt, status, wet, message=message, crystals=crystals)
    call refused("radii_in_mm")

    w(4, 3, 2) = -999
    call frazil_rise(SA, CT, w, z, dz, 3, dt, status, wet, message=message, host=heights, halo=[2, 1, 0])
    call refused("bad_cell")
  end subroutine mistakes
end program terms
