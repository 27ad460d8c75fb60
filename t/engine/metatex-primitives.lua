-- The conditionals and the expansion and grouping primitives, with the results printed in ConTeXt's manuals of
-- LuaMetaTeX and of its primitives; and the token library of chapter 13 of "Fun with LuaMetaTeX and ConTeXt".
local tap, typeset = require("tap"), require("typeset")
local gives = typeset.gives

tap.is({ token.get_range, token.create("relax").user }, {}, "the token library is LuaTeX's at first")
typeset.run([[\input quoin-metatex]])

local function each(template, ...)
  local parts = {}
  for index, operand in ipairs({ ... }) do
    parts[index] = template:gsub("@", function() return operand end)
  end
  return table.concat(parts)
end

gives("ifcmpnum", each([[\ifcmpnum @ less \or equal \else more \fi]], "5 8", "5 5", "8 5"), "less equal more")
gives("ifcmpdim", each([[\ifcmpdim @ less \or equal \or more \fi]], "5pt 8pt", "5pt 5pt", "8pt 5pt"), "less equal more")
gives("ifnumval", each([[\ifnumval @ \or < \or = \or > \or ! \else ? \fi]], "-123", "0", "123", "abc"), "< = > !")
gives("ifdimval", each([[\ifdimval @pt \or < \or = \or > \or ! \else ? \fi]], "-123", "0", "123", "abc"), "< = > !")
gives("ifchknum", each([[\ifchknum @\or okay \else error \fi]], "oeps", "12 ", "12pt", "", "99999999999"),
  "error okay okay error error")
gives("ifchkdim", each([[\ifchkdim @\or okay \else error \fi]], "oeps", "12 ", "12pt", "20000pt", [[\hsize]]),
  "error error okay error okay")
gives("ifboolean", each([[\ifboolean @ T\else F\fi]], "0", "1", "-3") .. [[\unless\ifboolean0 U\fi]], "FTTU")
gives("iftok", [[\toksdef\T=9 \T{a}\toks0{a}\def\a{a}]] ..
  each([[\iftok @\relax Y\else N\fi]], [[0 \T]], [[{a}\T]], [[\T\T]], "{abc}{def}", [[{\a} \toks0 ]], "{}{}"), "YYYNYY")
gives("ifcstok", [[\def\a{a}\def\b{b}\def\c{a}]] ..
  each([[\ifcstok @\relax Y\else N\fi]], [[\a\b]], [[\a\c]], [[{\a}\c]], [[{a}\c]]), "NYYY")
gives("ifhastok", each([[\ifhastok @\relax Y\else N\fi]], "y{xyz}", "a {xyz}", [[\relax{a\relax}]]), "YNY")
gives("ifhastoks", [[\def\x{x}\def\xyz{xyz}]] .. each([[\ifhastoks @\relax Y\else N\fi]],
  "{x} {xyz}", [[{\x} {xyz}]], [[\x {xyz}]], "{y} {xyz}", "{yz} {xyz}", [[{yz} {\xyz}]]), "YNYYYN")
gives("ifhasxtoks", [[\def\x{x}\def\xyz{\x yz}]] ..
  each([[\ifhasxtoks @\relax Y\else N\fi]], [[{\x} {xyz}]], [[{yz} {\xyz}]], [[{xy}\xyz]], "{zy}{xyz}"), "YYYN")
gives("ifempty", [[\def\a#1{}\def\b{b}]] ..
  each([[\ifempty @\relax Y\else N\fi]], [[\empty]], [[\a]], [[\b]], [[\relax]], "{}", "{x}"), "YNNNYN")
gives("ifprotected", [[\protected\def\a{}\def\b{}]] .. each([[\ifprotected @\relax Y\else N\fi]], [[\a]], [[\b]]), "YN")
gives("ifusercmd",
  each([[\ifusercmd @\relax Y\else N\fi]], [[\bye]], [[\hbox]], [[\maxdimen]], [[\nosuch]], [[\active]]), "YNYNY")
gives("ifmathstyle",
  [[\ifmathstyle D\else outside\fi$\scriptstyle\xdef\x{\ifmathstyle 0\or1\or2\or3\or4\fi}$\x]],
  "outside4")
gives("ifmathparameter", [[\Umathaxis\textstyle=0pt \Umathordopspacing\textstyle=0mu plus 1mu ]] ..
  each([[\ifmathparameter @\textstyle zero \or set \or unset \fi]], [[\Umathaxis]], [[\Umathordopspacing]]), "zero set")

local chain = [[\count0=@ \ifnum\count0<10 less \orelse\ifnum\count0=10 equal \orelse\unless\ifnum\count0=11 more
  \else eleven \fi]]
gives("orelse", each(chain, "1", "10", "11", "12") .. [[\the\currentiflevel]], "less equal eleven more 0")
gives("orelse in a skipped branch", [[\iffalse ]] .. each(chain, "1") .. [[\else A\fi\iftrue B\else ]] ..
  each(chain, "1") .. [[\fi]], "AB")
gives("orelse with cases", each([[\ifcase@ a\or b\orelse\ifcmpnum@ 3 c\or d\else e\fi]], "0", "1", "2", "3", "4"),
  "abcde")
gives("quitting a condition", [[\def\quit{\orelse\iffalse}\iffalse\orelse\iftrue equal \quit indeed\else more\fi]],
  "equal")

local variants = [[\def\one<#1>{(#1)}\def\two{}\def\temp{\@<\one\two}
  [\temp <one>] [\temp {two}] [\expandafter\temp\space <one>] [\expandafter\temp\space {two}] ]]
gives("futureexpand", each(variants, "futureexpand"), "[(one)] [two] [(one)] [ two]")
gives("futureexpandis", each(variants, "futureexpandis"), "[(one)] [two] [(one)] [two]")
gives("futureexpandisap", [[\def\one<#1>{(#1)}\futureexpandisap<\one\relax \par \par<x>]], "(x)")
gives("expandafterspaces", "[\\expandafterspaces 1 2] [\\expandafterspaces 3\n4]", "[12] [34]")
gives("expandafterpars", "\\edef\\x{[\\expandafterpars 5\n\n6]}\\meaning\\x", "macro:->[56]")
gives("ignorepars", "\\def\\par{P}one +\\ignorepars\n\n\\space two =\\ignorepars \\par three", "one +two =three")
gives("expandtoken", each([[\expandafter\let\expandafter\temp\expandtoken @ `X \meaning\temp/]], "11", "12", "9") ..
  [[a\expandtoken 9 `X b]], "the letter X/the character X/ignored character X/ab")
gives("expandcstoken", [[\let\a+\let\c$\edef\t{\a\expandcstoken\a\expandcstoken\c\expandcstoken\relax}\meaning\t]],
  [[macro:->\a +$\relax]])
gives("expand", [[\protected\def\p#1{<#1>}\edef\t{\p a\expand\p b}\meaning\t]], [[macro:->\p a<b>]])
gives("thewithoutunit", [[\dimen0=-12.5pt \thewithoutunit\dimen0 /\thewithoutunit-\maxdimen]], "-12.5/-16383.99998")
gives("futuredef", [[\def\special{[}\def\do{\ifx\next\special YES\else NOP\fi: }\futuredef\next\do [A]
  \futuredef\next\do (A) \futuredef\next\do {B}]], "YES: [A] NOP: (A) NOP: B")

gives("aftergrouped", [[{\aftergroup A\aftergrouped{one{1}}\aftergroup B\aftergrouped{two}test:}]], "test:Aone1Btwo")
gives("afterassigned", [[\afterassigned{no}\afterassigned{{\the\count0}!}\count0=123 ]], "123!")
gives("atendofgroup", [[\count0=1 \bgroup\count0=2 \atendofgroup\unskip \atendofgroup)\atendofgrouped{\the\count0}(a
  \egroup\begingroup\count0=3 \atendofgrouped{\the\count0 }b\endgroup]], "(a)2b3")
gives("beginlocalcontrol", [[\count0=100 \edef\whatever{a\beginlocalcontrol\advance\count0 10 b\endlocalcontrol
  \beginlocalcontrol c\endlocalcontrol d\advance\count0 10 }\the\count0\ \whatever\ \the\count0]], "bc110 ad 120")

-- The token library

typeset.run([[\countdef\scratchcounter=257 \dimendef\scratchdimen=257 \toksdef\scratchtoks=257
\def\MacroA{a} \let\MacroB\MacroA \frozen\protected\def\stop{} \chardef\percent=37
\csname newif\endcsname\ifone \csname newif\endcsname\iftwo]])
local function described(name)
  local command, chr = token.get_cmdchrcs(name)
  return { token.commands()[command], chr }
end
for name, wanted in pairs({
  scratchcounter = { "assign_int", 257 }, scratchdimen = { "assign_dimen", 257 }, scratchtoks = { "assign_toks", 257 },
  everypar = { "assign_toks", 1 }, percent = { "char_given", 37 }, pagegoal = { "set_page_dimen", 0 },
  pagetotal = { "set_page_dimen", 1 }, hangindent = { "assign_dimen", 17 }, dimdim = { "undefined_cs", 0 },
  relax = { "relax", 0 }, dimen = { "register", 2 }, MacroA = { "call", 0 },
}) do
  tap.is(described(name), wanted, "get_cmdchrcs of " .. name)
end
tap.is(token.create("MacroA").mode, token.create("MacroB").mode, "a copy shares its list")
tap.ok(select(3, token.get_cmdchrcs("MacroA")) ~= select(3, token.get_cmdchrcs("MacroB")), "and has its own number")
gives("switches", [[\meaning\ifone\ \meaning\onetrue\ \global\onetrue \meaning\ifone\ \meaning\iftwo]],
  [[\iffalse macro:->\let \ifone =\iftrue \iftrue \iffalse]])
tap.is({ described("ifone"), described("iftwo") }, { described("iftrue"), described("iffalse") }, "are aliases")

for name, wanted in pairs({
  relax = { 2, 0, 0x10FFFF, 0x110000 }, letter = { 2, 0, 0x10FFFF }, ["end"] = { 1, 0, 1 }, hskip = { 1, 0, 4 },
  scratchcounter = { 3, 0, 0xFFFF }, register_int = { 3, 0, 0xFFFF }, internal_attr = { 0 }, def = { 1, 0, 3 },
  internal_mu_glue = { 4, 0, 2 }, lua_call = { 5, 0, 0x1FFFFF }, data = { 6, 0, 0x1FFFFF }, MacroA = { 7 }, nosuch = {},
}) do
  tap.is({ token.get_range(name) }, wanted, "get_range of " .. name)
end

local function flags(name)
  local value = token.create(name)
  return { value.active, value.expandable, value.protected, value.frozen, value.user, value.csname }
end
tap.is(flags("stop"), { false, true, true, true, true, "stop" }, "the fields of a frozen macro")
tap.is(flags("hbox"), { false, false, false, false, false, "hbox" }, "the fields of a primitive")

tap.done()
