#!/bin/bash
# The Debian package works and declares what it needs. It is unpacked, to leave the system as it is.
source "$(dirname "$0")/common.sh"

cpack --config "$build/CPackConfig.cmake" -B "$scratch" >/dev/null
package=$(echo "$scratch"/mortlaw_*.deb)
dpkg-deb --extract "$package" root
expect_main_job "the packaged command" root/usr/bin/mortlaw
expect "apt can install it" '^Inst mortlaw ' apt-get install --simulate --reinstall "$package"

needed=$(objdump -p root/usr/bin/mortlaw root/usr/lib/libmortlaw.so | awk '$1 == "NEEDED" { print $2 }' | sort -u)
[[ $needed == *libgsl* ]] || fail "GSL is not among the libraries needed: $needed"
for library in $needed; do
    owners=$(dpkg-query --search "*/$library" | cut -d : -f 1 | paste -s -d '|')
    expect "it depends on the package of $library" "(^|, )($owners)( |,|$)" \
        dpkg-deb --field "$package" Depends
done
