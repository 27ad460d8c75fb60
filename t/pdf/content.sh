# shellcheck shell=bash
# Page content, operator for operator as LuaTeX writes it.
# shellcheck source=t/support/pdf.sh
. "$TOP/t/support/pdf.sh"

# content NAME WANTED: the first page of the standard input.
content() {
    typeset_small page
    is "$1" "$(page_content page.pdf | sed -E 's,/F[0-9]+,/F,g')" "$2"
}

content 'kerns and spaces become adjustments' \
    'BT /F 9.96264 Tf 1 0 0 1 0 192.528 Tm [(\050A)111(V\051)-1445(w)27(o)28(v)28(e)-1446(v)27(ery)]TJ ET' <<'END'
\shipout\hbox to 90bp{(AV) wove very}
END
content 'a new font or baseline starts a new array' \
    'BT /F 9.96264 Tf 1 0 0 1 0 193.082 Tm [(a)]TJ /F 9.96264 Tf 1 0 0 1 4.981 193.082 Tm [(b)]TJ /F 9.96264 Tf 1 0 0 1 11.346 195.074 Tm [(c)]TJ ET' <<'END'
\shipout\hbox{a{\bf b}\raise2pt\hbox{c}}
END
content 'thin rules are strokes, thick ones are filled' \
    'q 1 0 0 1 0 199.5 cm [] 0 d 0 J 1 w 0 0 m 9 0 l S Q q 1 0 0 1 0.199 194 cm [] 0 d 0 J 0.398 w 0 0 m 0 5 l S Q q 1 0 0 1 0.398 194 cm 0 0 3 5 re f Q' <<'END'
\shipout\vbox{\hrule width 9bp height 1bp \hbox{\vrule height 5bp \vrule width 3bp}}
END
content 'literals in each mode' \
    'BT /F 9.96264 Tf 1 0 0 1 0 193.082 Tm [(a)]TJ ET 1 0 0 1 4.981 193.082 cm 0 g 1 0 0 1 -4.981 -193.082 cm BT /F 9.96264 Tf 1 0 0 1 4.981 193.082 Tm [(b)]TJ ET 1 g BT /F 9.96264 Tf 1 0 0 1 10.516 193.082 Tm [(c)]TJ 0 G 1 0 0 1 14.944 193.082 Tm [(d)]TJ 1 G ET' <<'END'
\shipout\hbox{a\P literal{0 g}b\P literal page{1 g}c\P literal direct{0 G}d\special{pdf:direct:1 G}\special{ps:x}}
END
content 'Lua prints at the current point' \
    'BT /F 9.96264 Tf 1 0 0 1 0 195.711 Tm [(a)]TJ ET 1 0 0 1 4.981 195.711 cm 0 g 327681 12874184 m n' <<'END'
\shipout\hbox{a\latelua{pdf.print("0 g ") pdf.print("page", table.concat({pdf.getpos()}, " ") .. " m n")}}
END
content 'save, setmatrix and restore' \
    'BT /F 9.96264 Tf 1 0 0 1 0 193.082 Tm [(a)]TJ ET 1 0 0 1 4.981 193.082 cm q 2 0 0 2 0 0 cm 1 0 0 1 -4.981 -193.082 cm BT /F 9.96264 Tf 1 0 0 1 4.981 193.082 Tm [(b)]TJ ET 1 0 0 1 4.981 193.082 cm Q' <<'END'
\shipout\hbox{a\P save\P setmatrix{2 0 0 2}\rlap{b}\P restore}
END
content 'each kind of leaders' \
    'BT /F 9.96264 Tf 1 0 0 1 10 198.948 Tm [(.)-725(.)]TJ 1 0 0 1 6.5 186.993 Tm [(.)-726(.)]TJ 1 0 0 1 5.333 175.038 Tm [(.)-960(.)]TJ 1 0 0 1 10 163.083 Tm [(.)-725(.)]TJ ET' <<'END'
\def\dots#1{\hbox{\kern3bp#1\hbox to 10bp{.\hss}\hskip 27bp}}
\shipout\vbox{\dots\leaders \dots\cleaders \dots\xleaders \moveright4bp\dots\gleaders}
END
content 'text from right to left inside a line' \
    'BT /F 9.96264 Tf 1 0 0 1 0 193.082 Tm [(a)-1805(b)1027(c)1778(de)-1361(f)]TJ ET' <<'END'
\shipout\hbox{a{\textdir TRT bc {\textdir TLT de}}f}
END
content 'vertical text' \
    'BT /F 9.96264 Tf 1 0 0 1 0 193.711 Tm [(a)]TJ 1 0 0 1 0 189.421 Tm [(g)]TJ 1 0 0 1 4.981 195.711 Tm [(a)]TJ 1 0 0 1 4.981 191.421 Tm [(g)]TJ ET q 1 0 0 1 4.981 187.484 cm 0 0 4.981 2 re f Q' <<'END'
\shipout\hbox{\hbox dir RTT{ag}\hbox dir LTL{ag\vrule width 2bp}}
END
content 'expanded glyphs and offsets' \
    'BT /F 9.96264 Tf 1.02 0 0 1 0 193.082 Tm [(a)]TJ 1 0 0 1 5.081 194.078 Tm [(b)]TJ 1 0 0 1 10.893 193.082 Tm [(c)]TJ ET' <<'END'
\setbox0\hbox{abc}
\directlua{local n = tex.box[0].head n.expansion_factor = 20000 n.next.yoffset = 65536 n.next.next.xoffset = 65536}
\shipout\box0
END
content 'a virtual character' \
    'BT /F 9.96264 Tf 1 0 0 1 5 175.711 Tm [(a)]TJ ET q 1 0 0 1 9.981 173.718 cm 0 0 1.993 1.993 re f Q 1 0 0 1 5.996 175.711 cm 1 g 1 0 0 1 -5.996 -175.711 cm BT /F 9.96264 Tf 1 0 0 1 5.996 175.711 Tm [(b)]TJ 1 0 0 1 14.963 195.711 Tm [(c)]TJ ET' <<'END'
\directlua{tex.definefont("virtual", font.define {name = "v", type = "virtual", size = 655360,
  fonts = {{id = font.current()}}, characters = {[65] = {width = 655360, commands = {
    {"push"}, {"char", 97}, {"down", 131072}, {"rule", 131072, 131072}, {"pop"}, {"right", 65536},
    {"special", "pdf:1 g"}, {"char", 98}}}}})}
\shipout\hbox{\kern5bp\lower20bp\hbox{\virtual A}c}
END
content 'a form, scaled' \
    'q 1 0 0 1 0 186 cm /Fm1 Do Q q 2.000002 0 0 2.000002 10 184 cm /Fm1 Do Q' <<'END'
\setbox0\hbox{\vrule width 10bp height 6bp depth 2bp}\saveboxresource0
\shipout\hbox{\useboxresource\lastsavedboxresourceindex \useboxresource width 20bp\lastsavedboxresourceindex}
END

typeset_small colors <<'END'
\edef\stack{\pdffeedback colorstackinit page direct{1 w}}
\shipout\hbox{\P colorstack0 push{1 0 0 rg}\P colorstack\stack set{2 w}}
\shipout\hbox{\P colorstack0 pop\P colorstack0 pop}
END
is 'colours go on over a page break' "$(page_content colors.pdf 2)" '1 0 0 rg 2 w 0 g 0 G'
like 'a pop too many is a warning' "$output" 'pop empty color page stack 0'

typeset_small position <<'END'
\hoffset=1pt \voffset=2pt \shipout\vbox{\kern10pt\hbox{\kern20pt\savepos}}\message{at \the\lastxpos,\the\lastypos.}
END
like '\savepos counts from the lower left corner' "$output" 'at 1376256,12369920\.'

done_testing
