#!/bin/bash
# The installed completion offers commands, flags, their values, laws, tables and files.
source "$(dirname "$0")/common.sh"

cmake --install "$build" --prefix "$scratch/a prefix" >/dev/null
PATH="$scratch/a prefix/bin:$PATH"
# shellcheck source=completion/mortlaw.bash
source "a prefix/share/bash-completion/completions/mortlaw"
touch "deaths 2020.csv" fading.so

# offers EXPECTED WORD...: what Tab offers for the last word, joined by bars.
offers() {
    local expected=$1 offered
    shift
    COMP_WORDS=(mortlaw "$@")
    COMP_CWORD=$#
    _mortlaw mortlaw "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}" || true
    offered=$(printf '%s\n' "${COMPREPLY[@]}" | paste -s -d '|')
    [[ $offered == "$expected" ]] || fail "mortlaw $*: offered '$offered', not '$expected'"
}

for command in $(commands_of mortlaw); do
    offers "$command" "$command"
    offers "$(flags_of mortlaw "$command" | paste -s -d '|')" "$command" --
done
offers 'lifetable|laws' l
offers plateau help pl
offers --interactions compare --int
offers '' fit --int
offers 'denmark-1974-2012|deaths 2020.csv' fit de
offers usa-1940-2014 fit --smooth us
offers ecuador-1970-male-causes causes --deaths ecuador-1970-male-c
offers 'deaths 2020.csv' fit -o de
offers fading.so fit --plugin fa
offers 'kannisto|kannisto-makeham' laws kan
offers 'kannisto|kannisto-makeham' lifetable --close kan
offers gompertz,siler fit --laws gompertz,si
offers 'oppermann|old-age' fit --laws o
offers 'table|csv|json' fit --format ''
offers 'tuned|portable|gsl' fit --solver ''
offers 'aic|aicc' fit --rank a
offers profile fit --ci = pr
offers '' fit --years ''
offers '' fit --where sex = fa
offers '' unknown --
echo "ok: completion"

# With a real Tab, which also quotes the file's name.
printf 'age,mu\n70,0.0234\n71,0.025\n' >"deaths 2020.csv"
expect "completion at a prompt" '^70,.*0\.0234' script -qec "bash --norc -i" /dev/null < <(
    printf '%s\n' 'unset HISTFILE; source a*/share/bash-completion/completions/mortlaw' \
        $'mortlaw dat\tdea\t--for\tc\t' exit
)
