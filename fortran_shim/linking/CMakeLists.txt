# Builds frazil::kernel and frazil::shim from the shipped sources, with the host's own Fortran compiler.
# By default that is only their faces, and the installed, tuned core does the work. With FRAZIL_FROM_SOURCE, or
# in a copy of this folder, the core is built too. The shim always needs the installed library, to start Python.
cmake_minimum_required(VERSION 3.18)
project(frazil LANGUAGES C Fortran)

# Whatever the host has chosen: -ffast-math would break the exact sums and the tests for NaN.
foreach(configuration "" ${CMAKE_BUILD_TYPE} ${CMAKE_CONFIGURATION_TYPES})
  string(TOUPPER "_${configuration}" suffix)
  string(REGEX REPLACE "^_$" "" suffix "${suffix}")
  set(CMAKE_C_FLAGS${suffix} "")
  set(CMAKE_Fortran_FLAGS${suffix} "")
endforeach()
set_directory_properties(PROPERTIES COMPILE_OPTIONS -O3)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_Fortran_MODULE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/modules")

set(instruction_sets baseline)
foreach(name kernel_options vector_options baseline_options avx2_options avx512_options)
  set(${name} "")  # the host's project may use these names
endforeach()
if(CMAKE_Fortran_COMPILER_ID STREQUAL "GNU")
  file(STRINGS kernel/gfortran_options.txt lines REGEX "^[a-z0-9]+:")
  foreach(line IN LISTS lines)
    string(REGEX MATCHALL "[^: ]+" words "${line}")
    list(POP_FRONT words name)
    list(APPEND ${name}_options ${words})
  endforeach()
  list(PREPEND avx512_options ${avx2_options})
elseif(CMAKE_Fortran_COMPILER_ID STREQUAL "LLVMFlang")
  if(CMAKE_Fortran_COMPILER_VERSION VERSION_LESS 20)
    list(APPEND kernel_options "SHELL:-mmlir -allow-assumed-rank")
  endif()
  set(vector_options -fstack-arrays)
  set(avx2_options -march=x86-64-v3)
  set(avx512_options -march=x86-64-v4)
elseif(CMAKE_Fortran_COMPILER_ID MATCHES "^Intel")
  set(kernel_options -recursive "SHELL:-fp-model precise")
endif()
if(avx2_options AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64)$")
  list(APPEND instruction_sets avx2 avx512)
  add_compile_definitions(FRAZIL_X86)
endif()
foreach(option IN LISTS kernel_options FRAZIL_Fortran_OPTIONS)
  add_compile_options("$<$<COMPILE_LANGUAGE:Fortran>:${option}>")
endforeach()

# Each compiler lays out its descriptors in its own way, so no other's header will do. gfortran needs none.
if(NOT CMAKE_Fortran_COMPILER_ID STREQUAL "GNU")
  get_filename_component(compiler_folder "${CMAKE_Fortran_COMPILER}" REALPATH)
  get_filename_component(compiler_folder "${compiler_folder}" DIRECTORY)
  list(TRANSFORM CMAKE_Fortran_IMPLICIT_LINK_DIRECTORIES APPEND "/../include/flang" OUTPUT_VARIABLE beside_runtime)
  find_file(FRAZIL_FORTRAN_BINDING ISO_Fortran_binding.h NO_DEFAULT_PATH
    HINTS "${compiler_folder}/../include/flang" "${compiler_folder}/../include"
          "${compiler_folder}/../opt/compiler/include" ${beside_runtime})
  if(NOT FRAZIL_FORTRAN_BINDING)
    message(FATAL_ERROR "Set FRAZIL_FORTRAN_BINDING to the ISO_Fortran_binding.h of ${CMAKE_Fortran_COMPILER}, or use "
      "the one file that `frazil-coupler vendor` writes.")
  endif()
  set_source_files_properties(face/descriptor.c PROPERTIES
    COMPILE_DEFINITIONS "FRAZIL_FORTRAN_BINDING=\"${FRAZIL_FORTRAN_BINDING}\"")
endif()

get_filename_component(libraries "${CMAKE_CURRENT_SOURCE_DIR}/../lib" ABSOLUTE)
set(installed_kernel "${libraries}/libfrazil_kernel${CMAKE_SHARED_LIBRARY_SUFFIX}")
set(installed_shim "${libraries}/libfrazil_shim${CMAKE_SHARED_LIBRARY_SUFFIX}")

# One archive, so that a makefile can link it too.
add_library(frazil_host STATIC face/descriptor.c face/descriptors.F90 face/link.f90 face/requests.f90 face/settings.f90
  face/tile.f90 face/outcome.f90 face/fixed_form.f90 face/generated/causes.f90 face/generated/config.f90 face/generated/calls.f90
  face/generated/frazil_kernel.f90 shim/versioned.f90 kernel/generated/constants.f90 kernel/generated/tables.f90
  kernel/generated/job.f90 kernel/elements.f90 kernel/discs.f90 kernel/machine.f90 kernel/single.f90)
target_include_directories(frazil_host PUBLIC "${CMAKE_Fortran_MODULE_DIRECTORY}" face/generated)
add_library(frazil::kernel ALIAS frazil_host)

if(EXISTS "${installed_kernel}" AND NOT FRAZIL_FROM_SOURCE)
  target_link_libraries(frazil_host PUBLIC "${installed_kernel}")
  target_link_options(frazil_host INTERFACE "LINKER:-rpath,${libraries}")
else()
  target_sources(frazil_host PRIVATE
    kernel/dispatch.F90 kernel/machine.c face/core.f90 face/c_views.f90
    face/generated/c_interface.f90)
  target_link_libraries(frazil_host PUBLIC m)
  foreach(name IN LISTS instruction_sets)
    target_sources(frazil_host PRIVATE kernel/vector_${name}.f90)
    set(extra ${vector_options} ${${name}_options})
    set_source_files_properties(kernel/vector_${name}.f90 PROPERTIES COMPILE_OPTIONS "${extra}")
  endforeach()
endif()

if(EXISTS "${installed_shim}")
  add_library(frazil_host_shim INTERFACE)
  target_link_libraries(frazil_host_shim INTERFACE frazil_host "${installed_shim}")
  target_link_options(frazil_host_shim INTERFACE "LINKER:-rpath,${libraries}")
  add_library(frazil::shim ALIAS frazil_host_shim)
endif()
