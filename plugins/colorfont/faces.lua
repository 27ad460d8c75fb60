-- OpenType colour fonts: which glyphs have layers, an SVG document or a PNG image, and how each is drawn.
-- luacheck: read globals luatexbase
local helpers = ...
local canvas, colors, type3 = helpers.part("canvas"), helpers.part("colors"), helpers.part("type3")
local faces = {}

local EM, TEXT_COLOR_ENTRY = 1000, 0xFFFF
local PLAIN_HELP = "The font's outlines are used in place of what cannot be drawn in colour."

local function complain(face, fault)
  helpers.report(("Colour font %s: %s"):format(face.name, fault), PLAIN_HELP)
end

-- HarfBuzz takes a damaged table for an absent one.
local function check_tables(face)
  local function has(tag)
    return face.file:table_start(tag, 0) ~= nil
  end
  face.has_outlines = has("glyf") or has("CFF ") or has("CFF2")
  face.has_layers, face.has_svg, face.has_png = face.file:usable_kinds()
  if face.file:table_start("COLR", 4) == "\0\1\0\0" then
    face.fault = not face.has_svg and not face.has_png and "its COLR table is of version 1, which is not supported"
  elseif has("COLR") and not face.has_layers then
    face.fault = "its COLR table is damaged"
  elseif face.has_layers and face.palette_count == 0 then
    face.has_layers, face.fault = false, "its CPAL table is damaged or missing"
  elseif has("SVG ") and not face.has_svg then
    face.fault = "its SVG table is damaged"
  elseif (has("sbix") or has("CBDT")) and not face.has_png then
    face.fault = ("its %s table is damaged"):format(has("sbix") and "sbix" or "CBLC or CBDT")
  end
end

local opened = {}

---@param path string
---@param index integer within a collection, from 0
---@return table? face
---@return string? fault
function faces.open(path, index)
  local key = index .. path
  if not opened[key] then
    local file, fault = helpers.open_face(path, index)
    if not file then
      return nil, fault
    end
    local face = { file = file, name = path:match("[^/]*$"), outlines = {}, images = {}, documents = {}, sources = {} }
    face.units, face.glyph_count, face.palette_count, face.ascender, face.descender = file:describe()
    face.entry_count, face.kinds = #file:palette(0), {}
    check_tables(face)
    opened[key] = face
  end
  return opened[key]
end

local function layers_are_sound(face, layers)
  for at = 1, #layers, 2 do
    local entry = layers[at + 1]
    if layers[at] >= face.glyph_count or entry >= face.entry_count and entry ~= TEXT_COLOR_ENTRY then
      return false
    end
  end
  return layers[1] ~= nil
end

local function kind_of(face, glyph)
  if face.kinds[glyph] == nil then
    local layers = face.has_layers and face.file:layers(glyph)
    if layers and not layers_are_sound(face, layers) then
      layers, face.fault = nil, "the COLR table names a layer or a colour that is missing, in some glyphs"
    end
    face.kinds[glyph] = layers and "layers" or face.has_svg and face.file:svg(glyph, 0) and "svg"
      or face.has_png and face.file:png(glyph, 0) and "png" or false
  end
  return face.kinds[glyph]
end

local function draw_outline(face, glyph, paint, drawing)
  if face.outlines[glyph] == nil then
    face.outlines[glyph] = canvas.write_outline(face.file:outline(glyph), EM / face.units) or false
  end
  if face.outlines[glyph] then
    drawing:draw_outline(face.outlines[glyph], paint)
  end
end

---@param face table
---@param number integer from 0
---@return colorfont.paint[]
function faces.palette(face, number)
  local palette = face.file:palette(number)
  for index, packed in ipairs(palette) do
    palette[index] = colors.unpack(packed)
  end
  return palette
end

---@param face table
---@param glyph integer
---@param size number of an em
---@param palette colorfont.paint[]
---@return colorfont.shape[]? shapes
---@return string? fault
function faces.svg_shapes(face, glyph, size, palette)
  local svg, text = helpers.part("svg"), face.file:svg(glyph)
  if not text then
    return nil, "it has no SVG document"
  end
  face.documents[text] = face.documents[text] or table.pack(svg.parse(text))
  local document, fault = table.unpack(face.documents[text], 1, 2)
  if not document then
    return nil, "its SVG document is damaged: " .. fault
  end
  return svg.glyph(document, glyph, face.units, size, palette)
end

-- Each returns a fault if there is one.
local painters = {}

function painters.layers(face, glyph, palette, drawing)
  local layers = face.file:layers(glyph)
  for at = 1, #layers, 2 do
    local own = palette.by_layer and palette.by_layer[math.min((at + 1) // 2, #palette.by_layer)]
    draw_outline(face, layers[at], own or palette[layers[at + 1] + 1] or {}, drawing)
  end
end

function painters.svg(face, glyph, palette, drawing)
  local shapes, fault = faces.svg_shapes(face, glyph, EM, palette)
  drawing:draw_shapes(shapes or {})
  return fault
end

function painters.png(face, glyph, _, drawing)
  if not face.images[glyph] then
    local pixels, fault = helpers.decode_png(face.file:png(glyph))
    if not pixels then
      return fault
    end
    face.images[glyph] = canvas.write_image(pixels)
  end
  local box = { face.file:bounds(glyph) }
  for side, place in ipairs(box) do
    box[side] = place * EM / face.units
  end
  drawing:draw_image(face.images[glyph], box)
end

local function new_source(face, palette)
  return {
    draw = function(glyph, drawing)
      local fault = painters[kind_of(face, glyph)](face, glyph, palette, drawing)
      if fault then
        complain(face, ("glyph %d: %s"):format(glyph, fault))
      end
      if fault and not drawing.box then
        draw_outline(face, glyph, {}, drawing)
      end
      return face.file:advance(glyph) * EM / face.units
    end,
  }
end

-- `choice` is the number of one of the font's palettes, or a user's list, whose last colour serves for the rest.
-- A list under `by_layer` goes by the order of a glyph's layers instead of by their entries.
local function chosen_palette(face, choice)
  if type(choice) == "table" then
    local palette = faces.palette(face, 0)
    palette.by_layer = choice.by_layer
    for index = 1, choice[1] ~= nil and math.max(#palette, #choice) or 0 do
      palette[index] = choice[math.min(index, #choice)] or palette[index]
    end
    return palette
  elseif choice >= math.max(face.palette_count, 1) then
    helpers.report(("Colour font %s has no palette %d"):format(face.name, choice),
      ("It has %d, which are numbered from 0. The first is used."):format(face.palette_count))
    choice = 0
  end
  return faces.palette(face, choice)
end

local characters_of = {} -- of each colour font, by its number

local function typed_text(glyph)
  local parts = {}
  for part in node.traverse_id(glyph.id, glyph.components) do
    parts[#parts + 1] = part.components and typed_text(part) or utf8.char(part.char)
  end
  return table.concat(parts)
end

---Emoji fonts reach one ligature by several sequences, some of them backwards, and luaotfload picks any of them as
---its meaning. This takes what was typed instead.
local function note_ligatures(head)
  for glyph, code, id in node.traverse_glyph(head) do
    local character = characters_of[id] and glyph.components and characters_of[id][code]
    if character and character.commands and type(character.unicode) == "table" then
      character.tounicode = type3.meaning_of(typed_text(glyph))
    end
  end
  return true
end

---Has the font table's colour glyphs drawn as such.
---@param text_font table
---@param id integer the number that it will have
---@param choice integer|table
function faces.apply(text_font, id, choice)
  local path = text_font.filename or ""
  local face, fault = faces.open(path, math.max((tonumber(text_font.subfont) or 1) - 1, 0))
  if not face then
    return complain({ name = text_font.name }, fault)
  end
  if not next(characters_of) then
    luatexbase.add_to_callback("post_shaping_filter", note_ligatures, "colorfont")
  end
  characters_of[id] = text_font.characters
  face.sources[choice] = face.sources[choice] or new_source(face, chosen_palette(face, choice))
  local redirect, scale = type3.redirector(text_font, face.sources[choice]), text_font.size / face.units
  for code, character in pairs(text_font.characters) do
    if character.index and kind_of(face, character.index) then
      redirect(code, character.index)
      -- A colour glyph's own outline is often empty.
      if (character.height or 0) == 0 and (character.depth or 0) == 0 then
        character.height, character.depth = face.ascender * scale, face.descender * scale
      end
    elseif not face.has_outlines then
      character.commands = character.commands or { { "right", character.width or 0 } }
    end
  end
  if face.fault and not face.has_complained then
    face.has_complained = true
    complain(face, face.fault)
  end
end

return faces
