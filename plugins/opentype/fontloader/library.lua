-- The `fontloader` library. An open font is a userdata through which the fields of its table are read.
local native = ...
local fontloader = {}

local FONT_FIELDS = [[
  table_version fontname fullname familyname weight copyright filename version italicangle upos uwidth ascent descent
  uniqueid glyphcnt glyphmax glyphmin units_per_em lookups glyphs hasvmetrics onlybitmaps serifcheck isserif issans
  encodingchanged strokedfont use_typo_metrics weight_width_slope_only head_optimized_for_cleartype uni_interp map
  origname private xuid pfminfo names cidinfo subfonts comments fontlog cvt_names ttf_tables ttf_tab_saved texdata
  anchor_classes kerns vkerns gsub gpos features mm chosenname macstyle fondname design_size fontstyle_id
  fontstyle_name design_range_bottom design_range_top strokewidth mark_classes creationtime modificationtime
  os2_version sfd_version math validation_state horiz_base vert_base extrema_bound notdef_loc]]
local GLYPH_FIELDS = [[
  name unicode boundingbox vwidth width lsidebearing class kerns vkerns dependents lookups ligatures comment anchors
  altuni tex_height tex_depth is_extended_shape italic_correction top_accent vert_variants horiz_variants mathkern]]

-- The table of each handle, or false once it is closed.
local fonts = setmetatable({}, { __mode = "k" })

local function font_of(handle)
  if fonts[handle] == nil then
    error("a font from fontloader.open is expected", 3)
  end
  return fonts[handle]
end

local handle_methods = {
  __name = "fontloader.splinefont",
  __index = function(handle, key)
    return (font_of(handle) or error("the font has been closed", 2))[key]
  end,
}

local function copy(value)
  if type(value) ~= "table" then
    return value
  end
  local result = {}
  for key, item in pairs(value) do
    result[key] = copy(item)
  end
  return result
end

-- What `action` returns for the file's bytes; or nil and a message.
local function with_file(path, action)
  local bytes = native.read(path)
  if not bytes then
    return nil, ("font loading failed for %s (read error)\n"):format(path)
  end
  local is_sound, result, warnings = pcall(action, bytes, native.import("load"))
  if not is_sound then
    return nil, ("font loading failed for %s\n%s"):format(path, tostring(result):gsub("^.-%.lua:%d+: ", ""))
  end
  return result, warnings
end

local function summaries(bytes, load)
  local first, count = load.summary(bytes, 0)
  local list = { first }
  for index = 1, count - 1 do
    list[index + 1] = load.summary(bytes, index)
  end
  return list
end

--- The names and main measures of a font, or for a collection a list of them.
---@param path string
---@return table? info
---@return string? message
function fontloader.info(path)
  return with_file(path, function(bytes, load)
    local list = summaries(bytes, load)
    return bytes:find("^ttcf") and list or list[1]
  end)
end

local function find_face(bytes, load, name)
  for place, summary in ipairs(summaries(bytes, load)) do
    if summary.fontname == name or summary.fullname == name then
      return place - 1
    end
  end
  error(("the collection has no font named %s"):format(name), 0)
end

--- Reads a font. A Type 1 font gets the kerns and ligatures of an AFM file beside it.
---@param path string
---@param name string? which font of a collection
---@return userdata? font
---@return string[]|string? warnings or why there is no font
function fontloader.open(path, name)
  return with_file(path, function(bytes, load)
    local font, warnings = load.font(bytes, name and bytes:find("^ttcf") and find_face(bytes, load, name) or 0)
    local metrics = path:find("%.pf[ab]$") and native.read(path:sub(1, -4) .. "afm")
    if metrics then
      native.import("afm")(font, metrics)
    end
    local handle = native.handle(handle_methods)
    fonts[handle], font.origname = font, path
    return handle, warnings[1] and warnings
  end)
end

--- A new table with all that is known of the font; false once it is closed.
---@param handle userdata
---@return table|false
function fontloader.to_table(handle)
  return copy(font_of(handle))
end

---@param handle userdata
function fontloader.close(handle)
  font_of(handle)
  fonts[handle] = false
end

--- The keys that a font, a subfont or a glyph may have.
---@param object userdata|table
---@return string[]
function fontloader.fields(object)
  local keys = {}
  for key in (object.glyphs and FONT_FIELDS or GLYPH_FIELDS):gmatch("%S+") do
    keys[#keys + 1] = key
  end
  return keys
end

local function apply_file(font, path, module)
  local text = native.read(path)
  local complaints = text and native.import(module)(font, text) or { ("%s cannot be read."):format(path) }
  return complaints[1] and complaints
end

--- Adds the kerns and ligatures of an AFM file.
---@param handle userdata
---@param path string
---@return string[]? complaints
function fontloader.apply_afmfile(handle, path)
  return apply_file(font_of(handle) or error("the font has been closed", 2), path, "afm")
end

--- Adds the lookups of a feature file, or on any complaint none of them.
---@param handle userdata
---@param path string
---@return string[]? complaints
function fontloader.apply_featurefile(handle, path)
  return apply_file(font_of(handle) or error("the font has been closed", 2), path, "features")
end

return fontloader
