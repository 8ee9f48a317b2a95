# The native addon, built by cmake-js. Run through scripts/build.js.
cmake_minimum_required(VERSION 3.18)
project(subspace CXX)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_FLAGS_RELEASE -O2)
include(native/core.cmake)
native_setting(libraries LIBRARIES)
native_setting(link LINK_FLAGS)
native_setting(host HOST_SOURCES)

add_library(host OBJECT ${HOST_SOURCES})
target_include_directories(host PRIVATE native)
target_compile_options(host PRIVATE ${CORE_FLAGS})

add_library(subspace MODULE native/addon.cpp)
set_target_properties(subspace PROPERTIES PREFIX "" SUFFIX .node)
target_include_directories(subspace SYSTEM PRIVATE ${CMAKE_JS_INC})
# Without the second, terminating a worker while the addon throws would abort the process.
target_compile_definitions(subspace PRIVATE NAPI_CPP_EXCEPTIONS NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
target_link_libraries(subspace core host ${LIBRARIES})
target_link_options(subspace PRIVATE ${LINK_FLAGS})

# Test programs that must reach below the table of operations.
file(GLOB NATIVE_TESTS test/native/*.cpp)
add_custom_target(native_tests)
foreach(source ${NATIVE_TESTS})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(${name} core host ${LIBRARIES})
  target_link_options(${name} PRIVATE -Wl,--gc-sections)
  add_dependencies(native_tests ${name})
endforeach()
