"""NetCDF in and out: what models write, their units and conventions, and our own files."""
