# fastshape gives the node lists that luaotfload's own code gives, over fonts, features and random text.
# shellcheck shell=bash source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

typeset_latex shaping <<'EOF'
\documentclass{article}
\directlua{
  shaping = require("compare-shaping")
  local add = fonts.handlers.otf.addfeature
  add{name = "kern", type = "kern", data = {A = {[32] = -200}, [32] = {V = -100}}}
  add{name = "lone", type = "chainsubstitution",
      lookups = {{type = "substitution", data = {a = "b"}}},
      data = {rules = {{before = {{32}}, current = {{"a"}}, lookups = {1}}}}}
  add{name = "next", type = "chainsubstitution",
      lookups = {{type = "substitution", data = {o = "x"}}},
      data = {rules = {{current = {{"o"}}, after = {{"f"}, {"f"}}, lookups = {1}}}}}
  add{name = "many", type = "multiple", data = {y = {"i", "j"}}}
  add{name = "lift", type = "single", data = {T = {50, 100, 100, 0}, e = {0, -40, 0, 0}}}}
\hbadness=10000 \hfuzz=\maxdimen \tracinglostchars=0
\def\try#1#2{\font\f="#2"\f
  \directlua{shaping.write_paragraph(200)}\par\directlua{shaping.write_paragraph(200)}\par
  \directlua{shaping.report("#1")}}
\begin{document}
\try{roman}{[lmroman10-regular]:mode=node;script=latn;+tlig}
\try{figures}{[lmroman10-italic]:mode=node;script=latn;+frac;+onum;+dlig}
\try{marks}{[texgyrepagella-regular]:mode=node;script=latn;+mark;+mkmk;+ccmp}
\try{capitals}{[texgyretermes-regular]:mode=node;script=latn;+smcp;+salt}
\try{spread}{[texgyretermes-regular]:mode=node;script=latn;+cpsp}
\try{added}{[texgyreheros-regular]:mode=node;script=latn;+next;+many;+lift}
\try{spaces}{[texgyreschola-regular]:mode=node;script=latn;+lone}
\try{turkish}{[texgyrebonum-regular]:mode=node;script=latn;language=trk;+locl;-kern}
\end{document}
EOF
is "the document is set" "$status" 0
for case in roman figures marks capitals spread added turkish; do
    like "$case: words are repeated, with the same result" "$output" "^$case: 0 different, repeated"
done
like "a font that looks past spaces is left to Lua" "$output" "^spaces: 0 different, all in Lua"

done_testing
