# Compares two outputs of describe-pages.lua, and prints the first lines that differ. Places may be 0.05 bp
# apart, and the mean of a colour 2 of 255.

function agree(wanted, found,    count, left, right, i, gap) {
    count = split(wanted, left)
    if (count != split(found, right)) return 0
    for (i = 1; i <= count; i++) {
        if ((left[i] "") == (right[i] "")) continue
        if (index(left[i], "\357\277\275")) continue # LuaTeX's glyph has no text; Quoin's may
        if (left[i] !~ /^-?[0-9]+\.[0-9]+$/ || right[i] !~ /^-?[0-9]+\.[0-9]+$/) return 0
        gap = left[i] - right[i]
        if ((gap < 0 ? -gap : gap) > (left[1] == "colours" ? 2 : 0.0501)) return 0
    }
    return 1
}

FILENAME == ARGV[1] { wanted[++wanted_count] = $0; next }
{ found[++found_count] = $0 }

END {
    for (line = 1; line <= wanted_count || line <= found_count || line == 1; line++) {
        if (wanted_count && agree(wanted[line], found[line])) continue
        printf "line %d\nLuaTeX %s\nQuoin  %s\n", line, wanted[line], found[line]
        exit 1
    }
}
