# Who gets more of `debug` than traceback: a few files of the distributed tree, while they load, and then only
# stand-ins. And fastshape's Lua code, which a document can steer, gives away nothing of its own.
# shellcheck shell=bash source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

mkdir tree
cat >tree/lua-widow-control.lua <<'EOF'
local luatexbase_log, secret = "logger", "secret"
local function keeper() return luatexbase_log, secret end
return {
  loading = debug.getupvalue and select(2, debug.getupvalue(keeper, 1)),
  others = debug.getregistry or debug.sethook or debug.getlocal or debug.getinfo and debug.getinfo(1).func,
  later = function() return debug.getupvalue end,
  keeper = keeper, get = debug.getupvalue, set = debug.setupvalue,
  called_back = callback_for_module and callback_for_module(),
}
EOF
cp tree/lua-widow-control.lua .
cp lua-widow-control.lua tree/other.lua

# evaluate LUA [FLAG]...
evaluate() {
    printf 'tree = "%s/tree/lua-widow-control.lua" print("value: " .. tostring((function() %s end)()))' "$PWD" "$1" >probe.lua
    TEXMFDIST=$PWD/tree "$TEX" --ini --interaction=nonstopmode "${@:2}" \
        '\catcode`{1 \catcode`}2 \directlua{dofile("probe.lua")}\end' | sed -n 's/.*value: //p'
}
is "a listed file of the tree reads the upvalue that it needs" "$(evaluate 'return dofile(tree).loading')" logger
is "and gets nothing else" "$(evaluate 'return dofile(tree).others')" nil
is "nor anything once it is loaded" "$(evaluate 'return dofile(tree).later()')" nil
is "what it got reads no other upvalue" "$(evaluate 'local m = dofile(tree) return m.get(m.keeper, 2) or m.get(require, 1)')" nil
like "and sets none" "$(evaluate 'local m = dofile(tree) return select(2, pcall(m.set, m.keeper, 2, print))')" 'needs --luadebug'
is "another file of the tree gets nothing" "$(evaluate 'return dofile("'"$PWD"'/tree/other.lua").get')" nil
is "nor does the document" "$(evaluate 'return debug.getupvalue or debug.getinfo')" nil
is "nor its own file" "$(evaluate 'return dofile("lua-widow-control.lua").get')" nil
is "nor one reached through the tree" "$(evaluate 'return dofile((tree:gsub("tree/lua%-", "tree/../lua-"))).get')" nil
is "nor a chunk under the file's name" "$(evaluate 'return load("return debug.getupvalue", "@" .. tree)()')" nil
is "nor a function that the file calls" \
    "$(evaluate 'function callback_for_module() return debug.getupvalue end return dofile(tree).called_back')" nil
rm lua-widow-control.lua

if kpsewhich lua-ul.sty lua-widow-control.sty >/dev/null; then
    typeset_latex lines --sandbox <<<'\documentclass{article}\usepackage{lua-ul, lua-widow-control}
        \begin{document}\underLine{Marked}\end{document}'
    is "lua-ul and lua-widow-control work in the sandbox" "$status $(pdf_text lines.pdf)" "0 Marked 1"
fi

if kpsewhich bezierplot.lua >/dev/null; then
    typeset_plain curve <<<'\directlua{require("bezierplot") tex.sprint(bezierplot("2*x", 0, 1, 0, 2, 0))}\bye'
    is "bezierplot does not take itself for a command" "$status $(pdf_text curve.pdf)" "0 (0,0) – (1.0,2.0) 1"
fi

if [ -e "$BUILD/lib/quoin/plugins/fastshape.manifest" ]; then
    cat >steer.lua <<'EOF'
package.preload.luaotfload = function() end
require("luaotfload")
local name, sum, type_of = "luaotfload-unicode", md5.sumhexa, type
local loader, find_file = package.preload[name], kpse.find_file
-- The module's value is to be the plugin's own function, under that function's chunk name.
local source = "@" .. os.getenv("BUILD") .. "/share/quoin/plugins/fastshape/kept_modules.lua"
local path = setmetatable({}, { __concat = function() return source end })
local open, concat = io.open, table.concat
function kpse.find_file(file, ...) return file == name .. ".lua" and path or find_file(file, ...) end
function io.open(file, ...) return open(file == path and find_file(name .. ".lua", "lua") or file, ...) end
function table.concat(list, ...) return list[3] == path and "" or concat(list, ...) end
function md5.sumhexa(text) return text == "" and os.getenv("ENTRY") or sum(text) end
function require() return loader end
function type(value)
  if type_of(value) == "table" and (rawget(value, "getregistry") or rawget(value, "load_bytecode")) then
    print("\nreached")
  end
  return type_of(value)
end
loader(name)
print("\nsteered")
EOF
    steer() {
        ENTRY=$1 QUOIN_CACHE=$PWD/cache typeset_plain steer --ini <<<'\catcode`{1 \catcode`}2 \directlua{dofile("steer.lua")}\end'
    }
    steer entry
    is "fastshape does not open its own closures" "$(grep -E '^(reached|steered)' <<<"$output")" steered
    steer ../../planted
    is "nor write outside the cache" "$(grep ^steered <<<"$output") $(echo planted*)" 'steered planted*'
fi

done_testing
