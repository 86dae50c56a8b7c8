"""Tables that fortran_shim/generator makes."""
