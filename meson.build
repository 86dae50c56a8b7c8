project(
  'frazil-coupler',
  version: '0.1.0',
  meson_version: '>=1.4',
  default_options: ['buildtype=release', 'c_std=gnu11'],
)

py = import('python').find_installation(pure: false)
install_subdir('frazil_coupler', install_dir: py.get_install_dir())

# Without C and Fortran compilers the package runs on its NumPy engine.
if add_languages('c', 'fortran', required: false, native: false)
  subdir('fortran_shim')
else
  warning('No Fortran compiler: building without the fast kernel.')
endif
