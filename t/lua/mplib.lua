-- The mplib library: instances, hooks, figures and output.
local expect = require("expect")
local tap = require("tap")
local mp = require("mp")
local values = expect.values

local function figure_of(program, options)
  return mp.new(options):execute("beginfig(3) " .. program .. "; endfig;").fig[1]
end

do -- Instances are independent, and keep their state between chunks.
  local first, second = mp.new(), mp.new { math_mode = "double" }
  first:execute('x = 1/3; boolean b; b = true; string s; s = "hi"; path p; p = (0,0)--(3,3)--cycle;')
  second:execute("x = 1/3;")
  values(first:get_numeric("x"), second:get_number("x"))(21845 / 65536, 1 / 3)
  values(first:get_boolean("b"), first:get_string("s"))(true, "hi")
  values(first:get_path("p"))({ { 0.0, 0.0, 1.0, 1.0, 1.0, 1.0 }, { 3.0, 3.0, 2.0, 2.0, 2.0, 2.0 }, cycle = true })
  values(first:execute("beginfig(1) draw origin;").status, #first:execute("endfig;").fig)(0, 1)
  tap.ok(first:statistics().memory > 0 and first:statistics().hash > 400, "statistics")
  values(first:finish().status, first:execute("show 1;"), first:statistics(), first:finish())(0, nil, nil, nil)
  values(second:execute("show x;").term)(">> 0.33333333333333331\n")
end

do -- Figures and objects.
  local figure = figure_of('charwd := 2; draw (0,0)--(3,0) withcolor red; label("A", origin)')
  values(figure:charcode(), figure:filename(), figure:width(), figure:height())(3.0, "mpout.3", 2.0, 0.0)
  local line, label = table.unpack(figure:objects())
  values(table.concat(mplib.fields(line), " "))(
    "type path pen color linejoin miterlimit linecap dash prescript postscript")
  values(line.path[1].left_type, line.path[2].right_type, line.pen.type, line.linecap)(
    "endpoint", "endpoint", "elliptical", 1.0)
  values(label.text, label.font, ("%.4f %.4f"):format(label.dsize, label.width))("A", "cmr10", "9.9626 7.4720")
end

do -- Character sizes, of fonts that the instance has used.
  local instance = mp.new()
  instance:execute('show fontsize "cmr10";')
  values(("%.3f %.3f %.3f"):format(instance:char_width("cmr10", 65), instance:char_height("cmr10", 65),
    instance:char_depth("cmr10", 103)), instance:char_width("cmr12", 65))("750.013 683.343 194.447", 0.0)
end

do -- solve_path.
  local knots = { { x_coord = 10, y_coord = 0 }, { x_coord = 0, y_coord = 10 }, { x_coord = -10, y_coord = 0 },
    { x_coord = 0, y_coord = -10 } }
  values(mp.new():solve_path(knots, true), ("%.4f %.4f"):format(knots[1].right_x, knots[1].right_y))(
    true, "10.0000 5.5228")
  values(mp.new():solve_path({ { x_coord = 0 } }, false))(false, "Missing y coordinate")
end

do -- Hooks.
  local texts, instance = {}, nil
  instance = mp.new {
    extensions = 1,
    run_script = function(name) return tostring(instance:get_numeric(name) + 1) end,
    make_text = function(text, is_verbatim)
      texts[#texts + 1] = is_verbatim .. text
      return is_verbatim == 0 and "nullpicture" or ""
    end,
  }
  values(instance:execute('x = 2; show runscript "x";').term)(">> 3\n")
  instance:execute('verbatimtex a\nb etex; draw btex  c\nd etex; draw maketext "e";')
  values(texts)({ "1a\nb", "0c d", "0e" })
end

do -- An error names its line, and a fatal one ends only its own instance.
  expect.write_file("faulty.mp", "a = 1;\n\na = 2;\n")
  local instance = mp.new()
  local result = instance:execute("input faulty;")
  values(result.status, result.term:match("! [^\n]*"), result.term:match("\nl%.%d+"))(
    2, "! Inconsistent equation (off by 1).", "\nl.3")
  values(mp.new():execute("input absent;").status, instance:execute("show a;").term)(3, ">> 1\n")
end

local arch = figure_of("draw (0,0)..(10,10)..(20,0) dashed evenly withcolor red")
values(arch:postscript():match("%%%%Page: 1 1\n(.*)"))([[
 1 0 0 setrgbcolor 0 0.5 dtransform truncate idtransform setlinewidth pop
 [3 3 ] 0 setdash 1 setlinecap 1 setlinejoin 10 setmiterlimit
newpath 0 0 moveto
0 5.52284 4.47716 10 10 10 curveto
15.52284 10 20 5.52284 20 0 curveto stroke
showpage
%%EOF
]])

-- LuaTeX crashes on, or has no bound for, what follows.
if not expect.in_quoin then return tap.done() end

do
  local svg = figure_of('fill unitsquare scaled 5 withcolor red; draw "<&" infont "cmr10"'):svg()
  tap.like(svg, '<path d="M0 0L5 0L5 5L0 5L0 0Z" fill="rgb%(100%%,0%%,0%%%)"/>', "SVG path")
  tap.like(svg, ">&#60;&#38;</text>", "SVG text is escaped")
  tap.like(figure_of('draw "a)b" infont "cmr10"'):postscript(), "%(a\\%)b%) cmr10", "PostScript text is escaped")
end

do -- Fonts in PostScript that stands alone.
  local figure = figure_of('draw "A" infont "ptmro8r"')
  tap.like(figure:postscript(1), "\n /ptmro8r /NimbusRomNo9L%-Regu def\n", "a font's PostScript name")
  tap.like(figure:postscript(2), "/Encoding %[%s+/.notdef /dotaccent /fi .* %[1 0 0.167 1 0 0%]", "encoding and slant")
  tap.like(figure:postscript(3), "/FontName /NimbusRomNo9L%-Regu.*eexec%s+%x+\n.*cleartomark", "the font program")
end

for _, program in ipairs {
  "vardef r = r + 1 enddef; show r;", "def g = g g enddef; g;", "def h = begingroup h endgroup enddef; h;",
  'def s = scantokens "s;" enddef; s;', "def i = if i: fi enddef; i;", "def e = expandafter e e enddef; e;",
} do
  local result = mp.new():execute(program)
  tap.ok(result.status == 3 and result.term:find("^! MetaPost capacity exceeded"), program, result.term)
end

do -- Misuse from Lua.
  local instance
  instance = mp.new { extensions = 1, run_script = function()
    return select(2, pcall(instance.finish, instance)):find("own hooks") and "1"
  end }
  values(instance:execute('show runscript "a";').term, instance:get_path("absent"), instance:get_boolean("absent"))(
    ">> 1\n", nil, false)
  expect.error("math_mode must be", mplib.new, { math_mode = "binary" })
  expect.error("'find_file' must be a function", mplib.new, { find_file = 1 })
  local object = figure_of("draw (1,2)"):objects()[1]
  collectgarbage()
  values(object.path[1].y_coord)(2.0)
end

do -- graph.mp, whose numbers come from TeX.
  local instance = mp.new { extensions = 1, make_text = function(_, is_verbatim)
    return is_verbatim == 0 and '("1" infont "cmr10")' or ""
  end }
  local result = instance:execute([[input graph;
    beginfig(1) draw begingraph(100,50); gdraw (0,0)--(10,5); endgraph; endfig;]])
  local kinds = {}
  for _, object in ipairs(result.fig[1]:objects()) do kinds[object.type] = true end
  values(result.status, kinds.text, kinds.outline)(0, true, true)
end

do -- Memory comes back.
  local program = [[beginfig(1) z1 = whatever*dir 30 = whatever[left, (1,1)]; z2 = whatever*up;
    draw fullcircle dashed evenly; label(decimal 3, z1); draw unitsquare withpen pensquare; endfig;]]
  local instance, most = mp.new(), { 0, 0 }
  local kept = setmetatable({}, { __mode = "k" })
  for i = 1, 1000 do
    kept[instance:execute(program).fig[1]] = true
    local period = i <= 200 and 1 or 2
    most[period] = math.max(most[period], instance:statistics().memory)
  end
  values(most[2])(most[1])
  tap.ok(#expect.yields(pairs(kept)) < 400, "figures are collected without being asked")

  local function resident_pages()
    local file = assert(io.open("/proc/self/statm"))
    local _, pages = file:read("n", "n")
    file:close()
    return pages
  end
  local function pages_after(count)
    for _ = 1, count do
      local brief = mplib.new()
      brief:execute("for i = 1 step 1 until 500: x[i] = i; endfor shipout nullpicture;")
      brief:finish()
    end
    return resident_pages()
  end
  if lfs.isfile("/proc/self/statm") and not os.getenv("ASAN_OPTIONS") then
    local few = pages_after(10)
    tap.ok(pages_after(1000) - few < 500, "a thousand finished instances hold no more than ten")
  end
end

local streams = {}
mplib.new({ ini_version = true, find_file = function(name, _, kind)
  streams[name] = math.type(kind) and kind
  return name
end }):execute('write "a" to "first"; write "b" to "second"; string s; s = readfrom "absent";')
tap.is(streams, { first = 0, second = 1, absent = 0 }, "find_file is told a text file's stream number")

tap.done()
