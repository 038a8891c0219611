add_executable(bench_solvers solvers.c)
target_link_libraries(bench_solvers PRIVATE mortlaw_static)

add_executable(bench_coverage coverage.c)
target_link_libraries(bench_coverage PRIVATE mortlaw_static)
