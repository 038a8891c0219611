#!/bin/bash
# The installed man page is found, is valid, and has every command and flag of the help.
source "$(dirname "$0")/common.sh"

cmake --install "$build" --prefix "$scratch" >/dev/null
LC_ALL=C.UTF-8 MANWIDTH=80 man --warnings=w -M share/man mortlaw >page 2>warnings
[[ ! -s warnings ]] || fail "$(cat warnings)"

for command in $(commands_of bin/mortlaw); do
    grep -qx "   $command" page || fail "the man page lacks $command"
    for flag in $(flags_of bin/mortlaw "$command"); do
        grep -Eq -- "^ {7}$flag( |$)" page || fail "the man page lacks $flag of $command"
    done
done
expect "a flag that commands share stands once" '^1$' grep -c -- '^ *--years 1991-2012$' page
expect "help that wraps is whole" 'has six usable rows\.' tr -s ' \n' ' ' <page
expect "the exit statuses" '^ +2 +Bad usage' cat page
expect "the version" "^$(bin/mortlaw --version) " cat page

# The first example, as a reader would copy it.
example=$(grep -m 1 -E '^ +mortlaw fit denmark' page)
expect "an example from the page" "^logistic +$logistic_odv" env PATH="$scratch/bin:$PATH" sh -c "$example"
