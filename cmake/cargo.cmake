# The target umst_libraries, which puts both libraries into UMST_LIBRARY_DIR.

set(features ffi)
if(UMST_READERS)
  string(APPEND features ",io")
endif()

set(cargo_flags --no-default-features --features ${features})
# The SONAME is set here and not in build.rs, from where cargo would pass it on to the shared
# library of every crate that depends on umst.
set(rustc_flags "-Clink-arg=${CMAKE_SHARED_LIBRARY_SONAME_C_FLAG}${UMST_SONAME}")
if(APPLE)
  set(rustc_flags "-Clink-arg=-Wl,-install_name,${UMST_SONAME}")
endif()
if(UMST_RUST_TARGET)
  list(APPEND cargo_flags --target ${UMST_RUST_TARGET})
  list(APPEND rustc_flags "-Clinker=${CMAKE_C_COMPILER}")
endif()

set(target_dir "${PROJECT_BINARY_DIR}/cargo")
if(NOT "$ENV{CARGO_TARGET_DIR}" STREQUAL "")
  get_filename_component(target_dir "$ENV{CARGO_TARGET_DIR}" ABSOLUTE)
endif()
set(built "${target_dir}/${UMST_RUST_TARGET}/release")

# It runs every time: cargo knows best what is out of date. The solver is optimised in every
# CMake configuration.
add_custom_target(umst_libraries ALL
  COMMAND "${UMST_CARGO}" rustc --lib --release --locked ${cargo_flags}
    --target-dir "${target_dir}" -- ${rustc_flags}
  COMMAND "${CMAKE_COMMAND}" -E make_directory "${UMST_LIBRARY_DIR}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different
    "${built}/${link_name}" "${UMST_LIBRARY_DIR}/${UMST_SHARED_FILE}"
  COMMAND "${CMAKE_COMMAND}" -E create_symlink ${UMST_SHARED_FILE} "${UMST_LIBRARY_DIR}/${link_name}"
  COMMAND "${CMAKE_COMMAND}" "-DINPUT=${built}/${UMST_STATIC_FILE}"
    "-DOUTPUT=${UMST_LIBRARY_DIR}/${UMST_STATIC_FILE}" "-DHEADER=${UMST_INCLUDE_DIR}/umst.h"
    "-DLINKER=${CMAKE_LINKER}" "-DOBJCOPY=${CMAKE_OBJCOPY}" "-DAR=${CMAKE_AR}"
    -P "${CMAKE_CURRENT_LIST_DIR}/seal-archive.cmake"
  BYPRODUCTS "${UMST_LIBRARY_DIR}/${UMST_SHARED_FILE}" "${UMST_LIBRARY_DIR}/${UMST_STATIC_FILE}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)
