-- Glyphs made at run time: their registry, and the MetaPost instance that draws them.
local helpers = ...
local geometry, pictures, type3 = helpers.part("geometry"), helpers.part("pictures"), helpers.part("type3")
local runtime = {}

local EM, LAST_CHARACTER = 1000, 0x10FFFF
local FIRST_ERROR_STATUS, FATAL_STATUS = 2, 3
local SEARCH_PATHS = { pfb = "type1 fonts", enc = "enc files", text = "tex" }

local categories = {}
local instance
local options = {} -- of the font whose glyph is being drawn

local function find_file(name, mode, kind)
  return mode == "w" and name or kpse.find_file(name, SEARCH_PATHS[kind] or kind)
end

local function run_script(code)
  local output = {}
  local environment = setmetatable({ mp = { print = function(text) output[#output + 1] = text end } }, { __index = _G })
  local chunk, fault = load(code, "=runscript", "t", environment)
  local succeeded, result = pcall(chunk or error, fault)
  if not succeeded then
    helpers.report("Lua code called from MetaPost failed: " .. tostring(result), "It gives MetaPost nothing.")
  end
  return table.concat(output) .. (succeeded and result and tostring(result) or "")
end

---Runs code in the instance that draws glyphs, and reports its errors.
---@param code string
---@param what string names the code in an error
---@return userdata[] figures
function runtime.execute(code, what)
  if not instance then
    instance = mplib.new({ math_mode = "double", extensions = 1, find_file = find_file, run_script = run_script,
      job_name = tex.jobname, random_seed = tex.randomseed })
    runtime.execute("input plain; input quoin-colorfont.mp; defaultcolormodel := 1;", "the set-up of glyphs")
  end
  local result = instance and instance:execute(code) or { status = 0 }
  if result.status >= FIRST_ERROR_STATUS then
    local log = result.log or result.term or ""
    local message, context = log:match("!%s([^\n]*)\n(.*)")
    -- An instance's status stays at its worst, so only the log tells of a new error.
    if message or result.status >= FATAL_STATUS then
      helpers.report(("MetaPost error in %s: %s"):format(what, (message or "it has stopped"):gsub("%.$", "")),
        (context or log):sub(1, 600):gsub("\n+", "\n"):match("^%s*(.*%S)") or "The code is skipped.")
    end
  end
  instance = result.status < FATAL_STATUS and instance or nil
  return result.fig or {}
end

local function check(condition, message)
  if not condition then
    error(message, 0)
  end
end

local function check_sizes(given)
  for _, key in ipairs({ "width", "height", "depth" }) do
    check(given[key] == nil or math.type(given[key]), ("a glyph's %s must be a number"):format(key))
  end
end

---@param given {name: string, units: number?, width: number?, height: number?, depth: number?, usecolor: boolean?}
function runtime.register_category(given)
  check(type(given.name) == "string" and given.name ~= "", "a category of glyphs needs a name")
  check(given.units == nil or math.type(given.units) and given.units > 0, "units must be a positive number")
  check_sizes(given)
  categories[given.name:lower()] = {
    name = given.name, units = given.units or 10, width = given.width, height = given.height, depth = given.depth,
    keeps_color = given.usecolor ~= false, glyphs = {}, sources = {},
  }
end

---@param given {category: string, unicode: integer, code: string, text: string?, width: number?}
function runtime.register_glyph(given)
  local category = categories[tostring(given.category):lower()]
  local code = math.type(given.unicode) and math.tointeger(given.unicode)
  check(category, ("there is no category of glyphs `%s'"):format(given.category))
  check(code and code >= 0 and code <= LAST_CHARACTER and code & ~0x7FF ~= 0xD800, "unicode must be a character's code")
  check(type(given.code) == "string", "a glyph needs MetaPost code")
  check(given.text == nil or type(given.text) == "string" and utf8.len(given.text), "a glyph's text must be UTF-8")
  check_sizes(given)
  category.glyphs[code] = {
    code = given.code, meaning = type3.meaning_of(given.text or utf8.char(code)),
    width = given.width or category.width, height = given.height or category.height,
    depth = given.depth or category.depth,
  }
  category.sources = {} -- fonts that exist keep their glyphs
end

---@param key string
---@return string?
function runtime.option(key)
  return options[key:lower()]
end

local function make_picture(category, code, glyph, given)
  local what = ("glyph U+%04X of `%s'"):format(code, category.name)
  options = given
  local figure = runtime.execute(("beginfig(0);\n%s\n;endfig;"):format(glyph.code), what)[1]
  options = {}
  if not figure then
    return { shapes = {}, box = { 0, 0, 0, 0 } }
  end
  local shapes, fault = pictures.shapes_of(figure, category.keeps_color)
  if fault then
    helpers.report(("MetaPost error in %s: %s"):format(what, fault), "That part of the glyph is left out.")
  end
  return { shapes = shapes, box = shapes[1] and figure:boundingbox() or { 0, 0, 0, 0 } }
end

local function new_source(category, given)
  local source, glyphs, made = { codes = {} }, {}, {}
  local spread = tonumber(given.spread) or 0
  for code, glyph in pairs(category.glyphs) do
    glyphs[code], source.codes[#source.codes + 1] = glyph, code
  end
  table.sort(source.codes) -- random numbers must be drawn in the same order in every run

  local function picture_of(code)
    made[code] = made[code] or make_picture(category, code, glyphs[code], given)
    return made[code]
  end

  -- In ems. Only a glyph whose size was not given has to be drawn for this.
  function source.measure(code)
    local glyph, units = glyphs[code], category.units
    local box = not (glyph.width and glyph.height) and picture_of(code).box
    return (glyph.width or box[3]) / units + spread, (glyph.height or box[4]) / units,
      (glyph.depth or box and math.max(-box[2], 0) or 0) / units, glyph.meaning
  end

  function source.draw(code, drawing)
    local scale = EM / category.units
    local matrix = { scale, 0, 0, scale, spread * EM / 2, 0 }
    drawing:add(geometry.numbers(matrix), "cm")
    drawing:draw_shapes(picture_of(code).shapes)
    drawing.box = drawing.box and geometry.bounds(geometry.transform({ { drawing.box } }, matrix))
    return source.measure(code) * EM
  end

  return source
end

-- Left to itself, the engine would read the VF file over the new glyphs.
local function resolve_virtual_font(text_font)
  local virtual = text_font.type == "unknown" and kpse.find_file(text_font.name, "vf")
    and font.read_vf(text_font.name, text_font.size)
  if virtual then
    text_font.type, text_font.fonts = "virtual", virtual.fonts
    for code, character in pairs(text_font.characters) do
      character.commands = virtual.characters[code] and virtual.characters[code].commands
    end
  end
end

---Adds a category's glyphs to the font table.
---@param text_font table
---@param request string "NAME", or "category=NAME,KEY=VALUE,..."
function runtime.apply(text_font, request)
  local given = {}
  for item in request:gmatch("[^,{}]+") do
    local key, value = item:match("^%s*([^=]-)%s*=%s*(.-)%s*$")
    given[key and key:lower() or "category"] = value or item:match("^%s*(.-)%s*$")
  end
  local category = categories[(given.category or ""):lower()]
  if not category then
    return helpers.report(("There is no category of glyphs `%s'"):format(given.category or ""),
      "Register its glyphs before the font is defined. The font stays as it is.")
  end
  category.sources[request] = category.sources[request] or new_source(category, given)
  local source, size = category.sources[request], text_font.size
  resolve_virtual_font(text_font)
  local redirect = type3.redirector(text_font, source)
  for _, code in ipairs(source.codes) do
    local width, height, depth, meaning = source.measure(code)
    text_font.characters[code] =
      { width = width * size, height = height * size, depth = depth * size, unicode = code, tounicode = meaning }
    redirect(code, code)
  end
end

return runtime
