#!/bin/bash
# Formats: those that the user dumps, those that Quoin makes for itself, and those that it must refuse.
. "$TOP/t/support/tap.sh"

export QUOIN_CACHE=$PWD/cache TEXMFHOME=$PWD/tree

# overwrite FILE OFFSET
overwrite() {
    printf 'damage' | dd of="$1" bs=1 seek="$2" conv=notrunc status=none
}

# refused NAME CAUSE: bad.fmt stops the job with that cause.
refused() {
    run "$TEX" --fmt=bad '\end'
    like "$1" "$status $(tail -n 2 <<<"$output")" "^1 I can't use the format file .\./bad.fmt': $2"
}

run "$TEX" --ini --jobname=own '\catcode`\{=1 \catcode`\}=2 \def\kept{one}\everyjob{\message{[\kept]}}\dump'
run "$TEX" --fmt=own '\end'
like "a format keeps macros, and starts with everyjob" "$output" '\[one\]'
run "$TEX" '&own' '\end'
like "an ampersand names it too" "$output" '\[one\]'
run "$TEX" --ini --jobname=own '&own' '\def\kept{two}\dump'
run "$TEX" --fmt=own.fmt '\end'
like "a format can be dumped over the one that is loaded" "$output" '\[two\]'
mkdir elsewhere && cp own.fmt elsewhere/copied.fmt
TEXFORMATS=elsewhere run "$TEX" --fmt=copied '\end'
like "a copy is found along TEXFORMATS" "$output" '\[two\]'

run "$TEX" --fmt=absent '\end'
like "a missing format" "$status $(tail -n 1 <<<"$output")" "^1 I can't find the format file .absent.fmt'!"
run "$TEX" --ini --interaction=nonstopmode --jobname=grouped '\begingroup\dump'
is "no format is dumped inside a group" "$status $(find . -name grouped.fmt)" "1 "

: >bad.fmt && refused "an empty file" "it is not a format"
seq 10000 | gzip >bad.fmt && refused "another engine's kind of format" "it is not a format"
head -c 100000 own.fmt >bad.fmt && refused "a format that is cut short" "it is damaged"
cp own.fmt bad.fmt && overwrite bad.fmt 70 && refused "a damaged header" "it is damaged"
cp own.fmt bad.fmt && overwrite bad.fmt "$(grep -abom1 kept own.fmt | cut -d: -f1 | head -n 1)" && refused "a damaged section" "it is damaged"

mkdir -p tree/tex/tiny
make_ini() {
    printf '\\catcode`\\{=1 \\catcode`\\}=2 \\input tinypart \\dump\n' >tree/tex/tiny/tiny.ini
    printf '\\everyjob{\\message{[%s]}}\n' "$1" >tree/tex/tiny/tinypart.tex
}
use_tiny() {
    run "$TEX" --fmt=tiny '\end'
    output="$(grep -c 'making the format tiny;' <<<"$output") $(grep -o '\[.*\]' <<<"$output")"
}

make_ini first
echo '\errmessage{the wrong file}' >tinypart.tex
use_tiny && is "a format is made on first use, not from the document's files" "$output" "1 [first]"
use_tiny && is "and then reused" "$output" "0 [first]"
make_ini second
like "quoin formats sees a changed input" "$("$QUOIN" formats --list)" 'tiny .*has changed'
use_tiny && is "which has the format made again" "$output" "1 [second]"
truncate -s 5000 cache/formats/tiny-*.fmt
use_tiny && is "as does damage" "$output" "1 [second]"

ok "quoin formats --clean" "$QUOIN" formats --clean
for job in a b c d; do
    "$TEX" --fmt=tiny --jobname=$job '\end' >$job.out 2>&1 &
done
wait
is "of four runs at once, one makes the format" "$(cat ./?.out | grep -c 'making the format')" 1
is "and all use it" "$(cat ./?.out | grep -c '\[second\]')" 4

for tree in 1 2 3 4 5 6 7 8; do
    TEXMFDIST=$PWD/dist$tree "$QUOIN" formats tiny >/dev/null 2>&1
done
is "formats for several trees stand side by side, up to six" "$(find cache -name 'tiny-*.fmt' | wc -l)" 6

echo '\undefined' >tree/tex/tiny/tinypart.tex
run "$TEX" --fmt=tiny '\end'
like "a failure to make one names the log" "$status $(tail -n 1 <<<"$output")" '^1 .*failed; see .*tiny-.*\.log'
ok "which holds the error" grep -q 'Undefined control sequence' "${output##* }"

done_testing
