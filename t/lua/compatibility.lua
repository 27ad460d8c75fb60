-- What packages written for Lua 5.3 rely on.
local expect = require("expect")
local values = expect.values

values(_VERSION, unpack({ 1, 2 }))("Lua 5.3", 1, 2)
values(loadstring("return 7")(), package.loaders == package.searchers)(7, true)
values("1" + "2", "0x10" * 1, -"2", "7" // "2", "7" % "2")(3.0, 16.0, -2.0, 3.0, 1.0)
values("3" | 1, "1e1" & 2, ~"1", "1" << "4")(3, 2, -2, 16)
values(("a" * lpeg.P("b")):match("ab"))(3)
expect.error("attempt to perform arithmetic on a string value", function() return "a" + 1 end)
expect.error("attempt to perform arithmetic on a table value", function() return {} + "1" end)
expect.error("attempt to perform bitwise operation on a string value", function() return "a" | 1 end)
expect.error("number has no integer representation", function() return "1.5" | 1 end)

local ordered = { __lt = function(a, b) return a[1] < b[1] end }
values(setmetatable({ 1 }, ordered) <= setmetatable({ 2 }, ordered))(true)
values(ipairs(setmetatable({}, { __ipairs = function() return 7 end })))(7, nil, nil)
values(("%-+5s|%#d|% x|%05s|%%0s|%05d"):format("a", 1, 1, "a", 3))("a    |1|1|    a|%0s|00003")
values(utf8.codepoint("\xed\xa0\x80"), utf8.len("\xed\xa0\x80"), utf8.len("\xf4\x90\x80\x80"))(0xd800, 1, nil, 1)
values(getmetatable(io.stdout).write == io.stdout.write)(true)

values(math.pow(2, 3), math.ldexp(1, 3), math.log10(100), math.cosh(0), math.frexp(8))(8.0, 8.0, 2.0, 1.0, 0.5, 4)
math.randomseed(42)
values(math.random(), math.random(100))(0.32996420748532, 70)
expect.error("interval is empty", math.random, 0)

values(bit32.band(), bit32.bor(1, 4), bit32.bxor(5, 1), bit32.bnot(0))(0xffffffff, 5, 4, 0xffffffff)
values(bit32.lshift(1, 31), bit32.lshift(1, 32), bit32.rshift(-1, 28), bit32.rshift(1, -2))(1 << 31, 0, 15, 4)
values(bit32.arshift(1 << 31, 4), bit32.arshift(-1, 99), bit32.arshift(16, 2))(0xf8000000, 0xffffffff, 4)
values(bit32.lrotate(0x80000001, 1), bit32.rrotate(1, 1), bit32.btest(1, 2))(3, 1 << 31, false)
values(bit32.extract(0xabc, 4, 4), bit32.replace(0xabc, 0x1f, 4, 4))(0xb, 0xafc)
expect.error("trying to access non-existent bits", bit32.extract, 1, 30, 3)

package.preload.one = function() return 1 end
values(require("one"))(1)
expect.error("module 'no.pe' not found:\n\tno field package.preload['no.pe']\n\tno file '", require, "no.pe")
load("module('outer.inner', package.seeall) answer = tostring(42)")()
local inner = _G.outer.inner
values(inner.answer, inner._NAME, inner._PACKAGE, require("outer.inner") == inner)("42", "outer.inner", "outer.", true)

expect.done()
