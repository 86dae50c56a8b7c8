! Times the shim against the kernel on the same tile, and watches the memory: see shim.py.
program shim_host
  use, intrinsic :: iso_fortran_env, only: real64
  use frazil_kernel, only: frazil_cp0, frazil_equilibrate
  use frazil_shim, only: frazil_component, frazil_no_comm, frazil_totals
  use mpi_f08, only: MPI_Comm_rank, MPI_COMM_WORLD, MPI_Finalize, MPI_Init, MPI_Wtime
  implicit none (type, external)
  integer, parameter :: n = 4, rounds = 1000, steps = 20
  real(real64), dimension(n, n, n) :: SA_bulk, h_pot_bulk, p, SA, CT, w_Ih
  type(frazil_component) :: serial, parallel
  real(real64) :: best(4), start
  integer :: rank, status, round, way, step

  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  SA_bulk = 34.5_real64
  h_pot_bulk = -2.5_real64 * frazil_cp0
  p = 500
  w_Ih = 0
  start = MPI_Wtime()
  call serial%init("", frazil_no_comm, p, status)
  call parallel%init("", MPI_COMM_WORLD%MPI_VAL, p, status)
  call show("start", MPI_Wtime() - start)

  best = huge(best)
  do round = 1, rounds
    do way = 1, size(best)
      start = MPI_Wtime()
      do step = 1, steps
        if (way == 1) call frazil_equilibrate(SA_bulk, h_pot_bulk, p, SA, CT, w_Ih, status)
        if (way == 2) call serial%step(SA_bulk, h_pot_bulk, w_Ih, SA, CT, 600, status)
        if (way == 3) call parallel%step(SA_bulk, h_pot_bulk, w_Ih, SA, CT, 600, status)
        if (way == 4) call parallel%step(SA_bulk, h_pot_bulk, w_Ih, SA, CT, 600, status, p=p)
        if (status /= 0) error stop "a step failed"
      end do
      best(way) = min(best(way), (MPI_Wtime() - start) / steps)
    end do
    call parallel%update(status, p=p)
  end do
  if (any(w_Ih <= 0)) error stop "no ice"
  call show("kernel", best(1))
  call show("serial", best(2))
  call show("parallel", best(3))
  call show("lent", best(4))

  call long_run()
  call MPI_Finalize()

contains

  ! Now and then come totals, an error, an update and outputs at an address never seen before.
  subroutine long_run()
    real(real64), allocatable :: roaming(:, :, :)
    type(frazil_totals) :: totals

    allocate (roaming(n, n, 2000 + n), source=1.0_real64)  ! zeros would not be resident yet
    do step = 1, 120000
      call parallel%step(SA_bulk, h_pot_bulk, w_Ih, SA, CT, 600, status)
      if (status /= 0) error stop "a step failed"
      if (mod(step, 60) == 0) then
        call parallel%step(SA_bulk, h_pot_bulk, w_Ih, roaming(:, :, step / 60:step / 60 + n - 1), CT, 600, status)
        call parallel%step(SA_bulk, h_pot_bulk, w_Ih, SA(2:, :, :), CT, 600, status)
        call parallel%update(status, p=p)
        call parallel%totals(totals, status)
      end if
      if (step == 1) call show("memory_first", resident())  ! reading it takes some, the first time
      if (step == 20000) call show("memory_before", resident())
    end do
    call show("memory_after", resident())
  end subroutine long_run

  ! In KiB.
  real(real64) function resident()
    character(100) :: line
    integer :: file

    open (newunit=file, file="/proc/self/status", action="read")
    line = ""
    do while (line(:6) /= "VmRSS:")
      read (file, "(a)") line
    end do
    close (file)
    read (line(7:), *) resident
  end function resident

  subroutine show(name, value)
    character(*), intent(in) :: name
    real(real64), intent(in) :: value

    if (rank == 0) print *, name, value
  end subroutine show
end program shim_host
