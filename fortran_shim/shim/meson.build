# Neither MPI nor libpython is linked: both are found at run time.
python_tag = py.get_variable('LDVERSION')
libpython = 'libpython' + python_tag + (host_machine.system() == 'darwin' ? '.dylib' : '.so.1.0')
shim_source = custom_target(
  output: 'versioned.f90',
  command: [py, assemble, 'shim', '@OUTPUT@'],
  build_always_stale: true,
  install: true,
  install_dir: native_dir / 'src/shim',
  install_tag: 'devel',
)
shim_library = shared_library(
  'frazil_shim', shim_source, 'embed.c', 'locate.c',
  c_args: [
    '-DFRAZIL_PYTHON_VERSION="@0@"'.format(py.language_version()),
    '-DFRAZIL_LIBPYTHON="@0@"'.format(libpython),
    '-DFRAZIL_MULTIARCH="@0@"'.format(py.get_variable('MULTIARCH', '')),
  ],
  fortran_args: kernel_args,
  link_with: kernel_base,
  link_whole: views,
  dependencies: [
    py.dependency().partial_dependency(compile_args: true, includes: true),
    dependency('dl'), dependency('threads'), libm,
  ],
  link_language: 'fortran',
  install: true,
  install_dir: native_dir / 'lib',
)
