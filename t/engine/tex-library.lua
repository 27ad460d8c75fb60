-- The `tex` library: registers, parameters, codes, arithmetic, lists and primitives.
local tap = require("tap")

local function run(code)
  tex.runtoks(function() tex.sprint(code) end)
end

local function all(...)
  return { ... }
end

run([[\countdef\mycount=200 \dimendef\mydimen=201 \skipdef\myskip=202 \toksdef\mytoks=203 \chardef\mybox=204 ]])

tex.count.mycount = 7
tap.is(tex.count[200], 7, "a count by name is the register")
tap.is(tex.iscount("mycount"), 200, "iscount gives the number")
tap.is(tex.iscount("mydimen"), false, "iscount refuses a dimen")
tap.is(tex.getcount("tolerance"), 200, "a parameter's name works as a register's")
tap.fails(function() return tex.count.nosuch end, "incorrect count name", "an unknown name")
tap.fails(function() return tex.count[65536] end, "incorrect count index", "a number out of range")
tap.fails(function() tex.count[1] = "1" end, "unsupported count value type", "a count is no string")
tap.is(tex.attribute[100], -0x7FFFFFFF, "an attribute starts unset")

run([[\begingroup]])
tex.setcount(200, 1)
tex.setcount("global", 201, 2)
tex.set("global", "hbadness", 3)
tex.vbadness = 4
run([[\endgroup]])
tap.is(all(tex.count[200], tex.count[201], tex.hbadness, tex.vbadness), { 7, 2, 3, 1000 }, "groups are obeyed")

tex.setattribute(nil, 100, 5)
tex.setcount("anything", 201, 6)
tap.is(all(tex.attribute[100], tex.count[201]), { 5, 6 }, "any other prefix means a local assignment")

tex.dimen.mydimen = "1.5in"
tap.is(tex.getdimen(201), 7104430, "a dimension from a text")
tex.dimen[201] = 1.5
tap.is(tex.dimen[201], 2, "a dimension is rounded")

tex.setglue("myskip", 1, 2, 3, 1, 2)
tap.is(all(tex.getglue(202)), { 1, 2, 3, 1, 2 }, "glue as five numbers")
tap.is(all(tex.getglue(202, false)), { 1 }, "glue's width alone")
tap.is(tex.skip[202].stretch, 2, "glue as a node")
tap.is(all(tex.get("parskip", true)), { 0, 65536, 0, 0, 0 }, "a glue parameter")

tex.toks.mytoks = "a \\b"
tap.is(tex.gettoks(203), "a \\b", "tokens from a text")
tex.scantoks(203, 0, "\\relax{#}")
tap.is(tex.toks[203], "\\relax {##}", "tokens with a catcode table")

run([[\setbox\mybox=\hbox to 3pt{\hss}]])
tap.is(tex.box.mybox.width, 3 * 65536, "a box by its \\chardef")
node.direct.setbox("mybox", node.direct.copy(node.direct.getbox("mybox")))
tap.is(node.direct.getwidth(node.direct.getbox("mybox")), 3 * 65536, "and so in node.direct")
tap.fails(function() tex.box[1] = node.new("glue") end, "incompatible node type %(glue%)", "a box must be one")
tex.setbox(204, nil)
tap.is(tex.box[204], nil, "a box made void")

tap.is(all(tex.catcode[92], tex.getcatcode(65), tex.lccode[65], tex.uccode[97], tex.sfcode[65]),
  { 0, 11, 97, 65, 999 }, "character codes")
tex.setlccode(0x100, 0x101, 0x102)
tap.is(all(tex.lccode[0x100], tex.uccode[0x100]), { 0x101, 0x102 }, "both cases at once")
tex.setcatcode(99, 65, 1)
tap.is(all(tex.getcatcode(99, 65), tex.getcatcode(65)), { 1, 11 }, "another catcode table")
tap.fails(function() tex.catcode[65] = 16 end, "incorrect character value 16", "a category out of range")
tap.is(tex.mathcode[43], { 2, 0, 43 }, "a math code")
tex.setdelcode(0x100, 1, 2, 3, 4)
tap.is(all(tex.getdelcodes(0x100)), { 1, 2, 3, 4 }, "a delimiter code")
tap.is(tex.delcode[65], { -1, 0, 0, 0 }, "no delimiter")
tex.setmath("axis", "script", 12345)
tap.is(tex.getmath("axis", "script"), 12345, "a math parameter")

for text, wanted in pairs({
  ["1pt"] = 65536, [" -+1.5 pt "] = -98304, ["1truein"] = 4736286, [",5cm"] = 932339, ["'17pt"] = 983040,
  ['"Apt'] = 655360, ["1em"] = 655361, ["1ex"] = 282168, ["1dd"] = 70124, ["1mu"] = 65536, ["7sp"] = 7,
}) do
  tap.is(tex.sp(text), wanted, "tex.sp of " .. text)
end
tap.fails(function() tex.sp("1fil") end, "Illegal unit of measure", "no infinite unit")
tap.fails(function() tex.sp("1ptx") end, "trailing junk", "nothing after the unit")
tap.fails(function() tex.sp("pt") end, "Missing number", "no number")
tap.is(all(tex.round(1.5), tex.round(-1.5), tex.scale(3, 1.5)), { 2, -1, 5 }, "rounding")
tap.is(tex.scale({ 2, a = "b" }, 2), { 4, a = "b" }, "scaling a table")
tap.is(all(tex.romannumeral(1984), tex.number(-3), tex.badness(1, 2)), { "mcmlxxxiv", "-3", 12 }, "numerals")
tex.init_rand(5)
tap.is(all(tex.uniform_rand(10), tex.normal_rand()), { 6, 31329 }, "random numbers")

tap.is(all(tex.luatexversion, tex.eTeXVersion, tex.textdir, tex.pagegoal, tex.deadcycles),
  { 115, "2.2", "TLT", 0x3FFFFFFF, 0 }, "quantities that are read alone")
tex.mine = 5
tap.is(rawget(tex, "mine"), 5, "other keys are ordinary fields")
run([[\parshape 1 1pt 2pt \clubpenalties 3 3 4 5 ]])
tap.is(all(tex.parshape, tex.clubpenalties), { { { 65536, 131072 } }, { 3, 4, 5 } }, "shapes")
tex.resetparagraph()
tap.is(tex.parshape, nil, "resetparagraph")

tap.is(all(tex.fontname(font.current()), tex.fontidentifier(font.current())), { "cmr10", "\\tenrm" }, "font names")
tex.definefont("myfont", font.current())
tap.is(token.create("myfont").cmdname, "set_font", "definefont")
tex.enableprimitives("my", { "hsize", "nosuch" })
tap.is(all(token.create("myhsize").cmdname, token.is_defined("mynosuch")), { "assign_dimen", false }, "prefixes")
tap.is(tex.extraprimitives("core"), { "directlua" }, "the core set")

tap.is(all(tex.nest.ptr, tex.nest.top.mode, tex.nest[0].prevdepth, tex.nest[1]), { 0, 1, -65536000 }, "the nest")
tap.is(tex.getmodevalues()[134], "horizontal", "the modes' names")

run([[\setbox0=\hbox{aa bb cc dd\penalty10000\hskip0pt plus1fil}]])
local start = node.new("local_par")
start.dir = "TLT"
local text = node.copy_list(tex.box[0].head)
start.next, text.prev = text, start
local lines, info = tex.linebreak(start, { hsize = tex.sp("25pt"), tolerance = 10000 })
tap.is(all(node.count(node.id("hlist"), lines), info.prevgraf), { 2, 2 }, "breaking lines")

run([[\setbox0=\vbox{\hrule height10pt\marks3{one}\penalty0\hrule height10pt}]])
tap.is(tex.splitbox(0, tex.sp("12pt"), "exactly").height, tex.sp("12pt"), "splitting a box")
tap.is(all(tex.getmark("splitfirst", 3), tex.getmark("top", 3)), { "one" }, "marks")

tap.is(tex.getmath("openordspacing", "text").width, 0, "a math spacing that is not set is zero")
tap.is(tex.get("eTeXgluestretchorder"), nil, "a quantity that scans something is not given")

tap.done()
