#!/bin/bash
# How configure selects plugins, on a machine where pkg-config finds neither libjpeg nor kpathsea.
. "$TOP/t/support/tap.sh"

if [ ! -x "$TOP/configure" ] || [ -f "$TOP/config.status" ]; then
    echo "ok 1 # SKIP configure is not made, or the source folder is itself configured"
    echo 1..1
    exit
fi

cat >pkg-config <<'END'
#!/bin/bash
words=("${@//libjpeg/absent-jpeg}")
exec pkg-config "${words[@]//kpathsea/absent-kpathsea}"
END
chmod +x pkg-config

configure() {
    run env -u CFLAGS -u LDFLAGS "$TOP/configure" --config-cache PKG_CONFIG="$PWD/pkg-config" "$@"
}

configure --disable-png --without-dvi
is "an absent library is no error by default" "$status" 0
like "the summary has a plugin that was found" "$output" '^ +zip +yes$'
like "one that was not, and what it lacks" "$output" '^ +jpeg +no \(not found: absent-jpeg\)$'
like "one that was disabled" "$output" '^ +png +no \(disabled\)$'
like "--without-NAME disables too" "$output" '^ +dvi +no \(disabled\)$'
like "an essential plugin is missed aloud" "$output" 'WARNING: .*left out: kpathsea$'
is "it lists every plugin" "$(grep -cE '^    [a-z0-9]+ +(yes|no)' <<<"$output")" \
    "$(find "$TOP/plugins" -name checks.m4 | wc -l)"

configure --enable-jpeg
like "a plugin that was asked for must have its library" "$status $(grep error: <<<"$output")" \
    '^1 configure: error: the jpeg plugin was asked for, but this was not found: absent-jpeg$'

configure --enable-plugins=essential --disable-kpathsea --enable-png
is "a flag for one plugin overrides the set" "$(awk '/^    [a-z0-9]+ +yes$/ { printf "%s ", $1 }' <<<"$output")" \
    "opentype pdf png tfm type1 "

done_testing
