# The WebAssembly module. Run through scripts/build-wasm.js, which prepares LAPACK and Armadillo and passes the variables.
cmake_minimum_required(VERSION 3.18)
project(subspace_wasm CXX)
add_compile_options(-msimd128 -mbulk-memory -mnontrapping-fptoint -msign-ext -fwasm-exceptions)
include(../native/core.cmake)

file(GLOB BLAS_SOURCES blas/*.cpp lapack/*.cpp)
add_library(blas OBJECT ${BLAS_SOURCES})
target_compile_options(blas PRIVATE ${CORE_FLAGS} -O3)

add_executable(subspace exports.cpp)
set_target_properties(subspace PROPERTIES SUFFIX .wasm)
target_link_libraries(subspace core blas ${LAPACK_ARCHIVE})

target_include_directories(core SYSTEM PUBLIC ${ARMADILLO_INCLUDE} .)
# An instance has one thread, and the linker refuses thread-local storage without atomics. Alignment changes no
# instruction here, and Armadillo would compile each loop three times for it.
target_compile_definitions(core PUBLIC thread_local= ARMA_DONT_CHECK_ALIGNMENT)
# Small like -Os, which itself would keep loops from being vectorised. V8 does its own unrolling.
target_compile_options(core PUBLIC -O2 -fno-unroll-loops "SHELL:-mllvm -inline-threshold=25"
                       "SHELL:-mllvm -inlinehint-threshold=25")
# A call whose signature differs from the definition is only a warning, and then traps: hence --fatal-warnings.
target_link_options(subspace PRIVATE -O3 -fwasm-exceptions -sSTANDALONE_WASM --no-entry -sALLOW_MEMORY_GROWTH
                    -sMAXIMUM_MEMORY=4GB -sTOTAL_STACK=1MB -sERROR_ON_UNDEFINED_SYMBOLS=0 -sWARN_ON_UNDEFINED_SYMBOLS=0
                    -Wl,--fatal-warnings)
