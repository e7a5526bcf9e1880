include(CheckCSourceCompiles)
include(CheckSymbolExists)
include(CMakePushCheckState)
find_package(PkgConfig REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmp>=6.2)
pkg_check_modules(SODIUM REQUIRED IMPORTED_TARGET libsodium>=1.0.16)

# Sets HAVE_<part> from the setting WITLOCK_<part> and a condition.
macro(witlock_settle part needs)
  set(HAVE_${part} OFF)
  if(WITLOCK_${part} AND (${ARGN}))
    set(HAVE_${part} ON)
  elseif(WITLOCK_${part} AND NOT WITLOCK_${part} STREQUAL "AUTO")
    message(FATAL_ERROR "WITLOCK_${part} needs ${needs}")
  endif()
  message(STATUS "witlock: ${part} ${HAVE_${part}} (needs ${needs})")
endmacro()

if(WITLOCK_MPI OR WITLOCK_HDF5 STREQUAL "PARALLEL")
  find_package(MPI QUIET COMPONENTS C)
endif()
witlock_settle(MPI "Open MPI or MPICH" MPI_C_FOUND)

pkg_check_modules(WALLET QUIET IMPORTED_TARGET libsecp256k1 nettle)
witlock_settle(WALLET "libsecp256k1 and Nettle" WALLET_FOUND)

find_path(FLINT_INCLUDE flint/fmpz_mod_poly.h)
find_library(FLINT_LIBRARY flint)
if(WITLOCK_AUDIT AND FLINT_INCLUDE AND FLINT_LIBRARY)
  cmake_push_check_state(RESET)
  set(CMAKE_REQUIRED_INCLUDES ${FLINT_INCLUDE})
  set(CMAKE_REQUIRED_LIBRARIES ${FLINT_LIBRARY} PkgConfig::GMP)
  check_c_source_compiles("
    #include <gmp.h>
    #include <flint/fmpz.h>
    #include <flint/fmpz_mod.h>
    #include <flint/fmpz_mod_poly.h>
    #include <flint/fmpz_mod_poly_factor.h>
    int main(void) {
        fmpz_mod_poly_product_roots_fmpz_vec(0, 0, 0, 0);
        fmpz_mod_poly_roots(0, 0, 0, 0);
    }" FLINT_WORKS)
  cmake_pop_check_state()
endif()
witlock_settle(AUDIT "FLINT 2.8 or later" FLINT_WORKS)

include(${CMAKE_CURRENT_LIST_DIR}/Hdf5.cmake)
