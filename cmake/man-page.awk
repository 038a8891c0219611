# Fills in the man page from the command's own help, and the exit statuses from docs/commands.md.
# usage: awk -v program=MORTLAW -v page=OUTPUT -f man-page.awk commands.md mortlaw.1.in

function fail(reason) {
    print "man-page.awk: " reason >"/dev/stderr"
    has_failed = 1
    exit 1
}

# Runs the command, and returns how many lines it put in `lines`.
function ask(arguments, lines,    call, count, line) {
    call = "\"" program "\" " arguments
    while ((call | getline line) > 0) lines[++count] = line
    if (close(call) != 0 || count == 0) fail("mortlaw " arguments " failed")
    return count
}

function trimmed(text) {
    sub(/^ +/, "", text)
    sub(/ +$/, "", text)
    return text
}

# Hyphens and quotes stay plain, so that what is copied from the page can be typed.
function roff(text,    result, i, letter) {
    for (i = 1; i <= length(text); i++) {
        letter = substr(text, i, 1)
        result = result (letter in escapes ? escapes[letter] : letter)
    }
    return (text ~ /^\./ ? "\\&" : "") result
}

function prose(text) {
    text = roff(text)
    gsub(/\\-\\-[a-z]([a-z0-9]|\\-)*/, "\\fB&\\fR", text)
    return text "\n"
}

function add(slot, text) {
    slots["@" slot "@"] = slots["@" slot "@"] text
}

function read_overview(    lines, count, i, section, words) {
    count = ask("--help", lines)
    add("purpose", prose(lines[1]))
    for (i = 2; i <= count; i++) {
        if (lines[i] ~ /^[A-Z]/) section = lines[i]
        else if (section == "Commands" && lines[i] ~ /^  [a-z]/) {
            split(lines[i], words, " ")
            commands[++command_count] = words[1]
        }
    }
}

# A flag is its name, value and help together: --breaks means two things.
function note_flag(flag, command) {
    if (flag == "") return
    if (!(flag in takers)) flags[++flag_count] = flag
    takers[flag] = takers[flag] " " command
}

function read_command(command,    lines, count, i, line, section, about, examples, flag, usage) {
    count = ask(command " --help", lines)
    usage = substr(lines[1], length("Usage: mortlaw " command " ") + 1)
    gsub(/[A-Z]+/, "\\fI&\\fR", usage)
    add("synopsis", "\\fBmortlaw " roff(command) "\\fR " usage "\n.br\n")
    for (i = 2; i <= count; i++) {
        line = lines[i]
        if (line == "") continue
        if (line == "Examples" || line == "Flags") section = line
        else if (section == "") about = about prose(line)
        else if (section == "Examples") examples = examples roff(substr(line, 3)) "\n"
        else if (line !~ /^  --/) flag = flag " " trimmed(line)
        else {
            note_flag(flag, command)
            flag = trimmed(line)
        }
    }
    note_flag(flag, command)
    add("commands", ".SS " roff(command) "\n" about ".PP\n.RS 4\n.EX\n" examples ".EE\n.RE\n")
}

function heading(names,    words, count, i, text) {
    count = split(names, words, " ")
    if (count == command_count) return "For every command"
    for (i = 1; i <= count; i++) text = text (i == 1 ? "" : i == count ? " and " : ", ") words[i]
    return "For " roff(text)
}

function add_flag(flag,    words, count) {
    if (!match(flag, /  +/)) fail("no help beside " flag)
    count = split(substr(flag, 1, RSTART - 1), words, " ")
    add("flags", ".TP\n\\fB" roff(words[1]) "\\fR" (count > 1 ? " \\fI" roff(words[2]) "\\fR" : ""))
    add("flags", "\n" prose(substr(flag, RSTART + RLENGTH)))
}

# Each flag stands once, and those that the most commands take come first.
function add_flags(    size, i, j, names, words, is_added) {
    for (size = command_count; size > 0; size--) {
        for (i = 1; i <= flag_count; i++) {
            names = takers[flags[i]]
            if (split(names, words, " ") != size || names in is_added) continue
            is_added[names] = 1
            add("flags", ".SS " heading(names) "\n")
            for (j = i; j <= flag_count; j++) if (takers[flags[j]] == names) add_flag(flags[j])
        }
    }
}

BEGIN {
    escapes["\\"] = "\\e"
    escapes["-"] = "\\-"
    escapes["'"] = "\\(aq"
    escapes["^"] = "\\(ha"
    escapes["~"] = "\\(ti"
    ask("--version", version)
    read_overview()
    for (at = 1; at <= command_count; at++) read_command(commands[at])
    add("synopsis", "\\fBmortlaw \\-\\-help\\fR | \\fB\\-\\-version\\fR\n")
    add_flags()
}

FILENAME ~ /\.md$/ {
    if (/^#/) topic = $0
    if (topic == "## Exit status" && /^\| [0-9]/) {
        gsub(/`/, "")
        split($0, cells, "|")
        add("statuses", ".TP\n.B " trimmed(cells[2]) "\n" prose(trimmed(cells[3])))
    }
    next
}

/^@[a-z]+@$/ {
    if (!($0 in slots)) fail("found nothing for " $0)
    filled = filled slots[$0]
    next
}

{
    sub(/@version@/, version[1])
    filled = filled $0 "\n"
}

END {
    if (!has_failed) printf "%s", filled >page
}
