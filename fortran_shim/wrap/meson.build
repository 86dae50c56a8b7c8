kind_map = files('kind_map')

wrappers = custom_target(
  'f90wrap',
  input: ['../kernel/generated/job.f90', 'interface.f90'],
  output: ['f90wrap_job.f90', 'f90wrap_interface.f90', 'wrapped.py'],
  command: [
    py, files('generate.py'), '@OUTDIR@', 'f90wrap', '--kind-map', kind_map,
    '--mod-name', 'wrapped', '--f90-mod-name', '_frazil_native._wrapped', '@INPUT@',
  ],
  install: true,
  install_dir: [false, false, native_dir],
  install_tag: [false, false, 'python-runtime'],
)
module_source = custom_target(
  'f2py',
  input: [wrappers[0], wrappers[1]],
  output: '_wrappedmodule.c',
  command: [
    py, files('generate.py'), '@OUTDIR@', 'f2py_f90wrap', '--f2cmap', kind_map, '--lower', '-m', '_wrapped', '@INPUT@',
  ],
)

includes = run_command(
  py, '-c', 'import numpy, numpy.f2py; print(numpy.get_include()); print(numpy.f2py.get_include())',
  check: true,
).stdout().strip().split('\n')
fortran_object = import('fs').copyfile(includes[1] / 'fortranobject.c')

py.extension_module(
  '_wrapped', 'interface.f90', 'signals.c', wrappers[0], wrappers[1], module_source, fortran_object,
  c_args: ['-I' + includes[0], '-I' + includes[1], '-DPyOS_setsig=frazil_leave_signal_alone'],
  link_with: kernel_parts,
  dependencies: libm,
  link_language: 'fortran',
  subdir: '_frazil_native',
  install: true,
)
install_data('__init__.py', install_dir: native_dir, install_tag: 'python-runtime')
py.extension_module(
  '_functions', 'functions.c', 'functions.f90',
  c_args: '-I' + includes[0],
  fortran_args: kernel_args,
  link_with: kernel_parts,
  dependencies: libm,
  link_language: 'fortran',
  subdir: '_frazil_native',
  install: true,
)
