-- The `colorfont` library, and its two font features for luaotfload. The other files load when they are needed.
-- luacheck: read globals fonts luatexbase
local helpers = ...
local colorfont = {}

local SVG_GLYPH_SIZE = 100
local palettes, layer_palettes = {}, {}

-- Bad arguments are TeX errors, after which the document goes on.
local function guarded(name, action, ...)
  local succeeded, fault = pcall(action, ...)
  if not succeeded then
    helpers.report(("%s: %s"):format(name, fault), "The command is dropped.")
  end
end

local function define_palette(name, entries)
  local palette = {}
  for index, entry in ipairs(entries) do
    local word = tostring(entry):match("^%s*(.-)%s*$")
    palette[index] = word ~= "keep" and
      (word == "text" and {} or helpers.part("colors").parse(word) or error(("`%s' is no colour"):format(word), 0))
  end
  palettes[name:lower()] = #palette > 0 and palette or error("it has no colours", 0)
  layer_palettes[name:lower()] = { by_layer = palette }
end

---@param name string
---@param entries string[]|string CSS colours, "text" or "keep", in an array or with commas between them
function colorfont.definepalette(name, entries)
  if type(entries) == "string" then
    local list = entries:gsub("%b()", function(arguments) return (arguments:gsub(",", " ")) end)
    entries = {}
    for entry in list:gmatch("%s*([^,%s][^,]*)") do
      entries[#entries + 1] = entry
    end
  end
  guarded("Palette " .. name, define_palette, name, entries)
end

---@param given {name: string, units: number?, width: number?, height: number?, depth: number?, usecolor: boolean?}
function colorfont.registerglyphs(given)
  guarded("registerglyphs", helpers.part("runtime").register_category, given)
end

---@param given {category: string, unicode: integer, code: string, text: string?, width: number?}
function colorfont.registerglyph(given)
  guarded("registerglyph", helpers.part("runtime").register_glyph, given)
end

---Runs MetaPost code in the instance that draws glyphs.
---@param code string
function colorfont.metapost(code)
  helpers.part("runtime").execute(code, "the code for glyphs")
end

---A parameter of the font whose glyph is being drawn.
---@param key string
---@return string?
function colorfont.option(key)
  return helpers.part("runtime").option(key)
end

---A feature for luaotfload, which may name glyphs that a font has yet to be given.
---@param name string
---@param kind "substitution"|"ligature"|"multiple"
---@param data table as for fonts.handlers.otf.addfeature
function colorfont.addfeature(name, kind, data)
  fonts.handlers.otf.addfeature({ name = name, type = kind, nocheck = true, prepend = true, data = data })
end

-- SVG

local function picture_text(what, shapes, fault)
  if fault then
    helpers.report(("%s: %s"):format(what, fault), shapes and "The rest is drawn." or "The picture is empty.")
  end
  return helpers.part("pictures").text_of(shapes or {})
end

---@param name string of a file
---@return string # a picture expression, for MetaPost with quoin-colorfont.mp
function colorfont.svgpicture(name)
  local svg, document = helpers.part("svg"), nil
  local text, fault = helpers.read_file(name)
  if text then
    document, fault = svg.parse(text)
  end
  if not document then
    return picture_text("SVG file " .. name, nil, fault)
  end
  return picture_text("SVG file " .. name, svg.picture(document))
end

---@param name string of a font file
---@param character integer|string
---@return string # a picture expression, in which an em is 100bp
function colorfont.svgglyph(name, character)
  local faces, what = helpers.part("faces"), ("SVG glyph %s of %s"):format(character, name)
  local code = type(character) == "string" and utf8.len(character) == 1 and utf8.codepoint(character)
    or math.type(character) and math.tointeger(character)
  local path = kpse.find_file(name, "opentype fonts") or kpse.find_file(name, "truetype fonts") or name
  local face, fault = faces.open(path, 0)
  local glyph = face and code and face.file:glyph_of(code)
  if not glyph then
    return picture_text(what, nil, fault or "the font has no such character")
  end
  return picture_text(what, faces.svg_shapes(face, glyph, SVG_GLYPH_SIZE, faces.palette(face, 0)))
end

---For quoin-colorfont.mp: any text as a string expression.
---@param text string
---@return string
function colorfont.quote(text)
  return '("' .. text:gsub('[%c"]', function(byte) return ('"&char%d&"'):format(byte:byte()) end) .. '")'
end

-- The features

local function palette_choice(value)
  local name = tostring(value):lower()
  local choice = value == true and 0 or math.tointeger(tonumber(value)) or palettes[name]
    or layer_palettes[name:match("^{?layers=([^}]*)")]
  if not choice or math.type(choice) and choice < 0 then
    helpers.report(("There is no palette `%s'"):format(value), "The font's first palette is used.")
    return 0
  end
  return choice
end

local is_finishing

-- luaotfload keeps no features for a font from a TFM file.
local function features_of(text_font, request)
  local features = type(text_font.specification) == "table" and text_font.specification.features
  if not features then
    return nil, tostring(request):match("[:;]%s*metapost=([^;]+)")
  end
  local raw, normal = features.raw or {}, features.normal or {}
  return raw.colorfont or normal.colorfont, raw.metapost or normal.metapost
end

local function patch_font(text_font, request, id)
  if type(text_font) ~= "table" then
    return
  end
  local palette, glyphs = features_of(text_font, request)
  if not (palette or glyphs) then
    return
  elseif tex.outputmode <= 0 or text_font.hb then
    return helpers.report("colorfont needs PDF output, and luaotfload's node or base mode", "The font stays as it is.")
  end
  if not is_finishing then
    is_finishing = true
    luatexbase.add_to_callback("finish_pdffile", helpers.part("type3").finish, "colorfont")
  end
  if palette then
    helpers.part("faces").apply(text_font, id or font.nextid(), palette_choice(palette))
  end
  if glyphs then
    helpers.part("runtime").apply(text_font, tostring(glyphs))
  end
end

---Gives luaotfload the features `colorfont` and `metapost`. The package calls it.
function colorfont.install()
  luatexbase.add_to_callback("luaotfload.patch_font", patch_font, "colorfont")
  luatexbase.add_to_callback("luaotfload.patch_font_unsafe", patch_font, "colorfont")
end

return colorfont
