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

# The articles print these for LuaTeX and pdfTeX.
typeset_plain unchanged <<'T'
\catcode`?=6 \def\a#1#2?3{?1?2?3} \def\b?1#2?3{?1?2?3} \def\c?1?2#3{?1?2?3}
\message{[\meaning\a/\meaning\b/\meaning\c]}
{\catcode`D=6 \catcode`O=6 \catcode`N=6 \catcode`-=6 \catcode`K=6 \catcode`U=6 \catcode`T=6 \catcode`H=6
\gdef\dek D1O2N3-4K5N6U7T8H9{#1#2#3 #4#6#7#8#9}}\message{[\meaning\dek\dek don{}knuth]}
{\catcode`\!=4 & !}\end
T
is "and parameters show their own characters" "$(grep -ao '\[macro[^]]*\]' <<<"$output")" \
    '[macro:#1#2?3->?1?2?3/macro:?1#2?3->?1?2?3/macro:?1?2#3->#1#2#3]
[macro:D1O2N3-4K5N6U7T8H9->H1H2H3 H4H6H7H8H9don nuth]'
is "as do misplaced tabs" "$(errors)" '! Misplaced alignment tab character &.
! Misplaced alignment tab character !.'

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
\iftok{\else}{}\fi
\def\a[#0]{} \a x\def\b#+{} \b{\par}\end
T
is "misuse" "$(errors)" "! Extra \\orelse.
! Missing test after \\orelse.
! You can't use \`\\unless' before \`\\ifcmpnum'.
! \\expandtoken cannot make character 65 with category 0.
! \\lastarguments: it can only be read, as after \\the.
! Extra \\else.
! Use of \\a doesn't match its definition.
! Paragraph ended before \\b was complete.
! Too many }'s."

echo '\message{[inner]}' >inner.tex
typeset_plain unfinished <<'T'
\input quoin-metatex
\ifnum\beginlocalcontrol\fi\endlocalcontrol 1=1 \message{[true]}\fi
\toks0{\else}\ifodd\directlua{tex.runtoks(0)}1 \fi
\input inn\beginlocalcontrol\input inner \endlocalcontrol er \end
T
is "local control does not wait for a test to end" "$(errors)" $'! Extra \\fi.\n! Extra \\else.'
is "nor for a file name" "$(grep -Eo '\[(true|inner)\]' <<<"${output//message\{\[/}" | xargs)" '[true] [inner] [inner]'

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

for level in 0 5; do
    typeset_plain "level$level" <<T
\\input quoin-metatex \\normalizelinemode$level \\hsize100pt \\tolerance10000 \\leftskip5pt
\\def\\text{\\hangindent20pt \\hangafter1 one two three four five six seven eight nine\\par}
{\\pardir TRT\\textdir TRT\\text}\\vbox dir TRT{\\text{\\pardir TLT\\textdir TLT\\text}}\\bye
T
done
is "no word moves in any direction" "$(pdftotext -bbox level5.pdf - | grep '<word')" \
    "$(pdftotext -bbox level0.pdf - | grep '<word')"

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
