# The target umst_libraries, which puts the libraries into UMST_LIBRARY_DIR.

set(features ffi)
if(UMST_READERS)
  string(APPEND features ",io")
endif()

# Cargo refuses a package that lies within a workspace and is no member, as a fetched copy may. So
# it gets a manifest that is a workspace of its own. Our own manifest cannot say that, because a
# workspace that does have umst as a member would then be refused.
set(crate "${PROJECT_BINARY_DIR}/crate")
file(READ "${PROJECT_SOURCE_DIR}/Cargo.toml" manifest)
file(GENERATE OUTPUT "${crate}/Cargo.toml" CONTENT "${manifest}\n[workspace]\n")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/Cargo.toml")
file(MAKE_DIRECTORY "${crate}")
foreach(entry Cargo.lock benches build.rs cbindgen.toml src tests)
  file(CREATE_LINK "${PROJECT_SOURCE_DIR}/${entry}" "${crate}/${entry}" SYMBOLIC)
endforeach()

# The SONAME is set here and not in build.rs, from where cargo would pass it on to the shared
# library of every crate that depends on umst.
set(link_flags "${CMAKE_SHARED_LIBRARY_SONAME_C_FLAG}${UMST_SONAME}")
if(APPLE)
  set(link_flags "-Wl,-install_name,${UMST_SONAME}")
  if(IS_DIRECTORY "${CMAKE_OSX_SYSROOT}")
    list(APPEND link_flags -isysroot "${CMAKE_OSX_SYSROOT}")
  endif()
endif()
if(CMAKE_SYSROOT_LINK)
  list(APPEND link_flags "--sysroot=${CMAKE_SYSROOT_LINK}")
elseif(CMAKE_SYSROOT)
  list(APPEND link_flags "--sysroot=${CMAKE_SYSROOT}")
endif()
foreach(option TARGET EXTERNAL_TOOLCHAIN)
  if(CMAKE_C_COMPILER_${option} AND CMAKE_C_COMPILE_OPTIONS_${option})
    list(APPEND link_flags "${CMAKE_C_COMPILE_OPTIONS_${option}}${CMAKE_C_COMPILER_${option}}")
  endif()
endforeach()
separate_arguments(user_flags UNIX_COMMAND "${CMAKE_SHARED_LINKER_FLAGS}")
list(APPEND link_flags ${user_flags})
list(TRANSFORM link_flags PREPEND "-Clink-arg=" OUTPUT_VARIABLE rustc_flags)

# The flags above are for CMake's compiler, so that links. It may be several words, as `ccache gcc`
# is, and rustc takes only one.
file(GENERATE OUTPUT "${PROJECT_BINARY_DIR}/linker/cc"
  CONTENT "#!/bin/sh\nexec \"${CMAKE_C_COMPILER}\" ${CMAKE_C_COMPILER_ARG1} \"$@\"\n"
  FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE)
list(APPEND rustc_flags "-Clinker=${PROJECT_BINARY_DIR}/linker/cc")

set(target_dir "${PROJECT_BINARY_DIR}/cargo")
if(NOT "$ENV{CARGO_TARGET_DIR}" STREQUAL "")
  get_filename_component(target_dir "$ENV{CARGO_TARGET_DIR}" ABSOLUTE BASE_DIR "$ENV{PWD}")
endif()
# A target may also be the path of a file that describes it.
string(REGEX REPLACE "^.*/|\\.json$" "" target_name "${triple}")
set(built "${target_dir}/${target_name}/release")

set(crate_types staticlib)
set(products "${UMST_LIBRARY_DIR}/${UMST_STATIC_FILE}")
set(copy_shared)
if(UMST_HAS_SHARED)
  string(APPEND crate_types ",cdylib")
  list(APPEND products "${UMST_LIBRARY_DIR}/${UMST_SHARED_FILE}")
  set(copy_shared
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different
      "${built}/${link_name}" "${UMST_LIBRARY_DIR}/${UMST_SHARED_FILE}"
    COMMAND "${CMAKE_COMMAND}" -E create_symlink ${UMST_SHARED_FILE} "${UMST_LIBRARY_DIR}/${link_name}")
endif()

# It runs every time: cargo knows best what is out of date. The solver is optimised in every
# CMake configuration.
add_custom_target(umst_libraries ALL
  COMMAND "${UMST_CARGO}" rustc --lib --release --locked --manifest-path "${crate}/Cargo.toml"
    --no-default-features --features ${features} --crate-type ${crate_types}
    --target "${triple}" --target-dir "${target_dir}" -- ${rustc_flags}
  COMMAND "${CMAKE_COMMAND}" -E make_directory "${UMST_LIBRARY_DIR}"
  ${copy_shared}
  COMMAND "${CMAKE_COMMAND}" "-DINPUT=${built}/${UMST_STATIC_FILE}"
    "-DOUTPUT=${UMST_LIBRARY_DIR}/${UMST_STATIC_FILE}" "-DHEADER=${UMST_INCLUDE_DIR}/umst.h"
    "-DLINKER=${CMAKE_LINKER}" "-DOBJCOPY=${CMAKE_OBJCOPY}" "-DAR=${CMAKE_AR}"
    -P "${CMAKE_CURRENT_LIST_DIR}/seal-archive.cmake"
  BYPRODUCTS ${products}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)
