# A missing font or glyph is reported by name, by each of the programs that load fonts.
# shellcheck shell=bash source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

typeset_latex latex <<'END'
\documentclass{article}
\font\shaped="file:lmroman10-regular.otf:mode=harf"
\font\absent="file:no-such-font.otf:mode=harf"
\tracingonline=1
\begin{document}
{\shaped क} ש
\end{document}
END
like "a font for HarfBuzz" "$status $output" 'Font \\absent=.*no-such-font\.otf.* not loadable'
like "a glyph that HarfBuzz lacks" "$output" 'Missing character: There is no क \(U\+0915\) in font .*lmroman10-regular'
like "a glyph in node mode" "$output" 'Missing character: There is no ש \(U\+05E9\) in font .*lmroman10-regular'

kpsewhich luatexja.sty >/dev/null || skip_all "luatexja.sty is absent (Debian: texlive-lang-japanese)"
typeset_plain japanese <<'END'
\input luatexja.sty
\tracingonline=1
\jfont\absent=file:no-such-mincho.otf:jfm=ujis
\ltjsetparameter{jacharrange={+3}}\ltjjachar"A000
\bye
END
like "a Japanese font" "$output" 'no-such-mincho\.otf.* not loadable'
like "a Japanese glyph" "$output" 'Missing character: There is no .* \(U\+A000\) in font .*HaranoAjiMincho'

done_testing
