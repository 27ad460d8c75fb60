#!/bin/bash
# What any installation must do, whichever optional plugins it has. `make installcheck` runs it on the real one.
. "$TOP/t/support/tap.sh"

ok "every plugin loads" "$QUOIN" plugins

typeset_latex paper <<'END'
\documentclass{article}
\pagestyle{empty}
\begin{document}
Café, $x+y$ and \directlua{tex.print(6 * 7)}.
\end{document}
END
is "LaTeX is typeset" "$status $(pdf_text paper.pdf)" "0 Café, x + y and 42."
like "with an OpenType font" "$(pdffonts paper.pdf)" '\+LMRoman10-Regular +CID Type 0C +Identity-H +yes'
like "and a Type 1 font" "$(pdffonts paper.pdf)" '\+CMMI10 +Type 1.* yes +yes'
ok "into a sound file" qpdf --check paper.pdf

typeset_plain note <<<'Plain words.\bye'
is "so is plain TeX" "$status $(pdf_text note.pdf)" "0 Plain words. 1"

echo 'print(md5.sumhexa("abc"))' >digest.lua
is "quoinlua runs a script" "$("$LUA" digest.lua)" 900150983cd24fb0d6963f7d28e17f72

unset MAKEFLAGS MAKELEVEL DESTDIR
"$QUOIN" new-plugin outsider >/dev/null
ok "a new plugin builds and passes its test" make -C outsider check
if [ -n "${INSTALLED_PKGCONFIG_FOLDER-}" ]; then
    rm outsider/local.mk outsider/outsider.so
    PKG_CONFIG_PATH=$INSTALLED_PKGCONFIG_FOLDER ok "and does so with quoin.pc as its only guide" make -C outsider check
fi

done_testing
