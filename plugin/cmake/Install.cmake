# What `cmake --install` copies, the package for find_package, and the Debian package.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/chrconf)

install(DIRECTORY dsl/include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS chr EXPORT chrconfTargets)
install(EXPORT chrconfTargets NAMESPACE chr:: DESTINATION ${package_dir})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)

set(with_tools 0)
if(CHRCONF_TOOLS)
  set(with_tools 1)
  install(TARGETS chrconf chrconf-clang)
  install(TARGETS chrconf-plugin DESTINATION ${CMAKE_INSTALL_LIBDIR})
  if(TARGET chrconf-tidy)
    install(TARGETS chrconf-tidy DESTINATION ${CMAKE_INSTALL_LIBDIR})
  endif()
endif()

configure_package_config_file(plugin/cmake/chrconfConfig.cmake.in package/chrconfConfig.cmake
                              INSTALL_DESTINATION ${package_dir}
                              PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_BINDIR)
write_basic_package_version_file(package/chrconfConfigVersion.cmake
                                 COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES ${PROJECT_BINARY_DIR}/package/chrconfConfig.cmake
              ${PROJECT_BINARY_DIR}/package/chrconfConfigVersion.cmake
              plugin/cmake/ChrconfCheck.cmake
        DESTINATION ${package_dir})

if(PROJECT_IS_TOP_LEVEL)
  # The package installs under /usr, where the loader finds a bare -fplugin=chrconf.so.
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The chrconf authors" CACHE STRING "The package's maintainer")
  set(CPACK_PACKAGE_DESCRIPTION
      "A header-only rule language and engine, and a Clang plugin, a clang-tidy module
and a command that prove or refute that the order of the rules does not matter.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION devel)
  if(CHRCONF_TOOLS)
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS clang-${LLVM_VERSION_MAJOR})
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS graphviz)
    set(CPACK_DEBIAN_PACKAGE_SUGGESTS clang-tidy-${LLVM_VERSION_MAJOR})
  endif()
  include(CPack)
endif()
