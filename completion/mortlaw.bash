# Bash completion for mortlaw. It asks the command itself for its commands, flags, laws and tables.
# The helpers share the variables program, command and typed of _mortlaw.

# Offers those of the words on standard input that continue what was typed, each after $1.
_mortlaw_offer() {
    local words word
    read -r -d '' -a words
    for word in "${words[@]}"; do
        [[ ${1-}$word != "$typed"* ]] || COMPREPLY+=("${1-}$word")
    done
}

_mortlaw_offer_files() {
    # The default serves names that need quoting or expanding. compopt works only at a prompt.
    compopt -o filenames -o default 2>/dev/null
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$typed")
}

_mortlaw_commands() {
    "$program" --help 2>/dev/null | awk '/^[A-Z]/ { section = $0 }
        section == "Commands" && /^  [a-z]/ { print $1 }'
}

# The names that `mortlaw laws` or `mortlaw data` lists.
_mortlaw_names() {
    "$program" "$1" --format csv 2>/dev/null | awk -F, 'NR > 1 && !seen[$1]++ { print $1 }'
}

# A line for each flag of the command: "--name VALUE  Help, without its asides."
_mortlaw_flags() {
    "$program" "$command" --help 2>/dev/null | awk '
        in_flags && /^  --/ { printf "\n%s", substr($0, 3); next }
        in_flags { sub(/^ +/, " "); printf "%s", $0 }
        $0 == "Flags" { in_flags = 1 }
        END { print "" }' | sed 's/ ([^)]*)//g'
}

# $1 is the flag, $2 stands for its value, and $3 is its help.
_mortlaw_offer_values() {
    local choices='^([a-z-]+(, [a-z-]+)* or [a-z-]+)\.' groups='the groups ([a-z, -]+)\.'
    if [[ $1 == --laws ]]; then
        local list_so_far=${typed%"${typed##*,}"}
        _mortlaw_offer "$list_so_far" < <(_mortlaw_names laws)
        [[ $3 =~ $groups ]] &&
            _mortlaw_offer "$list_so_far" < <(sed -E 's/,| and / /g' <<<"${BASH_REMATCH[1]}")
    elif [[ $2 == LAW ]]; then
        _mortlaw_offer < <(_mortlaw_names laws)
    elif [[ $2 == FILE* ]]; then
        [[ $1 == --deaths ]] && _mortlaw_offer < <(_mortlaw_names data)
        _mortlaw_offer_files
    elif [[ $2 == *'|'* ]]; then
        _mortlaw_offer <<<"${2//|/ }"
    elif [[ $3 =~ $choices ]]; then
        local listed=${BASH_REMATCH[1]/ or / }
        _mortlaw_offer <<<"${listed//,/}"
    fi
}

_mortlaw() {
    local program=${1/#\~\//$HOME/} command=${COMP_WORDS[1]} typed=$2 previous=$3
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        _mortlaw_offer < <(_mortlaw_commands && echo help --help --version)
        return
    fi
    if [[ $command == help ]]; then
        _mortlaw_offer < <(_mortlaw_commands)
        return
    fi

    # Bash makes three words of --flag=value.
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
    [[ $previous == -o ]] && previous=--output
    local flags takes_value=$'\n'"$previous"$' ([^ ]+) +([^\n]*)'
    flags=$(_mortlaw_flags)
    if [[ $previous =~ ^--[a-z0-9-]+$ && $flags =~ $takes_value ]]; then
        _mortlaw_offer_values "$previous" "${BASH_REMATCH[1]}" "${BASH_REMATCH[2]}"
    elif [[ $3 == = || ${COMP_WORDS[COMP_CWORD]} == = ]]; then
        : # The rest of a value such as sex=female.
    elif [[ $typed == -* ]]; then
        _mortlaw_offer < <(cut -d ' ' -f 1 <<<"$flags")
    elif [[ $command == laws ]]; then
        _mortlaw_offer < <(_mortlaw_names laws)
    else
        _mortlaw_offer < <(_mortlaw_names data)
        _mortlaw_offer_files
    fi
    return 0
}

complete -F _mortlaw mortlaw
