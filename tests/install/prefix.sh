#!/bin/bash
# An installation serves users and programmers, from a prefix with a space and after being moved.
source "$(dirname "$0")/common.sh"

cmake --install "$build" --prefix "$scratch/first place" >/dev/null
prefix="$scratch/second place"
mv "first place" "$prefix"
program=$prefix/bin/mortlaw
PKG_CONFIG_PATH=$(dirname "$prefix"/lib*/pkgconfig/mortlaw.pc)
export PKG_CONFIG_PATH
libraries=$(dirname "$PKG_CONFIG_PATH")
cp -r "$prefix/share/doc/mortlaw/examples" .

expect_main_job "the installed command" "$program"
expect_main_job "an installed table" "$program" "$prefix/share/mortlaw/datasets/denmark-1974-2012.csv"

# pkg-config escapes the space, and xargs reads that as a shell would.
compile() {
    local query=$1
    shift
    # shellcheck disable=SC2086
    pkg-config $query mortlaw | xargs cc -std=c11 -Wall -Wextra -Werror "$@"
}
result="^female: $logistic_odv "

compile "--cflags --libs" examples/deceleration_age.c -o shared
expect "pkg-config, shared" "$result" env LD_LIBRARY_PATH="$libraries" ./shared
expect "the soname" 'NEEDED +libmortlaw\.so\.0$' objdump -p shared

compile "--static --cflags --libs" examples/deceleration_age.c -Wl,--as-needed -l:libmortlaw.a -o static
expect "pkg-config, static" "$result" ./static
[[ $(objdump -p static) != *libmortlaw* ]] || fail "the static program needs the shared library"

exported=$(nm -gj --defined-only "$libraries/libmortlaw.a" && nm -Dj --defined-only "$libraries/libmortlaw.so")
! grep -Ev '^mortlaw_' <<<"$exported" ||
    fail "the libraries export these internal names"

cmake -S examples -B found -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build found >/dev/null
expect "find_package" "$result" found/deceleration_age

compile --cflags -shared -fPIC examples/plugin.c -lm -o fading.so
expect "a plug-in" ",fading,ok,rate,$fading_rate" "$program" fit denmark-1974-2012 --years 2012 \
    --where sex=female --plugin ./fading.so --format csv
