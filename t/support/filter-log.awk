# Keeps the part of a log that Quoin and LuaTeX must agree on: from the first line of input, or a line
# "START", to the closing report, or a line "END". Help paragraphs and Lua tracebacks are left out.

ended { next }
!begun { begun = /^\*\*/; next }
/^START$/ { count = 0; next }
/^END$/ || /^(Here is how much|Output written on|No pages of output|warning  \(pdf backend\): no pages)/ {
    ended = 1
    next
}

/^stack traceback:/ { in_traceback = 1; next }
in_traceback && !/^(<|l\.[0-9]|\\|$)/ { next }
{ in_traceback = 0 }

in_help && /./ { next }
{ in_help = after_place; after_place = /^(l\.[0-9]+|<\*>) / }

{ sub(/ +$/, ""); kept[++count] = $0 }

END {
    while (count > 0 && kept[count] == "") count--
    for (i = 1; i <= count; i++) print kept[i]
}
