-- The bytecode cache, and the folder that packages keep their caches in. LuaTeX has neither.
local expect = require("expect")
local values = expect.values
if not expect.in_quoin then return print("ok 1 # SKIP LuaTeX has no such rules\n1..1") end

local folder = lfs.currentdir() .. "/cache"
local function run(script)
  return expect.run(("QUOIN_CACHE='%s' '%s' %s"):format(folder, expect.interpreter, script))
end
local function entries() return expect.run("ls cache/bytecode/*"):explode("\n+") end
local padding = ("-- a line that makes the source worth caching\n"):rep(100)

expect.write_file("a.lua", padding .. "error('first')")
values(run("a.lua"))("a.lua:101: first\n", 1)
values(#entries())(1)
local entry = entries()[1]
local inode = lfs.attributes(entry, "ino")
values(run("a.lua"))("a.lua:101: first\n", 1)
values(lfs.attributes(entry, "ino"))(inode)

local file = assert(io.open(entry, "rb"))
local sound = file:read("a")
file:close()
for _, damaged in ipairs({ "", sound:sub(1, -9), (sound:gsub("first", "wrong")) }) do
  expect.write_file(entry, damaged)
  values(run("a.lua"))("a.lua:101: first\n", 1)
  values(lfs.attributes(entry, "size"))(#sound)
end

expect.write_file("b.lua", padding .. "error('first')")
values(run("b.lua"))("b.lua:101: first\n", 1)

file = assert(io.open("cache/bytecode/old", "wb"))
file:seek("set", 200 << 20)
file:write("x")
file:close()
lfs.touch("cache/bytecode/old", 1, 1)
expect.write_file("a.lua", padding .. "error('other')")
values(run("a.lua"))("a.lua:101: other\n", 1)
values(lfs.isfile("cache/bytecode/old"), #entries())(false, 3)

expect.write_file("c.lua", "kpse.set_program_name('luatex') print(kpse.expand_var('$TEXMFCACHE:${TEXMFCACHE}x'))")
values(run("c.lua"))(("%s/texmf-var:%s/texmf-varx\n"):format(folder, folder), 0)

folder = "/dev/null/cache"
values(run("a.lua"))("a.lua:101: other\n", 1)

expect.done()
