#!/bin/bash
# A list that Lua code has tied into a circle, or left pointing at a freed node, ends in an error.
# shellcheck source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

# spoil LUA TEX: runs the Lua code on the list `l` of box 0, then the TeX code.
spoil() {
    typeset_plain spoilt <<EOT
\\setbox0\\hbox{ab}\\directlua{local l = tex.box[0].list $1}$2 \\bye
EOT
}

for use in '\box0' '\copy0' '\hbox{\unhbox0}' '\unhbox0\par'; do
    spoil 'l.next.next = l' "$use"
    like "$use with a circular list" "$output" 'list is circular'
done

spoil 'l.next.next = tex.box[0]' '\setbox2\copy0'
like 'copying a box that holds itself' "$output" 'list is circular'

typeset_plain again <<'EOT'
\hrule\relax\directlua{tex.triggerbuildpage()}\hrule\relax
\directlua{node.write(node.tail(tex.lists.page_head)) tex.triggerbuildpage()}\end
EOT
like "a node of the page that is contributed again" "$output" 'list is circular'

spoil 'node.free(l.next)' '\setbox0\box2 Still here.'
like 'freeing a list with a freed node' "$(cat spoilt.log)" 'Attempt to free node [0-9]+, which is already free'
is 'the run goes on' "$(pdf_text spoilt.pdf)" 'Still here. 1'

done_testing
