# Installs graphbench, its tools and its manual. core/ installs the library.
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)
endif()

install(TARGETS graphbench)
install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

# The launchers find their package next to their real path, so bin/ only links to them.
set(tools_dir ${CMAKE_INSTALL_DATADIR}/graphbench)
install(DIRECTORY scripts/graphbench_tools DESTINATION ${tools_dir} PATTERN __pycache__ EXCLUDE)
install(FILES scripts/results.schema.json DESTINATION ${tools_dir})
file(RELATIVE_PATH bin_to_tools ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/graphbench)
foreach(tool report compare)
  set(link ${PROJECT_BINARY_DIR}/CMakeFiles/graphbench-${tool})
  file(CREATE_LINK ${bin_to_tools}/${tool} ${link} SYMBOLIC)
  install(PROGRAMS scripts/${tool} DESTINATION ${tools_dir})
  install(FILES ${link} TYPE BIN)
endforeach()
