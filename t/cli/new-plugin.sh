#!/bin/bash
# quoin new-plugin, as a third party uses it.
. "$TOP/t/support/tap.sh"

unset MAKEFLAGS MAKELEVEL
run "$QUOIN" new-plugin my-2nd_try
is "it writes a folder" "$status $(cd my-2nd_try && echo *)" \
    "0 Makefile README.md local.mk my-2nd_try.c my-2nd_try.manifest test.sh"
run make -C my-2nd_try check CFLAGS='-Wall -Wextra -Werror'
is "make check builds the plugin and passes" "$status $(grep -c '^ok' <<<"$output")" "0 2"

ok "make install obeys DESTDIR" make -C my-2nd_try install DESTDIR="$PWD/stage"
QUOIN_PLUGIN_PATH=$PWD/stage$BUILD/lib/quoin/plugins typeset_plain use <<<'\myndtrygreeting{you}\bye'
is "the installed files work in a document" "$(pdf_text use.pdf)" "Hello, you! 1"
make -s -C my-2nd_try uninstall DESTDIR="$PWD/stage"
is "make uninstall removes them" "$(find stage -type f)" ""

sed -i 's/Hello, %s/Howdy, %s/' my-2nd_try/my-2nd_try.c
run make -B -C my-2nd_try check
like "make check fails once the plugin is wrong" "$status $(grep '^not ok' <<<"$output")" '^2 not ok 1'

run "$QUOIN" new-plugin my-2nd_try
like "a folder that exists is refused" "$status $output" '^1 .*cannot make the folder my-2nd_try: File exists'
ok "and left as it was" grep Howdy my-2nd_try/my-2nd_try.c

mkdir "it's here"
"$QUOIN" new-plugin "it's here/other/" >/dev/null
ok "a path names the folder, and its last part the plugin" make -C "it's here/other" check

for name in '' Capital 9lives 'a b' 'a"b' .. --force; do
    run "$QUOIN" new-plugin "$name"
    like "'$name' is refused" "$status $output" '^2 .*is no name for a plugin'
done
run "$QUOIN" new-plugin pdf
like "so is the name of an installed plugin" "$status $output" '^1 .*would hide it'

done_testing
