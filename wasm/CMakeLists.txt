# The WebAssembly module. Run through scripts/build-wasm.js, which prepares LAPACK and passes the variables.
cmake_minimum_required(VERSION 3.18)
project(subspace_wasm CXX)
include(../native/core.cmake)

file(GLOB_RECURSE WASM_SOURCES *.cpp)
add_executable(subspace ${WASM_SOURCES})
set_target_properties(subspace PROPERTIES SUFFIX .wasm)
target_link_libraries(subspace core ${LAPACK_ARCHIVE})

target_include_directories(core SYSTEM PUBLIC ${ARMADILLO_INCLUDE})
target_compile_options(core PUBLIC -O2 -msimd128 -mbulk-memory -mnontrapping-fptoint -fwasm-exceptions)
# An instance has one thread, and the linker refuses thread-local storage without atomics.
target_compile_definitions(core PUBLIC thread_local=)
target_compile_options(subspace PRIVATE -O3)
# A call whose signature differs from the definition is only a warning, and then traps: hence --fatal-warnings.
target_link_options(subspace PRIVATE -O3 -fwasm-exceptions -sSTANDALONE_WASM --no-entry -sALLOW_MEMORY_GROWTH
                    -sMAXIMUM_MEMORY=4GB -sTOTAL_STACK=1MB -sERROR_ON_UNDEFINED_SYMBOLS=0 -sWARN_ON_UNDEFINED_SYMBOLS=0
                    -Wl,--fatal-warnings)
