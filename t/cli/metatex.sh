#!/bin/bash
# The metatex plugin: what is off until it is loaded, its errors, LaTeX, and formats.
# shellcheck source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

errors() {
    grep -a '^! ' <<<"$output"
}

typeset_plain off <<'T'
\def\a#0{} \ifdefined\frozen\else\message{[undefined]}\fi \ifprimitive\orelse\else\message{[no primitive]}\fi \end
T
like "names are undefined at first" "$output" '\[undefined\] \[no primitive\]'
is "and #0 is an error" "$(errors)" '! Parameters must be numbered consecutively.'

typeset_plain frozen <<'T'
\input quoin-metatex
\frozen\def\foo{kept}
\def\foo{a} \let\foo\relax \chardef\foo=1 \font\foo=cmr10 \letprotected\foo
\directlua{token.set_macro("foo", "b")}
\frozen\count0=1 \letfrozen\hbox
\message{[\foo]}\end
T
is "each way to redefine a frozen macro is one error" "$(errors | uniq -c | sed 's/^ *//')" \
    "6 ! You can't redefine a frozen macro: \\foo.
1 ! You can't use \`\\frozen' with \`\\count'.
1 ! \\letfrozen needs a macro."
like "and the run goes on with the macro as it was" "$output" '\[kept\]'

typeset_plain arrays <<'T'
\input quoin-metatex
\newarray name a type integer nx 2 ny 3
\arrayvalue a 2 3 7 \arrayvalue a 3 1 5 \message{[\the\arrayvalue a 1 0 ]}
\message{[\luaexpression{a.a[1][4]}]}
\showarray a \showarray b
\newarray name c type text nx 1 \newarray name c nx 100000 ny 100000
\luainteger x 99999999999999999999 \luafloat x 1e \count0=\luafloat x
\message{[done]}\end
T
is "faults of arrays and numbers" "$(errors)" "! Index 3 is outside array \`a' (1 to 2).
! Index 0 is outside array \`a' (1 to 3).
! Bad \\luaexpression: Index 4 is outside array \`a' (1 to 3).
! Unknown array \`b'.
! Bad array: \`text' is no type.
! Bad array: it must have 1 to 16777216 entries.
! Number too big: 99999999999999999999.
! Malformed number: 1e.
! Value is neither an integer nor a dimension."
like "showarray" "$(tr '\n' / <<<"$output")" 'array a: integer, 2 by 3/  0 0 0/  0 0 7/'
like "the run goes on" "$output" '\[done\].*\)'
unlike "and nothing is typeset" "$output" 'Output written'

typeset_plain misuse <<'T'
\input quoin-metatex
\orelse \iffalse\orelse\relax\fi \unless\ifcmpnum1 2 \fi \expandtoken 0 65 \lastarguments
\def\a[#0]{} \a x\def\b#+{} \b{\par}\end
T
is "misuse" "$(errors)" "! Extra \\orelse.
! Missing test after \\orelse.
! You can't use \`\\unless' before \`\\ifcmpnum'.
! \\expandtoken cannot make character 65 with category 0.
! \\lastarguments: it can only be read, as after \\the.
! Use of \\a doesn't match its definition.
! Paragraph ended before \\b was complete.
! Too many }'s."

typeset_plain trace <<'T'
\input quoin-metatex
\def\foo#1#0#3{....}
\setbox0\hbox{\tracingmacros1 \foo{11}{22}{33}}\end
T
is "an unused argument is traced as empty" "$(grep -a -e '^.foo' -e '<-' trace.log)" '\foo #1#0#3->....
#1<-11
#2<-
#3<-33'

typeset_plain expansion <<'T'
\input quoin-metatex
\font\a=cmr10 at 11pt \font\b=cmr10 at 12pt \font\c=cmr10 at 13pt \adjustspacing2
\expandglyphsinfont\a 40 20 5 \expandglyphsinfont\b 80 40 5 \expandglyphsinfont\c 40 20 10
\a a\b b\par \a a\b b\par \a a\c c\par\end
T
is "different limits warn once" "$(grep -ac 'different limits' <<<"$output")" 1
is "different steps are an error" "$(errors)" '! Fonts with different steps of expansion in one paragraph.'
like "which the run survives" "$output" 'Output written'

document='\begin{document}\tableofcontents\section{One}\hangindent2em Some \emph{text}\footnote{A note.} with
  $x^2$ \begin{itemize}\item an \verb|item|\end{itemize}\begin{tabular}{ll}a&b\\c&d\end{tabular}
  \begin{align}a&=b\end{align}'
typeset_latex without <<<"\\documentclass{article}\\usepackage{amsmath}$document\\end{document}"
typeset_latex with <<T
\\documentclass{article}\\usepackage{quoin-metatex,amsmath}\\normalizelinemode5
\\def\\pick#0#2{\\ifempty{#2}\\orelse\\iftok{#2}{b}\\typeout{[picked]}\\fi}\\pick ab$document\\end{document}
T
is "LaTeX loads the package" "$status" 0
like "and uses it" "$output" '\[picked\]'
is "its pages stay the same" "$(pdftotext -bbox with.pdf - | grep '<word')" "$(pdftotext -bbox without.pdf - | grep '<word')"

typeset_plain dumped --ini <<'T'
\catcode`\{=1 \catcode`\}=2 \catcode`\#=6 \directlua{tex.enableprimitives("", tex.extraprimitives())}
\input quoin-metatex
\frozen\def\second#0#2{#2} \normalizelinemode2 \dump
T
typeset_plain undumped --fmt=./dumped <<'T'
\luainteger n 3 \message{[\second ab\iffrozen\second\the\luainteger n \orelse\iftrue\fi]}
\showboxdepth9 \showboxbreadth9 \tracingonline1 \setbox0\vbox{\indent}\showbox0 \end
T
like "a format keeps the language" "$output" '\[b3\]'
like "and the line filter" "$output" 'glue\(\\indentskip\)'

done_testing
