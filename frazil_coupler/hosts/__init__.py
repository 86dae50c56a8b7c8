"""One adapter a host: the Fortran shim, Veros and YAC."""
