# Compiles laws/ and src/*/vector/ once for each instruction set, and lists the laws for the
# registry. Sets law_objects and vector_maths.
include(CheckLibraryExists)

option(MORTLAW_VECTORS "Use glibc's vector maths where it exists" ON)

file(GLOB law_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/laws/*.c)
set(law_lines "")
foreach(source IN LISTS law_sources)
  get_filename_component(stem ${source} NAME_WE)
  string(MAKE_C_IDENTIFIER ${stem} stem)
  set_source_files_properties(${source} PROPERTIES COMPILE_DEFINITIONS LAW_FILE=${stem})
  string(APPEND law_lines "LAW(${stem})\n")
endforeach()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/law_files.inc CONTENT "${law_lines}")

file(GLOB vector_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/*/vector/*.c)

macro(add_law_build isa lanes)
  add_library(laws_${isa} OBJECT ${law_sources} ${vector_sources})
  target_compile_definitions(laws_${isa} PRIVATE LAW_ISA=${isa} VEC_LANES=${lanes})
  target_compile_options(laws_${isa} PRIVATE ${ARGN})
  target_link_libraries(laws_${isa} PRIVATE GSL::gsl)
  list(APPEND law_objects $<TARGET_OBJECTS:laws_${isa}>)
endmacro()

add_law_build(portable 2)

# libmvec has had log1p and expm1 since glibc 2.35.
check_library_exists(mvec _ZGVeN8v_log1p "" HAVE_X86_LIBMVEC)
if(MORTLAW_VECTORS AND HAVE_X86_LIBMVEC)
  add_law_build(avx2 4 -mavx2 -mfma -ffp-contract=fast)
  add_law_build(avx512 8 -mavx512f -mavx512dq -mfma -ffp-contract=fast)
  add_compile_definitions(MORTLAW_HAS_X86_VECTORS)
  set(vector_maths mvec)
endif()
