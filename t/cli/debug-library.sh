# Who gets more of `debug` than traceback: only a module of the distributed tree, and only while it loads.
# shellcheck shell=bash source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

mkdir tree
cat >tree/module.lua <<'EOF'
local secret = "upvalue"
local function keeper() return secret end
local getupvalue = debug.getupvalue
return {
  loading = getupvalue and select(2, getupvalue(keeper, 1)),
  others = debug.getregistry or debug.sethook or debug.getlocal or debug.getinfo and debug.getinfo(1).func,
  later = function() return debug.getupvalue end,
  inspect = function(target) return select(2, pcall(getupvalue, target, 1)) end,
  called_back = callback_for_module and callback_for_module(),
}
EOF
cp tree/module.lua own.lua

# evaluate LUA [FLAG]...
evaluate() {
    printf 'tree = "%s/tree/module.lua" print("value: " .. tostring((function() %s end)()))' "$PWD" "$1" >probe.lua
    TEXMFDIST=$PWD/tree "$TEX" --ini --interaction=nonstopmode "${@:2}" \
        '\catcode`{1 \catcode`}2 \directlua{dofile("probe.lua")}\end' | sed -n 's/.*value: //p'
}
is "a module of the tree reads an upvalue" "$(evaluate 'return dofile(tree).loading')" upvalue
is "and gets nothing else" "$(evaluate 'return dofile(tree).others')" nil
is "nor anything once it is loaded" "$(evaluate 'return dofile(tree).later()')" nil
like "it cannot look into other functions" "$(evaluate 'return dofile(tree).inspect(print)')" 'needs --luadebug'
is "the document gets nothing" "$(evaluate 'return debug.getupvalue or debug.getinfo')" nil
is "nor does its own file" "$(evaluate 'return dofile("own.lua").loading')" nil
is "nor one reached through the tree" "$(evaluate 'return dofile((tree:gsub("module", "../own"))).loading')" nil
is "nor a chunk under the module's name" "$(evaluate 'return load("return debug.getupvalue", "@" .. tree)()')" nil
is "nor a function that the module calls" \
    "$(evaluate 'function callback_for_module() return debug.getupvalue end return dofile(tree).called_back')" nil
is "--safer lends nothing" "$(evaluate 'return dofile(tree).loading' --safer)" nil

done_testing
