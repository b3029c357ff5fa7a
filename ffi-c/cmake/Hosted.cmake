# The static and shared libraries for an operating system.

if(TRILUME_DESKTOP)
  list(APPEND features desktop)
endif()

# Every release keeps older programs working, so this does not follow the version.
set(abi 0)

set(shared_name "")
set(rustc_flags "")
if(WIN32)
  set(link_flags bcrypt ntdll userenv ws2_32)
elseif(APPLE)
  set(link_flags "")
  set(shared_name libtrilume.${abi}.dylib)
  set(rustc_flags -Clink-arg=-Wl,-install_name,@rpath/${shared_name})
else()
  set(link_flags -lpthread -ldl -lm)
  set(shared_name libtrilume.so.${abi})
  set(rustc_flags -Clink-arg=-Wl,-soname,${shared_name})
endif()
if(CMAKE_CROSSCOMPILING)
  list(APPEND rustc_flags "-Clinker=${CMAKE_C_COMPILER}")
endif()

set(copy COMMAND "${CMAKE_COMMAND}" -E copy_if_different)
if(shared_name)
  trilume_cargo(cargo built release staticlib,cdylib)
  set(copy_shared ${copy} "${built}/libtrilume_c${CMAKE_SHARED_LIBRARY_SUFFIX}" ${shared_name})
else()
  trilume_cargo(cargo built release staticlib)
  set(copy_shared "")
endif()

add_custom_target(trilume_library ALL
  COMMAND ${cargo} -- ${rustc_flags}
  ${copy} "${built}/${CMAKE_STATIC_LIBRARY_PREFIX}trilume_c${CMAKE_STATIC_LIBRARY_SUFFIX}" "${static_library}"
  ${copy_shared}
  BYPRODUCTS "${static_library}" ${shared_name}
  COMMENT "Building Trilume"
  VERBATIM USES_TERMINAL)
