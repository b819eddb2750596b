# The addon, for cmake-js. scripts/build-native.mjs runs it. binding.gyp builds the same sources with the same flags.
cmake_minimum_required(VERSION 3.15)
project(ketvm LANGUAGES CXX)

option(KETVM_WERROR "Turn warnings into errors" OFF)
option(KETVM_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

file(GLOB sources CONFIGURE_DEPENDS native/*.cc native/*/*.cc)
list(FILTER sources EXCLUDE REGEX "/native/tests/[^/]*$")
add_library(ketvm MODULE ${sources})
set_target_properties(ketvm PROPERTIES
  PREFIX ""
  SUFFIX ".node"
  CXX_STANDARD 17
  CXX_STANDARD_REQUIRED ON
  CXX_VISIBILITY_PRESET hidden
  VISIBILITY_INLINES_HIDDEN ON)

find_package(Threads REQUIRED)
target_include_directories(ketvm SYSTEM PRIVATE ${CMAKE_JS_INC} ${NODE_ADDON_API_DIR})
target_link_libraries(ketvm PRIVATE Threads::Threads)
target_compile_definitions(ketvm PRIVATE NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
target_compile_options(ketvm PRIVATE -Wall -Wextra $<$<BOOL:${KETVM_WERROR}>:-Werror>)

if(APPLE)
  target_link_options(ketvm PRIVATE -undefined dynamic_lookup)
else()
  # Node unloads an addon with the last worker that used it, but the kernels' threads may still be parked in its code.
  target_link_options(ketvm PRIVATE -Wl,-z,nodelete)
endif()

if(KETVM_SANITIZE)
  target_compile_options(ketvm PRIVATE -O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  target_compile_definitions(ketvm PRIVATE _GLIBCXX_ASSERTIONS)
  target_link_options(ketvm PRIVATE -fsanitize=address,undefined)
endif()
