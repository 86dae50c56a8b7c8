! Passes arrays that it has not allocated, to both modules. With -fcheck, the host itself would stop first.
program unallocated
  use frazil_kernel, only: frazil_CT_freezing, frazil_equilibrate, frazil_export
  use frazil_shim, only: frazil_component, frazil_no_comm
  use support, only: h_pot_bulk, message, nx, ny, nz, p, read_water, real64, SA_bulk, say, status, wet
  implicit none (type, external)
  type(frazil_component) :: frazil
  real(real64), dimension(nx, ny, nz) :: SA, CT, w
  real(real64), allocatable :: never(:, :, :)
  real(real64), pointer :: nowhere(:, :, :)

  call read_water()
  nowhere => null()
  call frazil_equilibrate(never, h_pot_bulk, p, SA, CT, w, status, wet, message=message)
  call say("SA_bulk in equilibrate")
  call frazil_equilibrate(SA_bulk, h_pot_bulk, nowhere, SA, CT, w, status, wet, message=message)
  call say("p in equilibrate")
  call frazil_equilibrate(SA_bulk, h_pot_bulk, p, SA, never, w, status, wet, message=message)
  call say("CT in equilibrate")
  call frazil_export(SA, CT, p, never, 3, status, message=message)
  call say("cell_mass in export")
  call frazil_CT_freezing(SA_bulk, never, CT, status, message=message)
  call say("p in CT_freezing")

  call frazil%init("", frazil_no_comm, never, status, message=message)
  call say("p in init")
  call frazil%init("", frazil_no_comm, p, status, mask=wet, cell_mass=1, vertical_axis=3)
  call frazil%step(never, h_pot_bulk, w, SA, CT, 600, status, message)
  call say("SA_bulk in step")
  call frazil%rise(SA, CT, nowhere, 600, status, message)
  call say("w_Ih in rise")
  call frazil%export(SA, never, 600, status, message)
  call say("CT in export")
  call frazil%restore(never, 0.0_real64, 1, status, message)
  call say("sums in restore")
end program unallocated
