pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
# Debian's h5py belongs to the system's Python, which may not be the first on the PATH.
find_program(WITLOCK_PYTHON python3 HINTS /usr/bin REQUIRED)

add_library(test_support STATIC support/support.c)
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC witlock_core PkgConfig::CMOCKA)

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.c)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  if(source MATCHES "^api/")
    target_link_libraries(${name} PRIVATE libwitlock)
  elseif(source MATCHES "^cluster/")
    target_link_libraries(${name} PRIVATE witlock_store_light)
  endif()
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES LABELS unit TIMEOUT 600)
endforeach()

file(GLOB scripts CONFIGURE_DEPENDS e2e/test_*.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME ${name} COMMAND ${WITLOCK_PYTHON} -B -m unittest ${name}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/e2e)
  set_tests_properties(${name} PROPERTIES LABELS e2e TIMEOUT 900
    ENVIRONMENT "WITLOCK_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY};WITLOCK_SANITIZE=${WITLOCK_SANITIZE}")
endforeach()

foreach(example key_exchange open_lock)
  add_executable(${example} ${PROJECT_SOURCE_DIR}/docs/examples/${example}.c)
  target_link_libraries(${example} PRIVATE libwitlock)
endforeach()
add_test(NAME key_exchange COMMAND key_exchange)
set_tests_properties(key_exchange PROPERTIES LABELS unit)

add_executable(find_secrets system/find_secrets.c)
target_link_libraries(find_secrets PRIVATE witlock_store_light test_support)

add_executable(unit_cost benchmarks/unit_cost.c)
target_link_libraries(unit_cost PRIVATE witlock_core)

# scripts/fuzz.sh builds these with libFuzzer. Otherwise they are only compiled.
foreach(target puzzle secret ciphertext)
  if(WITLOCK_SANITIZE MATCHES "fuzzer")
    add_executable(fuzz_${target} fuzz/${target}.c)
    target_link_options(fuzz_${target} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${target} OBJECT fuzz/${target}.c)
  endif()
  target_link_libraries(fuzz_${target} PRIVATE witlock_store_light)
endforeach()
