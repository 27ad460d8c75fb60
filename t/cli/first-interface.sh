#!/bin/bash
# A plugin that was built against the first published headers goes on working.
. "$TOP/t/support/tap.sh"

read -r -a compiler <<<"${CC:-cc}"
first=$TOP/t/support/interface-1.0

(cd "$first" && printf '#include <%s>\n' quoin/*.h) >headers.h
{
    echo '#include "headers.h"'
    echo 'int main(void) {'
    "${compiler[@]}" -E -P -I"$first" headers.h | "$LUA" "$TOP/t/support/layout-probe.lua"
    echo '}'
} >layout.c
"${compiler[@]}" -I"$first" -o layout layout.c && ./layout >first.txt
"${compiler[@]}" -I"$TOP/include" -o layout layout.c && ./layout >today.txt
ok "the probe sees members" grep -F 'offsetof(quoin_host, option)' first.txt
ok "and constants" grep -x 'QUOIN_NODE_GLYPH = 29' first.txt
ok "every member and constant of interface 1.0 is as it was" diff first.txt today.txt

"${compiler[@]}" -shared -fPIC -I"$first" -o frozen.so "$first/frozen.c"
cp "$first/frozen.manifest" .
printf ICE >three.ice
QUOIN_PLUGIN_PATH=$PWD typeset_plain old <<'END'
\setbox0\hbox{\frozenrule 7pt}\message{<rule \the\wd0,\the\ht0>}
\font\ice=three.ice at 10pt \setbox2\hbox{\ice abb}\message{<text \the\wd2>}
\saveimageresource{three.ice}\shipout\hbox{\useimageresource\lastsavedimageresourceindex}
\bye
END
is "the job succeeds" "$status" 0
like "the host's tables serve it" "$output" '^frozen: job old, font cmr10, image 3 wide, file of 3, 0 shipped'
like "its primitive makes a node" "$output" '<rule 7\.0pt,7\.0pt>'
like "its font reader gives widths" "$output" '<text 5\.0pt>'
like "its callback gets the page" "$output" '^frozen: a page of type 0'
like "its decoder's image is embedded" "$(pdfimages -list old.pdf)" 'image +3 +1 +gray'

done_testing
