#!/bin/bash
# Plugins from outside the tree: lazy loading, each way in which a load fails, and formats that name them.
. "$TOP/t/support/tap.sh"

read -r -a compiler <<<"${CC:-cc}"
mkdir plugins
export QUOIN_PLUGIN_PATH=$PWD/plugins

# make_probe [COMPILER FLAG]...
make_probe() {
    "${compiler[@]}" -shared -fPIC -I"$TOP/include" "$@" -o plugins/probe.so "$TOP/t/support/probe_plugin.c"
    printf '%s\n' 'name probe' 'version 1.0' 'abi 1.0' 'provides primitive greet' 'provides primitive refuse' \
        >plugins/probe.manifest
}

# refused NAME PATTERN: \greet gives an error with that cause and cure, and no code of the plugin has run.
refused() {
    run "$TEX" --interaction=nonstopmode '\greet\end'
    like "$1" "$status $(tr '\n' ' ' <<<"$output")" "^1 .*! .greet: the plugin .probe' cannot be used: .*$2"
    unlike "$1: init does not run" "$output" 'probe starts'
}

make_probe
run "$TEX" '\relax\end'
unlike "a plugin that is not used is not loaded" "$output" 'probe starts'
run "$TEX" --jobname=world '\greet\greet\end'
is "its primitive runs, after one init" "$(grep -o 'probe [a-z ]*' <<<"$output" | sort | tr '\n' ,)" \
    "probe greets world,probe greets world,probe starts,"
run "$TEX" --interaction=nonstopmode '\refuse\show\refuse\end'
like "a failure is a TeX error" "$output" '^! .refuse: the probe refuses\.'
like "the primitive shows its name" "$output" '^> .refuse=.refuse\.'
run "$QUOIN" plugins
like "quoin plugins gives the version" "$output" '^probe 1\.0'
like "and what it provides" "$output" 'provides +primitive greet, primitive refuse'
like "and the file" "$output" "file +$PWD/plugins/probe.so"
is "and finds every plugin sound" "$status" 0

run "$TEX" --ini --jobname=needy '\let\hello\greet\dump'
run "$TEX" --fmt=needy '\hello\end'
like "a format keeps a plugin's primitive" "$output" 'probe greets'
QUOIN_PLUGIN_PATH='' run "$TEX" --fmt=needy --interaction=nonstopmode '\hello\end'
like "and names the plugin when it is gone" "$output" "needs the plugin .probe', which is not installed; install it"
run "$TEX" --fmt=needy --no-plugin=probe --interaction=nonstopmode '\hello\end'
like "or turned off" "$output" "^! .greet: the plugin .probe' cannot be used: .*no-plugin"
cp plugins/probe.manifest whole && sed -i /greet/d plugins/probe.manifest
run "$TEX" --fmt=needy --interaction=nonstopmode '\hello\end'
like "or has lost the primitive" "$output" "no longer in the plugin .probe'; make the format again"
mv whole plugins/probe.manifest

"${compiler[@]}" -shared -fPIC -I"$TOP/include" -o plugins/a.so "$TOP/doc/examples/plugin/twice.c"
mkdir earlier && mv plugins/a.so earlier/twice.so && cp "$TOP/doc/examples/plugin/twice.manifest" earlier
QUOIN_PLUGIN_PATH=$PWD/earlier:$PWD/plugins run "$TEX" --fmt=needy '\hello\count1=\twice21 \showthe\count1 \end'
like "a plugin that comes earlier does not disturb the format" "$output" 'probe greets'
like "and works itself" "$output" '^> 42\.'

QUOIN_PLUGIN_PATH=plugins:. run "$TEX" --interaction=nonstopmode '\greet\end'
like "a relative folder is not searched" "$output" 'Undefined control sequence'

for event in start_run stop_run pre_linebreak_filter post_linebreak_filter pre_shipout_filter; do
    make_probe "-DEVENT=\"$event\""
    echo "provides callback $event" >>plugins/probe.manifest
    run "$TEX" '\relax A line.\end'
    is "$event is called once" "$(grep -c 'probe sees' <<<"$output")" 1
done
sed -i '$d' plugins/probe.manifest
refused "a manifest that lists too little" 'stale'

make_probe -DFAULT_MAJOR=99 && refused "a later major version" 'interface 99\..*; upgrade Quoin, or rebuild'
make_probe -DFAULT_MAJOR=0 && refused "an earlier one" 'interface 0\..*; upgrade the plugin, or rebuild'
make_probe -DFAULT_MINOR && refused "a later minor version" 'interface 1\.99.*; upgrade Quoin'
make_probe -DFAULT_SIZE && refused "a small descriptor" 'too small; define it with QUOIN_PLUGIN'
make_probe -DFAULT_TABLE && refused "a small table" 'too small; set its .size'
make_probe -DFAULT_DESCRIPTOR && refused "no descriptor" 'no plugin descriptor; define one with QUOIN_PLUGIN'
make_probe -DFAULT_SYMBOL && refused "a symbol from the program" 'undefined symbol: end_job; rebuild'
"${compiler[@]}" -shared -o libgone.so -x c /dev/null
make_probe -L. -Wl,--no-as-needed -lgone && rm libgone.so
refused "a missing shared library" 'libgone\.so: cannot open.*; install that library'
make_probe && sed -i 's/^version.*/version 0.9/' plugins/probe.manifest
refused "an old manifest" 'stale: the module is probe 1\.0; make the two agree, or reinstall'
make_probe && echo 'provides backend x' >>plugins/probe.manifest
refused "a manifest that lists too much" 'stale: the module has no backend .x.; make the two agree'
make_probe && truncate -s 2000 plugins/probe.so && refused "a module that is cut short" 'cut short; reinstall'
seq 1000 >plugins/probe.so && refused "a junk module" 'probe\.so is no module.*; reinstall'
rm plugins/probe.so && refused "a missing module" 'No such file.*; reinstall'
run "$QUOIN" plugins
like "quoin plugins shows the fault, and fails" "$status $(tr '\n' ' ' <<<"$output")" '^1 .*unusable .*No such file'

make_probe -DFAULT_INIT
run "$TEX" --interaction=nonstopmode '\greet\end'
like "init's own message is passed on" "$output" \
    "plugin .probe' cannot be used: the probe is unwell; .*--no-plugin=probe"

make_probe && sed -i 's/^abi.*/abi 2.0/' plugins/probe.manifest
run "$TEX" '\relax\end'
like "a manifest for another interface is worth a warning" "$status $(grep warning <<<"$output")" \
    "^0 warning: the plugin .probe' cannot be used: it needs plugin interface 2\.0.*; upgrade Quoin"
run "$TEX" --fmt=needy --interaction=nonstopmode '\hello\end'
like "which a format that needs the plugin gives as its error" "$output" "^! .greet: the plugin .probe' .*interface 2"

make_probe && head -c 3000 plugins/probe.so >plugins/junk.manifest
run "$TEX" '\greet\end'
like "so is a junk manifest" "$output" "^warning: the plugin .$PWD/plugins/junk\.manifest' .*; mend or remove"
like "which leaves the others working" "$output" 'probe greets'
rm plugins/junk.manifest

# A second plugin, whose primitive has the name given.
make_rival() {
    sed "s/PRIMITIVE, \"twice\"/PRIMITIVE, \"$1\"/" "$TOP/doc/examples/plugin/twice.c" >rival.c
    "${compiler[@]}" -shared -fPIC -I"$TOP/include" -o plugins/twice.so rival.c
    sed "s/primitive twice/primitive $1/" "$TOP/doc/examples/plugin/twice.manifest" >plugins/twice.manifest
}

make_rival greet
run "$TEX" '\greet\end'
like "a duplicate primitive names both plugins" "$output" \
    "^warning: the plugin .twice' cannot add .greet, which the plugin .probe' has; .*--no-plugin=probe"
like "the first keeps the name" "$output" 'probe greets'
run "$TEX" --no-plugin=probe '\message{<\greet4>}\end'
is "and the cure works" "$(grep -oE 'warning:|<8>' <<<"$output")" '<8>'
run "$QUOIN" plugins
like "quoin plugins shows the clash, and fails" "$status $(grep clash <<<"$output")" '^1 +clash .*cannot add .greet'

make_rival number
run "$TEX" '\message{<\number4>}\end'
like "a primitive of the engine's is a duplicate too" "$output" \
    "^warning: the plugin .twice' cannot add .number, which the engine has; rename it"
like "and stays the engine's" "$output" '<4>'

done_testing
