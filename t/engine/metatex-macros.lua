-- Frozen macros, parameters and parsing. The results are those printed in chapters 7, 11 and 12 of Hans Hagen's
-- "Fun with LuaMetaTeX and ConTeXt", and in ConTeXt's manuals of LuaMetaTeX and of its primitives.
local tap, typeset = require("tap"), require("typeset")
local gives = typeset.gives

gives("a macro from before the switch", [[\gdef\early#1,#2;{(#1/#2)}\ifdefined\orelse Y\else N\fi]], "N")
typeset.run([[\input quoin-metatex \input quoin-metatex
\let\red\relax]])
gives("stops like any other", [[\early a\ignorearguments]], "(a/)")

gives("protecting and unprotecting", [[\def\crap{crap} \edef\morecrap{\crap} \meaning\morecrap
  \letprotected\crap \edef\morecrap{\crap} \meaning\morecrap
  \unletprotected\crap \edef\morecrap{\crap} \meaning\morecrap]], [[macro:->crap macro:->\crap macro:->crap]])
gives("freezing and thawing", [[\frozen\def\foo{foo}\iffrozen\foo Y\fi \unletfrozen\foo \iffrozen\foo\else N\fi
  \def\foo{bar}\letfrozen\foo \iffrozen\foo Y\fi\foo]], "YNYbar")
gives("marks obey grouping", [[\def\a{}\def\b{}{\letfrozen\a \global\letprotected\b}\iffrozen\a\else N\fi
  \ifprotected\b Y\fi \frozen\def\c{}{\unletfrozen\c \def\c{x}}\iffrozen\c Y\fi]], "NYY")
gives("prefixes combine", [[\frozen\protected\long\def\a{x}\meaning\a]], [[\frozen\protected\long macro:->x]])
gives("a copy is not frozen", [[\frozen\def\a{x}\let\b\a \ifx\a\b Y\fi \def\b{y}\b]], "Yy")

gives("an argument in a skipped branch", [[\def\foo#1{\iffalse#1\oof#1\oof#1\oof#1\oof#1\fi}\foo{!}%
  \def\oof{\else}\foo\oof ok]], "ok")
for _, case in ipairs({
  { "?1?0?3", "#1#0#3->#1#2#3 =>13" },
  { "?1#0?3", "#1#0#3->#1#2#3 =>13" },
  { "#1#2?3", "#1#2#3->#1#2#3 =>123" },
  { "?1#2?3", "#1#2#3->#1#2#3 =>123" },
  { "?1?2#3", "#1#2#3->#1#2#3 =>123" },
}) do
  gives("the parameters " .. case[1], [[\catcode`?=\catcode`# \def\foo ]] .. case[1] ..
    [[{?1?2?3} \meaning\foo\space=>\foo{1}{2}{3}]], "macro:" .. case[2])
end
gives("choosing with #0", [[\def\foo #1{\ifnum#1=1 \expandafter\fooone\else\expandafter\footwo\fi}
  \def\fooone#1#0{#1} \def\footwo#0#2{#2}
  \foo{1}{yes}{no} \foo{0}{yes}{no}]], "yes no")
gives("pickers", [[\def\firstoftwo#1#0{#1}\def\secondoftwo#0#2{#2}\def\secondoffour#0#2#0#0{#2}%
  \firstoftwo ab\secondoftwo cd\secondoffour efgh]], "adf")

gives("stopping early", [[\def\foo#1=#2,{(#1/#2)}%
  \foo 1=2,\ignorearguments \foo 1=2\ignorearguments \foo 1\ignorearguments \foo \ignorearguments]],
  "(1/2)(1/2)(1/)(/)")
gives("the same within a macro", [[\def\foo#1=#2,{(#1/#2)}%
  \def\x{\foo 1\ignorearguments \foo 1={2\ignorearguments},\foo a=b,}\x]], "(1/)(1/2)(a/b)")
gives("a parser of keys and values", [[
  \def\grabparameter#1=#2,%
    {\ifarguments\or\or
       \expandafter\def\csname\namespace#1\endcsname{#2}%
       \expandafter\grabnextparameter
     \fi}
  \def\grabnextparameter{\expandafterspaces\grabparameter}
  \def\grabparameters[#1]#2[#3]%
    {\def\namespace{#1}\expandafterspaces\grabparameter#3\ignorearguments\ignorearguments}
  \def\getvalue#1#2{\csname#1#2\endcsname}
  \grabparameters
    [foo]
    [key0=value0,
     key1=value1,
     key2=value2,
     key3=value3]
  \getvalue{foo}{key0} \getvalue{foo}{key2} \getvalue{foo}{key3}]], "value0 value2 value3")
gives("counting arguments", [[\def\M[#1][#2][#3]{\ifarguments zero\or one\or two\or three\fi(#1)}
  \M\ignorearguments\space \M[1]\ignorearguments\space \M[1][2]\ignorearguments\space \M[1][2][3]\ignorearguments]],
  "zero() one(1) two(1) three(1)")
gives("#- is not counted", [[\def\a#1#2#3{\the\lastarguments}\def\b#1#0#3{\the\lastarguments}%
  \def\c#1#-#2{\the\lastarguments}\def\d{\the\lastarguments}\a ABC\b ABC\c ABC\d\a A\ignorearguments]], "33201")
gives("a stop before a brace delimiter", [[\def\a#1#{(#1)}\a x{y}\a z\ignorearguments]], "(x)y(z)")
gives("more than nine with #-", [[\def\a#1#2#3#4#5#6#7#8#-#9#-{#1#9}\a abcdefghijk]], "aj")

for _, case in ipairs({
  { "[#1]", "#1", "[{123}]", "123" },
  { "[#0]", "#1", "[{123}]", "" },
  { "[#+]", "#1", "[{123}]", "{123}" },
  { "[#1#-#2]", "#1#2", "[123]", "13" },
  { "[#1#0#3]", "#1#3", "[123]", "13" },
}) do
  local parameters, body, call, result = table.unpack(case)
  gives("the parameters " .. parameters,
    ([[\def\foo%s{\detokenize{%s}}\meaning\foo\ : <\foo%s>]]):format(parameters, body, call),
    ([[macro:%s->\detokenize {%s} : <%s>]]):format(parameters, body, result))
end
typeset.run([[\def\TestA#1#2#3{{(#1)(#2)(#3)}} \def\TestB#1#0#3{(#1)(#2)(#3)}
  \def\TestC#1#+#3{(#1)(#2)(#3)} \def\TestD#1#-#2{(#1)(#2)}]])
gives("four meanings", [[\meaning\TestA\ \meaning\TestB\ \meaning\TestC\ \meaning\TestD]],
  "macro:#1#2#3->{(#1)(#2)(#3)} macro:#1#0#3->(#1)(#2)(#3) macro:#1#+#3->(#1)(#2)(#3) macro:#1#-#2->(#1)(#2)")
gives("four calls", [[\TestA1{\red 2}3 \TestB1{\red 2}3 \TestC1{\red 2}3 \TestD1{\red 2}3]],
  "(1)(2)(3) (1)()(3) (1)(2)(3) (1)(3)")
gives("#+ keeps braces without a delimiter", [[\def\a#+#+{\detokenize{#1/#2}}\a {x} y\def\b{\a{u{v}}{}}\b]],
  "{x}/y{u{v}}/{}")

gives("ignored delimiters", [[\expanded{\def\noexpand\foo
    \expandtoken 9 "2C % comma
    \expandtoken 9 "20 % space
    #1=#2]%
  }{(#1)(#2)}
  \foo,key=value] \foo, key=value] \foo key=value] ]], "(key)(value) (key)(value) (key)(value)")
gives("one after an argument", [[\expanded{\def\noexpand\a#1,\expandtoken 9 32 #2;}{(#1|#2)}\a x,y;\a x, y;]],
  "(x|y)(x|y)")

gives("a list within a list", [[\ifhasxtoks {cd} {abcdef}Y\fi \ifhasxtoks {,cd,} {,ab,cd,ef,}Y\fi]], "YY")
local sets = [[\ifcondition\setcontains{cd}{ab,cd,ef}YES \else NO \fi
  \ifcondition\setcontains{cd}{ab, cd, ef}YES \else NO \fi]]
gives("a set", [[\def\setcontains#1#2{\ifhasxtoks{,#1,}{,#2,}}]] .. sets, "YES NO")
gives("a set with spaces", [[\def\setcontains#1#2{\ifhasxtoks{,\expandtoken 9 "20 #1,}{,#2,}}]] .. sets, "YES YES")

tap.done()
