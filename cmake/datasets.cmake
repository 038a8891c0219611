# Turns the tables listed in datasets/README.md into a C file, so that the library finds them
# wherever it is. Sets bundled_source.
set(folder ${PROJECT_SOURCE_DIR}/datasets)
file(STRINGS ${folder}/README.md rows ENCODING UTF-8 REGEX "^\\| [a-z]")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/README.md)

set(arrays "")
set(entries "")
foreach(row IN LISTS rows)
  string(REGEX MATCH "^\\| ([^ ]+) \\| (.+) \\| (.+) \\|$" matched "${row}")
  set(name ${CMAKE_MATCH_1})
  string(MAKE_C_IDENTIFIER "bytes_${name}" array)
  string(APPEND entries
         "{{\"${name}\", \"${CMAKE_MATCH_2}\", \"${CMAKE_MATCH_3}\"}, ${array}, sizeof ${array}},\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/${name}.csv)
  file(READ ${folder}/${name}.csv bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  string(REPLACE "0x0a," "0x0a,\n" bytes "${bytes}")
  string(APPEND arrays "static const unsigned char ${array}[] = {\n${bytes}};\n")
endforeach()

set(bundled_source ${PROJECT_BINARY_DIR}/generated/bundled.c)
file(CONFIGURE OUTPUT ${bundled_source} CONTENT [[
#include "table/bundled.h"
@arrays@
const bundled_table bundled_tables[] = {
@entries@};
const size_t bundled_table_count = sizeof bundled_tables / sizeof bundled_tables[0];
]] @ONLY)
