-- Lua functions as values and conditions, with the results printed in chapter 10 of Hans Hagen's "Fun with
-- LuaMetaTeX and ConTeXt".
local tap, typeset = require("tap"), require("typeset")
local gives = typeset.gives

typeset.run([[\input quoin-metatex
\dimendef\scratchdimen=2]])

local all_three = [[\the\luacardinal bar \quad \the\luainteger bar \quad \the\luafloat bar ]]
gives("decimal numbers", [[\luacardinal bar 123 \luainteger bar -456 \luafloat bar 123.456E-3 ]] .. all_three,
  "123 -456 0.12345599999999999629718416827017790637910366058349609375")
gives("hexadecimal numbers", [[\luacardinal bar 0x123 \luainteger bar -0x456 \luafloat bar 0x123.456p-3 ]] .. all_three,
  "291 -1110 36.40887451171875")
for _, equals in ipairs({ "= ", " = ", " =" }) do
  gives("the sign '" .. equals .. "'", ([[\luainteger gnu 0 \luafloat gnu 0 \luainteger gnu@123456
    \luafloat gnu@123.456e12 \the\luainteger gnu /\the\luafloat gnu ]]):gsub("@", equals), "123456/123456000000000")
end
gives("a dimension", [[\luadimen test 100pt \scratchdimen = .25 \luadimen test \the\scratchdimen]], "25.0pt")
gives("TeX's numbers", [[\count0=7 \luainteger a=-\count0 \luainteger {b c}"10 \count0=\numexpr\luainteger a *
  \luainteger{b c}\relax \the\count0]], "-112")
gives("beyond TeX's range", [[\luacardinal big 4294967295 \the\luacardinal big ]], "4294967295")
gives("a name that was never set", [[\the\luainteger unset ]], "0")

typeset.run([[\luacardinal x = -123 \luacardinal y = 456 \luafloat x = 123.123 \luafloat y = -456.456]])
for form, wanted in pairs({
  [""] = "-789.789", float = "-789.788999999999987267074175179004669189453125", integer = "-790", cardinal = "790",
  boolean = "1", lua = "-0x1.8ae4fdf3b645ap+9",
}) do
  gives("an expression as '" .. form .. "'", [[\luaexpression ]] .. form .. " {n.x + 2*n.y}", wanted)
end

gives("nodimen alone", [[\scratchdimen 123.456pt [\the\scratchdimen] [\the\nodimen\scratchdimen] ]],
  "[123.456pt] [123.456pt]")
typeset.run([[{\global\nodimen\scratchdimen = 654.321pt }]])
for _, wanted in ipairs({
  "651.876462bp", "50.959168cc", "22.996753cm", "611.510013dd", "9.05384in", "229.96753mm", "51.103896nc",
  "613.246746nd", "654.320999pt", "42881581sp",
}) do
  gives("nodimen gives " .. wanted, [[\the \nodimen ]] .. wanted:sub(-2) .. [[ \scratchdimen]], wanted)
end

typeset.run([[
\newarray name integers type integer nx 2 ny 2
\newarray name booleans type boolean nx 2 ny 2
\newarray name floats type float nx 2 ny 2
\newarray name dimensions type dimension nx 4
\arrayvalue integers 1 2 4 \arrayvalue integers 2 1 8
\arrayvalue booleans 1 2 true \arrayvalue booleans 2 1 true
\arrayvalue floats 1 2 12.34 \arrayvalue floats 2 1 34.12
\arrayvalue dimensions 1 12.34pt \arrayvalue dimensions 3 34.12pt]])
gives("entries", [=[[\the\arrayvalue integers 1 2][\the\arrayvalue booleans 1 2][\the\arrayvalue floats 1 2]%
  [\the\arrayvalue dimensions 1 ] [\the\arrayvalue integers 2 1][\the\arrayvalue booleans 2 1]%
  [\the\arrayvalue floats 2 1][\the\arrayvalue dimensions 3]]=],
  "[4][1][12.339999999999999857891452847979962825775146484375][12.34pt] " ..
  "[8][1][34.11999999999999744204615126363933086395263671875][34.12pt]")

local function for_slots(count, template)
  local parts = {}
  for slot = 1, count do
    parts[slot] = template:gsub("@", slot)
  end
  return table.concat(parts, " ")
end
gives("entries in expressions", for_slots(4,
  [=[[\the\arrayvalue dimensions @ : \luaexpression dimen {math.sind(30) * a.dimensions[@]}]]=]),
  "[12.34pt: 6.17pt] [0.0pt: 0pt] [34.12pt: 17.06pt] [0.0pt: 0pt]")
gives("two dimensions in expressions", [[\luaexpression{a.integers[1][2] * a.integers[2][1] + a.integers[1][1]}]], "32")
gives("arrayequals", for_slots(2, [[slot @ is \ifboolean\arrayequals dimensions @ 0pt zero \else not zero \fi]]),
  "slot 1 is not zero slot 2 is zero")
for _, test in ipairs({ [[\ifcase\arraycompare]], [[\ifcmpdim\arrayvalue]] }) do
  gives(test, for_slots(4, "slot @: " .. test .. [[ dimensions @ 3pt lt \or eq \else gt \fi zero]]),
    "slot 1: gt zero slot 2: lt zero slot 3: gt zero slot 4: lt zero")
end

local functions, actions = lua.get_functions_table(), {}
functions[1] = function(slot, action)
  actions[#actions + 1] = slot .. action
  return token.values.dimension, action == "value" and 65536 * token.scan_int() or nil
end
functions[2] = function()
  return token.values.boolean, token.scan_int() % 2 == 0
end
token.set_lua("points", 1, "global", "value")
token.set_lua("ifeven", 2, "global", "condition")
gives("a value of one's own", [[\the\dimexpr2\points3\relax\points\global\points\ \the\luavaluefunction1 4 ]],
  "6.0pt 4.0pt")
tap.is(actions, { "1value", "1local", "1global", "1value" }, "learns how it is used")
gives("a condition of one's own", [[\ifeven2 A\fi\unless\ifeven3 B\fi\iffalse\ifeven\fi\orelse\ifeven4 C\fi]], "ABC")
gives("their meanings", [[\meaning\points\ \meaning\ifeven]], [[\luavaluefunction 1 \ifluafunction 2]])

tap.done()
