# Checks that can fail. Each fault is one edit to a private copy of the headers, so core/ knows
# nothing of them. All are in one program, and FAULT in an edit is true only in that fault's test.
# If the code changes under an edit, configuring fails until the edit follows.

file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  ${PROJECT_SOURCE_DIR}/core/*.hpp ${PROJECT_SOURCE_DIR}/baselines/*.hpp)
foreach(header IN LISTS headers)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${header})
  file(READ ${PROJECT_SOURCE_DIR}/${header} text_of_${header})
endforeach()

function(edit name file sound broken)
  list(FILTER headers INCLUDE REGEX "/${file}$")
  string(REPLACE FAULT "::planted::is(\"${name}\")" broken "${broken}")
  string(REPLACE "${sound}" "${broken}" edited "${text_of_${headers}}")
  if(edited STREQUAL "${text_of_${headers}}")
    message(FATAL_ERROR "Cannot plant ${name}: ${file} no longer has: ${sound}")
  endif()
  set(text_of_${headers} "${edited}" PARENT_SCOPE)
  set(edited_header ${headers} PARENT_SCOPE)
endfunction()

function(plant name graph check file sound broken)
  edit(${name} ${file} "${sound}" "${broken}")
  set(text_of_${edited_header} "${text_of_${edited_header}}" PARENT_SCOPE)
  set(faults "${faults}{\"${name}\", broken<${graph}>, [](const Implementation& graph) {
    return Checks{graph}.${check}; }},\n" PARENT_SCOPE)
  if(NOT GRAPHBENCH_SANITIZE)
    add_test(NAME planted.${name} COMMAND planted_faults ${name})
  endif()
endfunction()

include(faults.cmake)
edit(early_free limbo.hpp [[disposal = is_reserved(retired)]]
  [[disposal = is_reserved(retired) && !FAULT]])

set(copy ${CMAKE_CURRENT_BINARY_DIR}/copy)
foreach(header IN LISTS headers)
  set(text "${text_of_${header}}")
  file(CONFIGURE OUTPUT ${copy}/${header} CONTENT "@text@" @ONLY)
endforeach()
file(CONFIGURE OUTPUT ${copy}/faults.inc CONTENT "@faults@" @ONLY)

function(add_planted_program name source)
  add_executable(${name} ${source})
  set_target_properties(${name} PROPERTIES UNITY_BUILD OFF)
  target_include_directories(${name} BEFORE PRIVATE ${copy} ${copy}/core/include)
  target_compile_options(${name} PRIVATE -w -include ${CMAKE_CURRENT_SOURCE_DIR}/selection.hpp)
endfunction()

# The early free is for the checks that use no scheduler: the sanitizers, and Relacy.
add_test(NAME planted.early_free COMMAND planted_early_free)
if(GRAPHBENCH_SANITIZE)
  add_planted_program(planted_early_free early_free.cpp)
  target_link_libraries(planted_early_free PRIVATE Threads::Threads)
  # TSan would go on after its report, and a corrupted list can have no end. ASan reads the poison
  # again to name its finding, and says unknown-crash if the other thread has reused the node by then.
  set_tests_properties(planted.early_free PROPERTIES
    ENVIRONMENT TSAN_OPTIONS=halt_on_error=1 TIMEOUT 120 PASS_REGULAR_EXPRESSION
    "AddressSanitizer: (use-after-poison|unknown-crash)|ThreadSanitizer: data race")
else()
  add_planted_program(planted_early_free ../core/weak_memory_test.cpp)
  target_include_directories(planted_early_free SYSTEM PRIVATE ${RELACY_INCLUDE_DIR})
  target_compile_options(planted_early_free PRIVATE -O0 -U_FORTIFY_SOURCE)

  add_planted_program(planted_faults main.cpp)
  target_link_libraries(planted_faults PRIVATE graphbench_check graphbench_system)
  target_compile_options(planted_faults PRIVATE -O1)
  add_test(NAME planted.none COMMAND planted_faults none)
endif()
target_compile_definitions(planted_early_free PRIVATE FREES_EARLY)
