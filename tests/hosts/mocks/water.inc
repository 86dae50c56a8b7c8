! What each mock starts from. Valid in fixed and free form.
      integer, parameter :: nz = 5
      real, parameter :: density = 1026, capacity = 3990, gravity = 9.8
      real :: dz(nz), S0(nz), T0(nz), area(nz), depth(nz)
      integer :: level
      open (10, file="given.txt", action="read")
      read (10, *) dz, S0, T0, area
      depth = [(sum(dz(:level)) - dz(level)/2, level=1,nz)]
