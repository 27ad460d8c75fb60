-- Calls the Lua libraries at random: any function or field, with any values, also from inside callbacks and
-- between pieces of TeX. random-calls.tex drives it. With TRACE_CALLS set, each step is printed first.
local random_calls = {}
local tracing = os.getenv("TRACE_CALLS")

---Returns a number from 1 to its argument.
local choose = math.random
local steps_left = 0

local function pick(choices)
  return choices[choose(#choices)]
end

local function words(text)
  local found = {}
  for word in text:gmatch("%S+") do
    found[#found + 1] = word
  end
  return found
end

local function sorted_keys(map)
  local keys = {}
  for key in pairs(map) do
    keys[#keys + 1] = type(key) == "string" and key or nil
  end
  table.sort(keys)
  return keys
end

-- These wait, end the run, or take as long as a number says, as they are meant to.
local LEFT_OUT = {}
for _, name in ipairs(words([[string.rep lua.newtable tex.finish tex.run tex.initialize texio.closeinput
    kpse.lookup kpse.expand_path kpse.new kpse.set_program_name kpse.init_prog node.usedlist node.direct.usedlist
    status.setexitcode]])) do
  LEFT_OUT[name] = true
end

local functions = {}
for _, name in ipairs(words([[node node node.direct node.direct node.direct tex tex token font vf lang pdf img
    callback lua texio status string unicode.utf8 unicode.grapheme fio sio md5 sha2 zlib bit32 kpse pdfe]])) do
  local library = load("return " .. name)()
  local list = {}
  for _, key in ipairs(sorted_keys(library)) do
    if type(library[key]) == "function" and not LEFT_OUT[name .. "." .. key] then
      list[#list + 1] = { name .. "." .. key, library[key] }
    end
  end
  functions[#functions + 1] = #list > 0 and list or nil
end

local NUMBERS = { 0, 0, 1, 1, 2, 3, 4, 5, 7, 12, 29, 65, 97, 102, 255, 256, 65535, 65536, 655360, -1, -2, -655360,
  0x10FFFF, 0x110000, 0x3FFFFFFF, 0x7FFFFFFF, -0x80000000, 1 << 32, math.maxinteger, math.mininteger,
  0.5, 1e300, 0 / 0 }
local TEXTS = words([[a cmr10 cmex10 relax par tenrm global exactly additional TLT TRT +RTT text display quad 1pt 1fil
  raw stream page direct char font rule push pop right down special node slot image lua scale pdf real virtual
  subset opentype type3 hy-phen a1b %s ( [^ \255 example-image.png example-image.pdf lmroman10-regular.otf]])
TEXTS[#TEXTS + 1] = ""
local KEYS = words([[name characters parameters fonts commands width height depth italic size designsize kerns
  ligatures next extensible vert_variants horiz_variants glyph extender start end advance mathkern top_right
  MathConstants type format filename encodingbytes index tounicode char id top bot mid rep stretch shrink step
  expansion_factor left_protruding embedding attr bbox page stream transform head tail mode prevdepth prevgraf
  mlist dirs page_head contrib_head hold_head page_ins_head best_page_break split_discards_head hsize parshape
  pardir looseness string file objcompression immediate tok cmdname csname slant extend cache]])
local TYPES = words([[glyph glyph glue kern penalty disc hlist vlist rule whatsit math dir local_par ins adjust mark
  boundary noad radical fraction accent fence style choice math_char sub_box sub_mlist delim unset glue_spec
  attribute attribute_list temp margin_kern]])
local CALLBACKS = sorted_keys(callback.list())
local TEX_TABLES = { tex.box, tex.count, tex.skip, tex.toks, tex.attribute, tex.catcode, tex.mathcode, tex.delcode,
  tex.lccode, tex.lists, tex.nest, font.fonts, lua.bytecode }
local PIECES = {
  "office ", "hyphenation ", "\\par ", "\\hbox{", "\\vbox{", "}", "}", "$", "$$", "x^2_i", "{a\\over b}", "\\left(",
  "\\right)", "\\sqrt x", "\\hat a", "\\box0 ", "\\copy0 ", "\\unhbox0 ", "\\unvcopy1 ", "\\setbox0\\lastbox ",
  "\\setbox0\\hbox{fi\\-x}", "\\setbox1\\vbox{a\\par b}", "\\vsplit1 to1pt ", "\\showbox0 ", "\\showlists ",
  "\\unskip ", "\\shipout\\copy0 ", "\\shipout\\copy1 ", "\\eject ", "\\halign{#&#\\cr a&\\misuse\\cr}",
  "\\insert254{a}", "\\mark{a}", "\\discretionary{a}{\\misuse}{c}", "\\latelua{misuse()}",
  "\\leaders\\copy0\\hfil ", "\\vadjust{a}", "\\font\\f=cmr9 \\f ", "\\textfont1\\font ", "\\write9{\\misuse}",
  "\\edef\\a{\\misuse}", "\\adjustspacing2 \\protrudechars2 ",
}

local results, nodes = {}, {}

local function keep(list, value)
  list[#list < 24 and #list + 1 or choose(24)] = value
end

local function remember(ok, ...)
  for i = 1, ok and math.min(select("#", ...), 4) or 0 do
    local value = select(i, ...)
    if type(value) == "userdata" and node.is_node(value) then
      keep(nodes, value)
    elseif value and not (type(value) == "string" and #value > 1000) then
      keep(results, value)
    end
  end
end

local function any_node()
  if #nodes == 0 or choose(6) == 1 then
    remember(pcall(node.new, pick(TYPES), choose(3) == 1 and choose(33) - 1 or 0))
  end
  return nodes[choose(#nodes + 1)] or nodes[1]
end

local function any_handle()
  return select(2, pcall(node.direct.todirect, any_node()))
end

local function any_key(target)
  local ok, fields = pcall(function() return node.fields(target.id, target.subtype) end)
  return ok and fields[choose(#fields + 2) - 2] or pick(choose(4) == 1 and NUMBERS or KEYS)
end

local any_value, step

local function any_table(depth)
  local made = {}
  for i = 1, depth < 4 and choose(5) - 1 or 0 do
    made[choose(3) == 1 and i or any_key()] = choose(3) == 1 and any_table(depth + 1) or any_value(depth + 1)
  end
  return made
end

local function any_function(...)
  for _ = 2, choose(3) do
    remember(true, ...)
    step()
  end
  local way = choose(8)
  if way == 1 then
    error(any_value(0))
  elseif way <= 3 then
    return any_value(0), any_value(0)
  end
  return way == 4 or ...
end

local MAKERS = {
  any_node, any_node, any_handle, any_handle, any_table,
  function() return pick(NUMBERS) end,
  function() return pick(NUMBERS) end,
  function() return choose(4) - 1 end,
  function() return pick(TEXTS) end,
  function() return any_key(any_node()) end,
  function() return results[choose(#results + 1)] end,
  function() return results[#results] end,
  function() return pick({ true, false, any_function, io.stdin, token.create("relax"), token.create(65) }) end,
}

function any_value(depth)
  return (pick(MAKERS)(depth))
end

local function attempt(name, action, ...)
  if tracing then
    local shown = table.pack(...)
    for i = 1, shown.n do
      shown[i] = select(2, pcall(tostring, shown[i]))
    end
    io.stderr:write(name, "(", table.concat(shown, ", "), ")\n")
  end
  remember(pcall(action, ...))
end

local function any_arguments(count)
  if count > 0 then
    return any_value(0), any_arguments(count - 1)
  end
end

local function get(target, key) return target[key] end
local function set(target, key, value) target[key] = value end

local function call_function()
  local name, called = table.unpack(pick(pick(functions)))
  local fitting = name:find("^node%.direct") and any_handle or name:find("^node") and any_node
  if fitting and choose(4) > 1 then
    attempt(name, called, fitting(), choose(2) == 1 and fitting() or any_value(0), any_arguments(choose(4) - 1))
  else
    attempt(name, called, any_arguments(choose(6) - 1))
  end
end

local function use_field()
  local target = pick({ any_node, any_node, function() return results[choose(#results + 1)] end,
    function() return pick(TEX_TABLES) end, function() return pick({ tex, tex.nest.top }) end })()
  local key = choose(4) == 1 and choose(3) - 1 or any_key(target)
  if choose(3) == 1 then
    attempt("get", get, target, key)
  else
    attempt("set", set, target, key, choose(3) == 1 and any_node() or any_value(0))
  end
end

local function call_metamethod()
  local target = choose(3) == 1 and any_node() or results[choose(#results + 1)]
  local events = getmetatable(target)
  local names = type(events) == "table" and type(target) ~= "string" and sorted_keys(events) or {}
  local name = names[choose(#names + 1)]
  if name then
    attempt(name, events[name], choose(3) > 1 and target or any_value(0), any_arguments(2))
  elseif type(target) == "function" then
    attempt("result", target, any_arguments(2))
  end
end

local function define_font()
  local data = font.read_tfm(pick({ "cmr10", "cmex10", "cmmi10" }), 655360)
  for _ = 1, choose(4) do
    local glyph = data.characters[pick({ 0, 97, 102, 105, 111, 120 })]
    local command = { pick(TEXTS), any_arguments(2) }
    pick({ data, data.parameters, glyph, glyph })[any_key()] = choose(3) == 1 and { command } or any_value(0)
  end
  font.current(font.define(data))
end

-- A finalizer runs in the middle of whichever function next allocates.
local function leave_finalizer()
  collectgarbage("generational", 1, 100)
  collectgarbage("restart")
  setmetatable({}, { __gc = function() step() step() end })
end

local ACTIONS = {
  call_function, call_function, call_function, call_function, use_field, use_field, call_metamethod,
  function() attempt("define a font", define_font) end,
  function() attempt("callback.register", callback.register, pick(CALLBACKS), any_function) end,
  function() return tex.nest.ptr > 0 and attempt("node.write", node.write, any_node()) end,
  function() attempt("tex.sprint", tex.sprint, pick(PIECES)) end,
  function() attempt("tex.sprint", tex.sprint, pick(PIECES), pick(PIECES)) end,
  function() attempt("tex.runtoks", tex.runtoks, function() tex.sprint("\\setbox2\\hbox{a\\misuse}") end) end,
  function() coroutine.wrap(step)() end,
  function() return choose(8) == 1 and leave_finalizer() end,
  function() remember(pcall(function() return tex.nest.top.tail, tex.box[0], tex.box[0].head end)) end,
}

-- Some actions soon end the job with a fatal error, so each run does without about half of them.
local function thin_out(choices)
  for i = #choices, 1, -1 do
    if #choices > 1 and choose(2) == 1 then
      table.remove(choices, i)
    end
  end
end

local function start(steps)
  thin_out(ACTIONS)
  thin_out(functions)
  thin_out(PIECES)
  steps_left = steps
end

function step()
  if steps_left > 0 then
    steps_left = steps_left - 1
    pcall(pick(ACTIONS))
  end
end

---One step, for TeX to call.
random_calls.step = step

---@return boolean
function random_calls.is_done()
  return steps_left <= 0
end

---Takes `steps` steps that follow from the seed.
function random_calls.seed(seed, steps)
  math.randomseed(seed)
  start(steps)
end

---Takes its choices from the bytes of a file, until they run out.
function random_calls.follow(path)
  local bytes, at = assert(io.open(path, "rb")):read("a"), 0
  function choose(count)
    at = at + 1
    steps_left = at < #bytes and steps_left or 0
    return (bytes:byte(at) or at) % count + 1
  end
  start(#bytes)
end

return random_calls
