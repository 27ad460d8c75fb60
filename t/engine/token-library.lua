-- The `token` library: tokens' fields, definitions and the scanners.
local tap = require("tap")

local function all(...)
  return { ... }
end

local function run(code)
  tex.runtoks(function() tex.sprint(code) end)
end

-- What `scan` returns when `input` follows it. What it leaves is skipped.
local function scanning(input, scan, ...)
  local arguments, results = { ... }, nil
  lua.get_functions_table()[100] = function()
    results = { scan(table.unpack(arguments)) }
    repeat until token.get_next().csname == "bye"
  end
  run("\\luafunction100 " .. input .. "\\csname\\bye")
  return results
end

run([[\def\b{B}\protected\def\a#1.#2{x#1##\par\b}\countdef\n=9 \chardef\c=97 ]])

local relax = token.create("relax")
tap.is(all(relax.command, relax.cmdname, relax.csname, relax.mode, relax.expandable, relax.active),
  { 0, "relax", "relax", 1114112, false, false }, "a primitive's fields")
local letter = token.create(65)
tap.is(all(letter.cmdname, letter.mode, letter.tok, letter.csname), { "letter", 65, 23068737 }, "a letter's")
tap.is(all(token.create(126).active, token.create(126).csname), { true, "~" }, "an active character's")
tap.is(all(token.create("a").protected, token.create("b").protected), { true, false }, "protection")
tap.is(all(token.create("n").index, token.create("c").index, token.create("tolerance").index), { 9, 97 }, "indexes")
tap.is(token.create("n").mode - token.create("count@").mode, 9 - 255, "registers' modes are in order")
tap.is(all(token.create("no such").cmdname, token.create("no such").csname), { "undefined_cs", "" }, "no name")
tap.is(all(token.is_defined("b"), token.is_defined("no such", true)), { true, false }, "is_defined")
tap.ok(letter == token.new(65, 11) and letter ~= token.new(65, 12), "equality")
tap.is(all(token.type(letter), token.is_token(letter), token.is_token(io.stdout)), { "token", true, false }, "types")
tap.is(token.commands()[token.command_id("char_given")], "char_given", "command codes")

tap.is(all(token.get_macro("a"), token.get_meaning("a")), { "x#1##\\b ", "#1.#2->x#1##\\b " }, "reading macros")
tap.is(all(token.get_macro("relax")), {}, "a primitive is no macro")
run([[\begingroup]])
token.set_macro("kept", "\\b  {x}", "global")
token.set_macro("lost", "y")
token.set_char("letterz", 122, "global")
run([[\endgroup]])
tap.is(all(token.get_macro("kept"), token.is_defined("lost"), token.create("letterz").mode),
  { "\\b  {x}", false, 122 }, "defining")
token.set_lua("called", 5, "protected")
tap.is(all(token.create("called").cmdname, token.create("called").index), { "lua_call", 5 }, "set_lua")

tap.is(scanning("-\\c", token.scan_int), { -97 }, "an integer")
tap.is(scanning("1.5pt ", token.scan_dimen), { 98304 }, "a dimension")
tap.is(scanning("2fill;", token.scan_dimen, true), { 131072, 3 }, "an infinite one")
tap.is(scanning("1pt plus 2pt;", token.scan_glue)[1].stretch, 131072, "glue")
tap.is(scanning("-+1,5;", token.scan_real), { -1.5 }, "a real")
tap.is(scanning("1.5e-2;", token.scan_float), { 0.015 }, "a float")
tap.is(scanning("x", token.scan_real), {}, "no real")
tap.is(scanning("pLus;", token.scan_keyword, "plus"), { true }, "a keyword")
tap.is(scanning("pLus;", token.scan_keyword_cs, "plus"), { false }, "a keyword's case")
tap.is(scanning("a\\b1 c", token.scan_word), { "aB1" }, "a word")
tap.is(scanning("{a \\b#}", token.scan_string), { "a B##" }, "a string in braces")
tap.is(scanning("{a\\b}", token.scan_argument, false), { "a\\b " }, "an argument left alone")
tap.is(scanning("\\b x", token.scan_argument), { "B" }, "a macro as an argument")
tap.is(scanning("\\b", token.scan_csname), { "b" }, "a name")
tap.is(scanning("a", token.scan_code), { 97 }, "a code")
tap.is(scanning("a", token.scan_code, 1 << 12), {}, "a code of another category")
tap.is(scanning("\\b", token.scan_token)[1].mode, 66, "an expanded token")
tap.is(scanning("\\hbox to2pt{\\hss}", token.scan_list)[1].width, 131072, "a box")
tap.is(#scanning("{a{\\b}}", token.scan_toks)[1], 4, "a list")
tap.is(scanning("#1.{#1}", token.scan_toks, true)[1][4].cmdname, "car_ret", "a definition")

tap.is(scanning(";", function()
  token.put_next({ token.create(49), token.create(50) })
  token.put_next(token.create(51), token.create(52))
  return token.scan_int()
end), { 3412 }, "putting tokens back")

tap.done()
