-- The finder answers as kpsewhich does, though it reads the file database through its own index.
local tap = require("tap")

kpse.set_program_name("lualatex")

local function kpsewhich(name, format)
  local pipe = assert(io.popen(("kpsewhich --progname=lualatex --format='%s' '%s'"):format(format, name)))
  local path = pipe:read("l")
  pipe:close()
  return path
end

for _, case in ipairs({
  { "article.cls", "tex" },
  { "plain", "tex" },
  { "base/article.cls", "tex" },
  { "language.dat.lua", "lua" },
  { "luaotfload-main", "lua" },
  { "cmr10", "tfm" },
  { "circle10", "tfm" }, -- an alias in texfonts.map
  { "cmr10.pfb", "type1 fonts" },
  { "lmroman10-regular", "opentype fonts" },
  { "pdftex", "map" },
  { "pdftex.map", "map" },
}) do
  local name, format = case[1], case[2]
  tap.is(kpse.find_file(name, format), kpsewhich(name, format) or "a file that kpsewhich finds", name)
end
tap.is(kpse.find_file("wrong/article.cls", "tex"), nil, "a folder in the name must match")
tap.is(kpse.find_file("no-such-file.sty", "tex"), nil, "a missing file")

-- Once the folder's time stamp has settled, the finder remembers what it found.
os.sleep(0.05)
local in_tree = kpse.find_file("article.cls", "tex")
tap.is(kpse.find_file("article.cls", "tex"), in_tree, "a second search")
assert(io.open("article.cls", "w")):close()
tap.is(kpse.find_file("article.cls", "tex"), "./article.cls", "a file made since hides the one in the tree")

-- It also knows what the folder holds, and so where not to look.
lfs.mkdir("Parts")
for _, name in ipairs({ "Mixed.STY", "Parts/one.tex", "chapter.tex", "chapters.lua", "été.tex" }) do
  assert(io.open(name, "w")):close()
end
os.sleep(0.05)
for name in ("mixed.sty Mixed.STY Parts/one Parts/ONE.tex parts/one chapter chapte été"):gmatch("[^ ]+") do
  tap.is(kpse.find_file(name, "tex"), kpsewhich(name, "tex"), name)
end
tap.is(kpse.find_file("chapters", "lua"), "./chapters.lua", "a Lua file")
tap.is(kpse.find_file("late", "tex"), nil, "a file that is not there yet")
assert(io.open("late.tex", "w")):close()
tap.is(kpse.find_file("late", "tex"), "./late.tex", "is found as soon as it is")
lfs.chdir("Parts")
tap.is(kpse.find_file("one", "tex"), "./one.tex", "and so are those of a new current folder")
tap.done()
