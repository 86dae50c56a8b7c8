"""Makes the kernel's tables and both engines' first guesses: `python -m fortran_shim.generator`."""
