fc = meson.get_compiler('fortran')

options = {}
foreach line : import('fs').read('gfortran_options.txt').splitlines()
  if line != '' and not line.startswith('#')
    words = line.split(':')
    options += {words[0]: options.get(words[0], []) + words[1].split()}
  endif
endforeach
kernel_args = fc.get_supported_arguments(options['kernel'])
vector_args = kernel_args + fc.get_supported_arguments(options['vector'])

instruction_sets = {'baseline': []}
machine_args = []
avx2 = options['avx2']
avx512 = avx2 + options['avx512']
if host_machine.cpu_family() == 'x86_64' and fc.get_id() == 'gcc' and fc.has_multi_arguments(avx512)
  instruction_sets += {'avx2': avx2, 'avx512': avx512}
  machine_args = ['-DFRAZIL_X86']
endif

kernel_base = static_library(
  'frazil_base', 'generated/constants.f90', 'generated/tables.f90', 'job.f90', 'arithmetic.f90',
  fortran_args: kernel_args,
  pic: true,
)
vector_parts = files(
  'generated/first_guess.f90', 'vector/blocks.f90', 'vector/cells.f90', 'vector/checks.f90',
  'vector/copies.F90', 'vector/equilibrium.f90', 'vector/export.f90', 'vector/freezing.f90',
  'vector/lists.f90', 'vector/load_each.inc', 'vector/load_rows.inc', 'vector/mixing.f90', 'vector/run.f90',
  'vector/sizes.F90', 'vector/step.f90', 'vector/store_rows.inc', 'vector/sums.f90', 'vector/surfaces.f90',
)
kernel_parts = [kernel_base]
foreach name, args : instruction_sets
  # Preprocessed apart, because meson finds the order of modules without following #include.
  expanded = custom_target(
    input: 'vector.F90',
    output: 'vector_' + name + '.f90',
    command: [fc.cmd_array(), '-E', '-P', '-DFRAZIL_' + name.to_upper(), '@INPUT@'],
    depend_files: vector_parts,
    capture: true,
  )
  kernel_parts += static_library(
    'frazil_' + name, expanded,
    fortran_args: vector_args + args,
    link_with: kernel_base,
    pic: true,
  )
endforeach
kernel_parts += static_library(
  'frazil_dispatch', 'dispatch.F90', 'machine.c',
  fortran_args: kernel_args + machine_args,
  c_args: machine_args,
  link_with: kernel_parts,
  pic: true,
)
libm = meson.get_compiler('c').find_library('m', required: false)
