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

# refused NAME CAUSE: \greet gives an error with that cause, and no code of the plugin has run.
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
like "and names the plugin when it is gone" "$output" "needs the plugin .probe', which is not installed"

"${compiler[@]}" -shared -fPIC -I"$TOP/include" -o plugins/a.so "$TOP/doc/examples/plugin/twice.c"
mkdir earlier && mv plugins/a.so earlier/twice.so && cp "$TOP/doc/examples/plugin/twice.manifest" earlier
QUOIN_PLUGIN_PATH=$PWD/earlier:$PWD/plugins run "$TEX" --fmt=needy '\hello\count1=\twice21 \showthe\count1 \end'
like "a plugin that comes earlier does not disturb the format" "$output" 'probe greets'
like "the manual's example works" "$output" '^> 42\.'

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

make_probe -DFAULT_MAJOR && refused "another major version" 'interface 99\.0'
make_probe -DFAULT_MINOR && refused "a later minor version" 'interface 1\.99'
make_probe -DFAULT_SIZE && refused "a small descriptor" 'too small'
make_probe -DFAULT_TABLE && refused "a small table" 'too small'
make_probe -DFAULT_DESCRIPTOR && refused "no descriptor" 'no plugin descriptor'
make_probe -DFAULT_SYMBOL && refused "a symbol from the program" 'undefined symbol: end_job'
make_probe && sed -i 's/^version.*/version 0.9/' plugins/probe.manifest && refused "an old manifest" 'stale'
make_probe && echo 'provides backend x' >>plugins/probe.manifest && refused "a manifest that lists too much" 'stale'
make_probe && echo 'Not a module' >plugins/probe.so && refused "a damaged module" 'probe\.so'
make_probe && truncate -s 2000 plugins/probe.so && refused "a module that is cut short" 'probe\.so'
rm plugins/probe.so && refused "a missing module" 'No such file'
run "$QUOIN" plugins
like "quoin plugins shows the fault, and fails" "$status $(tr '\n' ' ' <<<"$output")" '^1 .*unusable .*No such file'

make_probe -DFAULT_INIT
run "$TEX" --interaction=nonstopmode '\greet\end'
like "init's own message is passed on" "$output" 'cannot be used: the probe is unwell'

done_testing
