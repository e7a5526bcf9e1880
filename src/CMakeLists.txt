add_library(witlock_settings INTERFACE)
target_include_directories(witlock_settings INTERFACE ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(witlock_settings INTERFACE _GNU_SOURCE WITLOCK_VERSION="${PROJECT_VERSION}")
target_link_libraries(witlock_settings INTERFACE
  PkgConfig::GMP PkgConfig::SODIUM OpenMP::OpenMP_C Threads::Threads m)

# The transform's error bounds count every rounding, so the compiler may not fuse or reorder.
add_compile_options(-Wall -ffp-contract=off -fno-fast-math -fstack-protector-strong)
if(WITLOCK_STRICT)
  add_compile_options(-Werror -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes
    -Wmissing-prototypes -Wcast-qual -Wformat=2 -Wundef -Wvla -Wwrite-strings -Wdouble-promotion)
endif()

# Everything that needs neither HDF5 nor MPI.
add_library(witlock_core STATIC
  base/error.c base/file.c base/hash.c base/memory.c base/monitor.c base/output.c base/parallel.c
  base/path.c base/random.c base/real.c base/system.c base/utf8.c
  arith/fft.c arith/fft_tables.c
  arith/folding.c arith/kernel.c arith/limbs.c arith/modulus.c arith/multiply.c arith/ntt.c arith/ntt_tables.c
  arith/primality.c arith/primes.c arith/sieve.c arith/slot.c arith/slot_gmp.c
  arith/tree.c arith/tree_down.c arith/tree_keep.c arith/tree_up.c arith/tree_wide.c
  clt/attacks.c clt/attacks/birthday.c clt/attacks/ecm.c clt/attacks/lattice.c
  clt/attacks/lattice_2013.c clt/attacks/zero_slots.c
  clt/draws.c clt/encoder.c clt/key.c clt/levels.c clt/params.c clt/residues.c
  clt/security.c clt/unit.c clt/weights.c clt/zero_test.c
  puzzle/cnf.c puzzle/cover.c puzzle/dlx.c puzzle/formula.c
  puzzle/grid/cells.c puzzle/grid/dialect.c puzzle/grid/grid.c puzzle/grid/lines.c
  puzzle/grid/reading.c puzzle/grid/records.c puzzle/grid/symbols.c
  puzzle/lookalike.c puzzle/lookup.c puzzle/names.c puzzle/pentomino.c puzzle/puzzle.c puzzle/sets.c
  puzzle/solver.c puzzle/span.c puzzle/strength.c puzzle/sudoku.c puzzle/text.c
  merge/atoms.c merge/check.c merge/draft.c merge/expand.c merge/families.c merge/map.c
  merge/optimise.c merge/pair.c merge/parts.c merge/polish.c
  scheme/checksum.c scheme/design.c scheme/header.c scheme/keyed.c scheme/lock.c scheme/maker.c
  scheme/numerators.c scheme/message.c scheme/opener.c scheme/payload.c scheme/target.c
  wallet/encoding.c)
target_link_libraries(witlock_core PUBLIC witlock_settings)

# Only these files get the instruction sets, and they run only where the CPU has them.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_sources(witlock_core PRIVATE arith/ntt_avx2.c arith/ntt_avx512.c arith/lanes_avx2.c
    arith/lanes_ifma.c arith/sieve_avx2.c arith/sieve_avx512.c arith/fft_avx2.c arith/fft_avx512.c
    arith/barrett_avx2.c)
  target_compile_definitions(witlock_core PUBLIC WL_X86_KERNELS)
  set_source_files_properties(arith/fft_avx2.c arith/ntt_avx2.c arith/lanes_avx2.c arith/sieve_avx2.c
    arith/barrett_avx2.c PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma")
  set_source_files_properties(arith/fft_avx512.c arith/ntt_avx512.c arith/sieve_avx512.c
    PROPERTIES COMPILE_OPTIONS "-mavx512f;-mfma")
  set_source_files_properties(arith/lanes_ifma.c PROPERTIES COMPILE_OPTIONS "-mavx512f;-mavx512ifma")
  # No reader reaches these, and with a fuzzer's probes their unrolled loops take minutes to compile.
  if(WITLOCK_SANITIZE MATCHES "fuzzer")
    set_property(SOURCE arith/lanes_avx2.c arith/lanes_ifma.c APPEND PROPERTY COMPILE_OPTIONS -fno-sanitize=all)
  endif()
endif()

# The file and the job. A program adds the HDF5 calls, with the static or the shared library.
add_library(witlock_job STATIC
  store/decrypt.c store/layout.c store/reader.c store/verify.c store/writer.c
  cluster/job/check.c cluster/job/files.c cluster/job/generate.c cluster/job/job.c cluster/job/rows.c
  cluster/plan/budget.c cluster/plan/calibrate.c cluster/plan/calibrate_slots.c cluster/plan/plan.c
  cluster/resume/state.c
  cluster/transport/crew.c cluster/transport/deal.c cluster/transport/masks.c
  cluster/transport/shared_file.c cluster/transport/team.c)
target_link_libraries(witlock_job PUBLIC witlock_core)
foreach(use light shared)
  add_library(witlock_store_${use} OBJECT store/create.c store/directory.c store/h5.c)
  target_link_libraries(witlock_store_${use} PUBLIC witlock_job hdf5_${use})
endforeach()

add_library(witlock_cli STATIC cli/commands.c cli/inputs.c cli/json.c cli/options.c cli/process.c cli/report.c
  cli/progress.c cli/safety.c)
target_link_libraries(witlock_cli PUBLIC witlock_job)

add_executable(witlock cli/main.c cli/decrypt.c cli/inspect.c cli/plan.c cli/reduce.c cli/solve.c
  cli/verify.c cli/wallet.c)
target_link_libraries(witlock PRIVATE witlock_cli witlock_store_light)
if(HAVE_WALLET)
  target_sources(witlock PRIVATE wallet/address.c)
  target_compile_definitions(witlock PRIVATE WL_HAVE_WALLET)
  target_link_libraries(witlock PRIVATE PkgConfig::WALLET)
endif()

add_executable(witlock-encrypt cli/encrypt.c)
target_link_libraries(witlock-encrypt PRIVATE witlock_cli witlock_store_light)
if(HAVE_MPI)
  target_sources(witlock-encrypt PRIVATE cluster/transport/team_mpi.c)
  target_link_libraries(witlock-encrypt PRIVATE MPI::MPI_C)
else()
  target_sources(witlock-encrypt PRIVATE cluster/transport/team_none.c)
endif()

if(HAVE_AUDIT)
  add_executable(witlock-audit cli/audit.c audit/audit.c audit/birthday.c audit/eigenvalues.c audit/relations.c audit/lattice.c audit/lll.c
    audit/shared_bits.c audit/zeroizing.c)
  target_include_directories(witlock-audit SYSTEM PRIVATE ${FLINT_INCLUDE})
  target_link_libraries(witlock-audit PRIVATE witlock_cli witlock_graded witlock_store_light ${FLINT_LIBRARY})
endif()

add_library(witlock_graded OBJECT clt/asymmetric.c clt/graded.c clt/graded_setup.c clt/symmetric.c)
target_link_libraries(witlock_graded PUBLIC witlock_core)

add_library(libwitlock SHARED api/lock.c api/witlock.c)
add_library(witlock::witlock ALIAS libwitlock)
set_target_properties(libwitlock PROPERTIES OUTPUT_NAME witlock EXPORT_NAME witlock
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(libwitlock PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(libwitlock PRIVATE witlock_graded witlock_store_shared)
