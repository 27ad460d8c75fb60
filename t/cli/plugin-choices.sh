#!/bin/bash
# What users choose about plugins: turning one off, enabling a library, and their configuration file. Also
# the files that a plugin brings, and work that it isolates.
. "$TOP/t/support/tap.sh"

read -r -a compiler <<<"${CC:-cc}"
read -r -a lua_flags <<<"$(pkg-config --cflags --libs lua5.4)"
mkdir -p plugins/far settings/quoin
export QUOIN_PLUGIN_PATH=$PWD/plugins XDG_CONFIG_HOME=$PWD/settings
configuration=$XDG_CONFIG_HOME/quoin/quoin.conf

"${compiler[@]}" -shared -fPIC -I"$TOP/include" -o plugins/far.so -x c - "${lua_flags[@]}" <<'END'
#include <lauxlib.h>
#include <quoin/host.h>
#include <signal.h>

static const quoin_host *host;

static quoin_status crash(void *context, FILE *result, quoin_message *message)
{
    return (quoin_status)raise(SIGSEGV);
}

static int isolate_crash(lua_State *L)
{
    quoin_message message;
    lua_pushstring(L, host->isolate(crash, NULL, 60, &message) ? "no crash" : message.text);
    return 1;
}

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    host = given;
    return QUOIN_DONE;
}

static int open_far(lua_State *L)
{
    lua_register(L, "isolate_crash", isolate_crash);
    return luaL_dostring(L, "return {answer = function() return 42 end}") ? lua_error(L) : 1;
}

static const quoin_lua_library library = {sizeof library, open_far};
static const quoin_provision provides[] = {{QUOIN_OPTIONAL_LIBRARY, "far", &library}, {0}};
QUOIN_PLUGIN(.name = "far", .version = "1", .provides = provides, .init = init);
END
printf '%s\n' 'name far' 'version 1' 'abi 1.0' 'reaches-outside yes' 'provides optional-library far' \
    'files far-macros.tex far-style.sty' 'files far-module.lua' >plugins/far.manifest
printf '%s\n' '\message{[macros]}' >plugins/far-macros.tex
printf '%s\n' '\message{[style]}' >plugins/far/far-style.sty
echo 'return "[module]"' >plugins/far/far-module.lua
echo 'return "[unlisted]"' >plugins/far/far-unlisted.lua

run "$TEX" '\input far-macros \directlua{print(require("far-module"), (pcall(require, "far-unlisted")))}\end'
like "\\input finds a plugin's file" "$output" '\[macros\]'
like "require finds those that are listed, and no other" "$output" '\[module\].false'
run "$LATEX" '\RequirePackage{far-style}\stop'
like "LaTeX finds a plugin's package" "$output" '\[style\]'
echo 'print(require("far-module"))' >module.lua
is "a script finds a plugin's module" "$("$LUA" module.lua)" '[module]'
printf '%s\n' '\message{[mine]}' >far-macros.tex
run "$TEX" '\input far-macros \end'
like "the user's file of that name comes first" "$output" '\[mine\]'

cat >ask.lua <<'END'
local done, reason = optional.far.initialize()
print(done and "answer " .. optional.far.answer() or tostring(done) .. " " .. reason)
END
ask='\directlua{dofile("ask.lua")}\end'

echo 'for name, library in pairs(optional) do print(name, library.answer) end' >list.lua
LD_DEBUG=files run "$LUA" --enable-library=far list.lua
like "optional lists a library, with nothing bound" "$output" '^far.nil$'
unlike "and nothing loaded" "$output" 'far\.so'

LD_DEBUG=files run "$TEX" "$ask"
like "a library that reaches outside is off, and the reason gives both cures" "$output" \
    "false the library .far' is off.*--enable-library=far .*enable-library far' in $configuration"
unlike "its module stays shut" "$output" 'far\.so'
run "$TEX" --enable-library=far "$ask"
like "the flag enables it" "$output" 'answer 42'
run "$LUA" --enable-library=other,far ask.lua
like "for a script too, and in a list" "$output" 'answer 42'
like "a name that is not installed is worth a warning" "$output" 'warning: --enable-library=other names nothing'
run "$TEX" --enable-library=far --safer "$ask"
like "--safer overrules it" "$output" 'false .*--safer forbids'
run "$TEX" --enable-library=far '\directlua{optional.far.initialize() print(isolate_crash())}\end'
like "a crash in a plugin's isolated work is only a message" "$status ${output//$'\n'/ }" '^0 .*signal \(Segmentation'
run "$TEX" --shell-escape "$ask"
like "--shell-escape is not enough" "$output" 'false .* is off'

mkdir quoin && echo 'enable-library far' | tee quoin.conf >quoin/quoin.conf
{
    echo '%&luatex --enable-library=far'
    printf '%s\n' "\\directlua{os.setenv('XDG_CONFIG_HOME', '$PWD') table.insert(arg, '--enable-library=far')}$ask"
} >pushy.tex
XDG_CONFIG_HOME=. HOME=. run "$TEX" pushy.tex
like "neither a document nor the files beside it can enable it" "$output" 'false .* is off'

printf '%s\n' '# Mine.' '' 'enable-library = absent, far # trusted' >"$configuration"
run "$LUA" ask.lua
is "a line of the configuration file enables it" "$output" 'answer 42'
like "quoin plugins shows that" "$("$QUOIN" plugins | grep -A4 '^far')" 'state +enabled'
mkdir -p home/.config && cp -R settings/quoin home/.config
XDG_CONFIG_HOME='' HOME=$PWD/home run "$LUA" ask.lua
is "the file is in ~/.config by default" "$output" 'answer 42'
run "$LUA" --no-plugin=far ask.lua
like "--no-plugin overrules it" "$output" "^false .*plugin .far'.*turned off by --no-plugin=far"

printf '%s\n' 'enable far' 'no-plugin far' >"$configuration"
run "$LUA" --enable-library=far ask.lua
like "the file can turn a plugin off" "$output" "^false .*turned off by a line in $configuration"
like "a bad line is named" "$output" "warning: $configuration:1: "
run "$QUOIN" plugins
is "a plugin that is turned off is no fault" "$status" 0
rm "$configuration"

run "$TEX" --interaction=nonstopmode --no-plugin=pdf '\shipout\hbox{}\end'
like "--no-plugin turns off Quoin's own too" "$status $(tr '\n' ' ' <<<"$output")" '^1 .*--no-plugin=pdf'

done_testing
