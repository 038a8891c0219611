# What `cmake --install` lays down, under any prefix, and the Debian package.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(generated ${PROJECT_BINARY_DIR}/generated)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/mortlaw)

# The archive that is installed hides its internal names, which could clash with a program's own.
set(public_archive ${PROJECT_BINARY_DIR}/libmortlaw.a)
add_custom_command(
  OUTPUT ${public_archive}
  COMMAND ${CMAKE_LINKER} -r --whole-archive $<TARGET_FILE:mortlaw_static> -o ${generated}/mortlaw.o
  COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${generated}/mortlaw.o
  COMMAND ${CMAKE_COMMAND} -E rm -f ${public_archive}
  COMMAND ${CMAKE_AR} rcs ${public_archive} ${generated}/mortlaw.o
  DEPENDS mortlaw_static)
add_custom_target(mortlaw_archive ALL DEPENDS ${public_archive})

set_target_properties(mortlaw_shared PROPERTIES EXPORT_NAME mortlaw)
install(TARGETS mortlaw)
install(TARGETS mortlaw_shared EXPORT targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES ${public_archive} DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(DIRECTORY include/mortlaw DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY datasets DESTINATION ${CMAKE_INSTALL_DATADIR}/mortlaw)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})

install(EXPORT targets NAMESPACE mortlaw:: FILE mortlaw-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(${generated}/mortlaw-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${generated}/mortlaw-config-version.cmake DESTINATION ${package_folder})

# The paths are relative to the file itself, since the prefix can be chosen at install time.
file(RELATIVE_PATH up_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(TRANSFORM vector_maths PREPEND -l OUTPUT_VARIABLE vector_flags)
file(CONFIGURE OUTPUT ${generated}/mortlaw.pc @ONLY CONTENT [[
prefix=${pcfiledir}/@up_to_prefix@
libdir=${pcfiledir}/..
includedir=${prefix}/@to_headers@

Name: mortlaw
Description: @PROJECT_DESCRIPTION@
Version: @PROJECT_VERSION@
Cflags: -I${includedir}
Libs: -L${libdir} -lmortlaw
Libs.private: -lgsl -lgslcblas -lzip -lexpat -lz @OpenMP_C_FLAGS@ @vector_flags@ -ldl -lm
]])
install(FILES ${generated}/mortlaw.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The mortlaw project")
set(CPACK_PACKAGE_DESCRIPTION "A command and a C library for demographers, actuaries and biologists of ageing.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
include(CPack)
