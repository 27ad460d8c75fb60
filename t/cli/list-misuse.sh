# shellcheck shell=bash disable=SC2154
# Lists, alignments and pages that are misused, or on which LuaTeX itself fails: an error at worst, no crash.
# shellcheck source=t/support/tap.sh
source "$TOP/t/support/tap.sh"

# survives NAME STATUS PATTERN: typesets the standard input after the shared set-up.
survives() {
    typeset_plain misuse --ini < <(printf '%s\n' '\input lists-setup' "$(cat)" '\say{reached the end}\end')
    is "$1: exit status" "$status" "$2"
    like "$1: message" "$(cat misuse.log)" "$3"
}

survives "a noalign is ended before an inner preamble is read" 1 'interwoven alignment' <<'TEX'
\let\close=}
\halign{#\cr\noalign{\halign to\directlua{
  tex.runtoks(function() token.put_next(token.create("close")) end)}1pt{#\cr}}}
TEX

survives "the best break of a page is freed" 0 '^reached the end' <<'TEX'
\hrule\penalty0 \hrule\insert5{\hrule}\penalty0
\directlua{node.flush_list(tex.lists.page_head) tex.lists.page_head = nil}
\hrule height 200pt\penalty0
TEX

survives "a filter drops every list" 0 '^reached the end' <<'TEX'
\directlua{for _, name in ipairs({"hpack_filter", "vpack_filter", "pre_output_filter"}) do
  callback.register(name, function() return false end) end}
\halign{#&#\cr a\span b\cr}\noindent\valign{#\cr\hrule\cr}\par\setbox1=\vbox{\hrule}\vsplit1 to 1pt
TEX

survives "rows are freed on their way to the list" 0 '^reached the end' <<'TEX'
\directlua{callback.register("append_to_vlist_filter", function(box) node.free(box) end)}
\halign{#\cr a\cr b\cr}
TEX

survives "a discretionary is freed while its parts are read" 0 '^reached the end' <<'TEX'
\setbox1=\hbox{\discretionary{a\directlua{local list = tex.nest[tex.nest.ptr - 1]
  node.free(list.tail) list.head.next = nil list.tail = list.head}}{b}{c}}
TEX

survives "a character is put in the main vertical list" 1 'invalid node of type 29' <<'TEX'
\directlua{node.write(node.new("glyph"))}\penalty0
TEX

survives "boxes nest without end" 1 'semantic nest size' <<'TEX'
\def\deeper{\hbox\bgroup\deeper}\let\bgroup={\deeper
TEX

survives "a fence is left open" 1 '^reached the end' <<'TEX'
\begingroup$\left.\endgroup
TEX

survives "groups are shown from a local box" 1 '\(\\localleftbox\{\)' <<'TEX'
\setbox1=\hbox{\vadjust{\insert4{\localleftbox{\showgroups}}}}
TEX
like "an insertion's group shows its class" "$(cat misuse.log)" '\(\\insert4\{\)'

survives "a box has the only attribute, and a direction" 0 '^2, 1$' <<'TEX'
\setbox1=\hbox attr 1=2 dir TRT{}\say{\directlua{tex.print(node.get_attribute(tex.box[1], 1))}, \the\boxdirection1}
TEX

done_testing
