# quoin context: which engine runs, whose cache it uses, and how it fails.
# shellcheck shell=bash source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

run env PATH=/nonexistent "$QUOIN" context book.tex
like "without ConTeXt, the message says what to install" "$status $output" '^1 quoin context: mtxrun is not on the PATH'
run "$QUOIN" context
like "a file must be named" "$status $output" '^2 quoin context: name a file'

command -v mtxrun >/dev/null || skip_all "mtxrun is absent (Debian: context)"

cat >'outer job.tex' <<'END'
\starttext
\startbuffer[inner]\startTEXpage \cldcontext{status.banner} \stopTEXpage\stopbuffer
\typesetbuffer[inner]
\stoptext
END
mkdir theirs
TEXMFCACHE=$PWD/theirs run "$QUOIN" context --nonstopmode --once 'outer job.tex'
report "$status" "a job with a nested one succeeds" "$output"
like "the nested job runs on Quoin too" "$(pdf_text 'outer job.pdf')" 'This is Quoin'
like "the cache is in Quoin's" "$output" "used cache path: $QUOIN_CACHE/context/"
is "the other cache is untouched" "$(ls -A theirs)" ""

printf '%s\n' '\starttext \definedfont[file:no-such-font] \undefined \stoptext' >faulty.tex
run "$QUOIN" context --nonstopmode --once faulty.tex
is "an error gives status 1" "$status" 1
like "it is shown" "$output" 'Undefined control sequence'
like "a missing font is named" "$(cat faulty.log)" "unknown font 'no-such-font'"

done_testing
