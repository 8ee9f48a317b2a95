# The C++ that both backends share, as the object library `core`.
function(native_setting name variable)
  execute_process(COMMAND node ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../scripts/native-setting.js ${name}
                  OUTPUT_VARIABLE lines OUTPUT_STRIP_TRAILING_WHITESPACE)
  string(REPLACE "\n" ";" lines "${lines}")
  set(${variable} ${lines} PARENT_SCOPE)
endfunction()

option(INCREMENTAL "Compile the files singly, which is slower from clean and faster after a change" OFF)
if(INCREMENTAL)
  native_setting(sources CORE_SOURCES)
else()
  native_setting(units CORE_SOURCES)
endif()
native_setting(flags CORE_FLAGS)
list(TRANSFORM CORE_SOURCES PREPEND ${CMAKE_CURRENT_LIST_DIR}/../)

add_library(core OBJECT ${CORE_SOURCES})
target_include_directories(core PUBLIC ${CMAKE_CURRENT_LIST_DIR})
target_compile_options(core PUBLIC ${CORE_FLAGS})
if(INCREMENTAL)
  target_precompile_headers(core PRIVATE ${CMAKE_CURRENT_LIST_DIR}/core/armadillo.hpp)
endif()
