# Turns each shipped model into a source file, and lists those in `model_sources`.
foreach(preset accurate fast)
  set(model "${PROJECT_SOURCE_DIR}/models/${preset}.model")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${model}")
  file(SHA1 "${model}" hash)
  set(source "${PROJECT_BINARY_DIR}/models/${preset}_${hash}.cpp")
  if(NOT EXISTS "${source}")
    # A string compiles many times faster than a list of numbers.
    file(READ "${model}" digits HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" text "${digits}")
    file(WRITE "${source}.partial" "#include \"learned/model/built_in.h\"\n"
      "static const char kContent[] = \"${text}\";\n"
      "const std::string_view depthmend::learned::${preset}_content{kContent, sizeof kContent - 1};\n")
    file(RENAME "${source}.partial" "${source}")
  endif()
  list(APPEND model_sources "${source}")
endforeach()
