# Everything compiled goes into a package of its own, so that it is found even when the source folder
# frazil_coupler/ shadows the installed one.
native_dir = py.get_install_dir() / '_frazil_native'

subdir('kernel')
subdir('wrap')

# The faces for compiled hosts read the Fortran compiler's own descriptors of arrays. Without them the Python
# package is still whole.
check = ''
foreach source : ['kernel/generated/constants.f90', 'kernel/generated/job.f90', 'face/descriptors.F90', 'face/check.f90']
  check += import('fs').read(source)
endforeach
faces = fc.run(check, args: ['-cpp', meson.current_source_dir() / 'face/descriptor.c'], name: 'reading descriptors')
if faces.compiled() and faces.returncode() == 0
  subdir('face')
  subdir('shim')
  subdir('linking')
else
  warning('Building without the libraries for Fortran and C hosts: they do not work with this compiler.')
endif
