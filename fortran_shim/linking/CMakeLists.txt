# Builds frazil::kernel and frazil::shim from the shipped sources, with the host's own Fortran compiler.
# The kernel needs only this folder. The shim also links the installed library, for the C that starts Python.
cmake_minimum_required(VERSION 3.18)
project(frazil LANGUAGES C Fortran)

# Whatever the host has chosen: -ffast-math would break the exact sums and the tests for NaN.
set(CMAKE_BUILD_TYPE Release)
set(CMAKE_C_FLAGS "")
set(CMAKE_Fortran_FLAGS "")
set_directory_properties(PROPERTIES COMPILE_OPTIONS "")
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_Fortran_MODULE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/modules")

set(instruction_sets baseline)
if(CMAKE_Fortran_COMPILER_ID STREQUAL "GNU")
  set(options -frecursive -fno-trapping-math -ffree-line-length-none)
  set(vector_options -fno-loop-unroll-and-jam -fstack-arrays)
  set(avx2_options -mavx2 -mfma)
  set(avx512_options ${avx2_options} -mavx512f -mavx512dq -mavx512vl -mavx512bw -mprefer-vector-width=512)
  execute_process(COMMAND "${CMAKE_Fortran_COMPILER}" -print-file-name=include
    OUTPUT_VARIABLE headers OUTPUT_STRIP_TRAILING_WHITESPACE)
elseif(CMAKE_Fortran_COMPILER_ID STREQUAL "LLVMFlang")
  set(options -O3)
  if(CMAKE_Fortran_COMPILER_VERSION VERSION_LESS 20)
    list(APPEND options "SHELL:-mmlir -allow-assumed-rank")
  endif()
  set(avx2_options -march=x86-64-v3)
  set(avx512_options -march=x86-64-v4)
elseif(CMAKE_Fortran_COMPILER_ID MATCHES "^Intel")
  set(options -recursive "SHELL:-fp-model precise")
endif()
if(avx2_options AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64)$")
  list(APPEND instruction_sets avx2 avx512)
  add_compile_definitions(FRAZIL_X86)
endif()
foreach(option IN LISTS options FRAZIL_Fortran_OPTIONS)
  add_compile_options("$<$<COMPILE_LANGUAGE:Fortran>:${option}>")
endforeach()

# Each compiler lays out its descriptors in its own way, so no other's header will do.
get_filename_component(compiler_folder "${CMAKE_Fortran_COMPILER}" REALPATH)
get_filename_component(compiler_folder "${compiler_folder}" DIRECTORY)
list(TRANSFORM CMAKE_Fortran_IMPLICIT_LINK_DIRECTORIES APPEND "/../include/flang" OUTPUT_VARIABLE beside_runtime)
find_file(FRAZIL_FORTRAN_BINDING ISO_Fortran_binding.h NO_DEFAULT_PATH
  HINTS ${headers} "${compiler_folder}/../include/flang" "${compiler_folder}/../include"
        "${compiler_folder}/../opt/compiler/include" ${beside_runtime})
if(NOT FRAZIL_FORTRAN_BINDING)
  message(FATAL_ERROR "Set FRAZIL_FORTRAN_BINDING to the ISO_Fortran_binding.h of ${CMAKE_Fortran_COMPILER}.")
endif()

add_library(frazil_base STATIC kernel/generated/constants.f90 kernel/generated/tables.f90 kernel/job.f90)
add_library(frazil_kernel STATIC
  kernel/dispatch.F90 kernel/machine.c face/descriptor.c face/views.f90 face/requests.f90 face/outcome.f90
  face/frazil_kernel.f90 face/c_interface.f90 face/tiles.f90)
foreach(name IN LISTS instruction_sets)
  # Preprocessed apart, so that CMake sees the modules under their final names.
  string(TOUPPER "${name}" macro)
  file(GLOB_RECURSE parts "${CMAKE_CURRENT_SOURCE_DIR}/kernel/*")
  add_custom_command(OUTPUT vector_${name}.f90 DEPENDS ${parts} VERBATIM
    COMMAND "${CMAKE_C_COMPILER}" -E -P -traditional-cpp -x assembler-with-cpp -DFRAZIL_${macro}
            "${CMAKE_CURRENT_SOURCE_DIR}/kernel/vector.F90" -o vector_${name}.f90)
  add_library(frazil_${name} STATIC "${CMAKE_CURRENT_BINARY_DIR}/vector_${name}.f90")
  target_compile_options(frazil_${name} PRIVATE ${vector_options} ${${name}_options})
  target_link_libraries(frazil_${name} PUBLIC frazil_base)
  target_link_libraries(frazil_kernel PUBLIC frazil_${name})
endforeach()
set_source_files_properties(face/descriptor.c PROPERTIES
  COMPILE_DEFINITIONS "FRAZIL_FORTRAN_BINDING=\"${FRAZIL_FORTRAN_BINDING}\"")
target_include_directories(frazil_kernel PUBLIC "${CMAKE_Fortran_MODULE_DIRECTORY}" face)
target_link_libraries(frazil_kernel PUBLIC m)
add_library(frazil::kernel ALIAS frazil_kernel)

get_filename_component(libraries "${CMAKE_CURRENT_SOURCE_DIR}/../lib" ABSOLUTE)
if(EXISTS "${libraries}/libfrazil_shim${CMAKE_SHARED_LIBRARY_SUFFIX}")
  add_library(frazil_shim_module STATIC shim/frazil_shim.f90)
  target_link_libraries(frazil_shim_module PUBLIC frazil_kernel "${libraries}/libfrazil_shim${CMAKE_SHARED_LIBRARY_SUFFIX}")
  target_link_options(frazil_shim_module INTERFACE "LINKER:-rpath,${libraries}")
  add_library(frazil::shim ALIAS frazil_shim_module)
endif()
