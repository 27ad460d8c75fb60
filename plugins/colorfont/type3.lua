-- Type 3 fonts. A character of a text font is made virtual; when it is first shipped out its glyph is drawn, and
-- gets the next code in a PDF font that all sizes share. Glyphs are drawn in thousandths of an em.
local helpers = ...
local geometry, canvas = helpers.part("geometry"), helpers.part("canvas")
local type3 = {}

-- Code 0 is kept for an empty glyph, which some viewers insist on.
local LAST_CODE = 255
-- MuPDF gives a coloured glyph the text's colour only if it paints with that before it sets any other.
local UNSEEN_FILL = "q 0 0 0 0 re W n 1 1 1 1 re f Q\n"

---@class colorfont.source
---@field draw fun(glyph: any, canvas: colorfont.canvas): number draws a glyph and returns its width
---@field drawn table? the rest is this file's
---@field slots table?
---@field subfont table?

local subfonts = {}

local function write_procedure(source, glyph)
  local drawing = canvas.new()
  local width = source.draw(glyph, drawing)
  local box = drawing.box or { 0, 0, 0, 0 }
  box = { math.floor(box[1]), math.floor(box[2]), math.ceil(box[3]), math.ceil(box[4]) }
  local start = geometry.number(width) .. (drawing.has_color and " 0 d0\n" or " 0 " .. geometry.numbers(box) .. " d1\n")
  if drawing.has_color and drawing.has_text_color then
    start = start .. UNSEEN_FILL
  end
  local object = pdf.immediateobj("stream", start .. table.concat(drawing.operators, "\n"))
  return { object = object, width = width, box = box, resources = drawing.resources }
end

local function slot_for(source, glyph, meaning)
  source.drawn, source.slots = source.drawn or {}, source.slots or {}
  local key = glyph .. " " .. meaning
  if not source.slots[key] then
    source.drawn[glyph] = source.drawn[glyph] or write_procedure(source, glyph)
    if not source.subfont or #source.subfont == LAST_CODE then
      source.subfont = { object = pdf.reserveobj(), instances = {} }
      subfonts[#subfonts + 1] = source.subfont
    end
    local subfont, code = source.subfont, #source.subfont + 1
    subfont[code] = { subfont = subfont, code = code, meaning = meaning, procedure = source.drawn[glyph] }
    source.slots[key] = subfont[code]
  end
  return source.slots[key]
end

-- The engine's font that shows the slot at that size.
local function font_for(slot, size, slant)
  local subfont, key = slot.subfont, size .. " " .. slant
  local characters = { [slot.code] = { width = slot.procedure.width * size / 1000 } }
  local id = subfont.instances[key]
  if id then
    font.addcharacters(id, { characters = characters })
  else
    id = font.define({ name = "colorfont", type = "real", size = size, slant = slant, characters = characters })
    pdf.setfontdictionary(id, subfont.object)
    subfont.instances[key] = id
  end
  return id
end

---UTF-16 in hexadecimal, as a ToUnicode map has it.
---@param text string
---@return string
function type3.meaning_of(text)
  local units = {}
  for _, code in utf8.codes(text) do
    units[#units + 1] = code < 0x10000 and ("%04X"):format(code)
      or ("%04X%04X"):format(0xD800 + (code - 0x10000 >> 10), 0xDC00 + (code & 0x3FF))
  end
  return table.concat(units)
end

---Returns a function that has a character of the font table drawn as a glyph of the source.
---@param text_font table
---@param source colorfont.source
---@return fun(code: integer, glyph: any)
function type3.redirector(text_font, source)
  local glyphs, shown = {}, {}
  local commands = { { "lua", function(_, code)
    if not shown[code] then
      local meaning = text_font.characters[code].tounicode
      meaning = type(meaning) == "string" and meaning:match("^%x+$") or ""
      local slot = slot_for(source, glyphs[code], meaning)
      shown[code] = { font_for(slot, text_font.size, text_font.slant or 0), slot.code }
    end
    vf.fontid(shown[code][1])
    vf.char(shown[code][2])
  end } }
  return function(code, glyph)
    glyphs[code], text_font.characters[code].commands = glyph, commands
  end
end

local function write_unicode_map(subfont)
  local entries, blocks = {}, {}
  for code, slot in ipairs(subfont) do
    entries[#entries + 1] = slot.meaning ~= "" and ("<%02X> <%s>"):format(code, slot.meaning) or nil
  end
  for first = 1, #entries, 100 do
    local last = math.min(first + 99, #entries)
    blocks[#blocks + 1] = ("%d beginbfchar\n%s\nendbfchar\n"):format(last - first + 1,
      table.concat(entries, "\n", first, last))
  end
  return pdf.immediateobj("stream", "/CIDInit /ProcSet findresource begin\n12 dict begin\nbegincmap\n" ..
    "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n" ..
    ("/CMapName /Quoin-%d def\n/CMapType 2 def\n"):format(subfont.object) ..
    "1 begincodespacerange\n<00> <FF>\nendcodespacerange\n" .. table.concat(blocks) ..
    "endcmap\nCMapName currentdict /CMap defineresource pop\nend\nend\n")
end

local function dictionary(entries)
  local parts = {}
  for key, value in pairs(entries) do
    parts[#parts + 1] = key .. " " .. value
  end
  table.sort(parts)
  return "<< " .. table.concat(parts, " ") .. " >>"
end

local function resources_of(subfont)
  local merged, categories = {}, {}
  for _, slot in ipairs(subfont) do
    for category, entries in pairs(slot.procedure.resources) do
      merged[category] = merged[category] or {}
      for name, value in pairs(entries) do
        merged[category][name] = value
      end
    end
  end
  for category, entries in pairs(merged) do
    categories["/" .. category] = dictionary(entries)
  end
  return dictionary(categories)
end

---Writes the fonts' dictionaries; for the finish_pdffile callback.
function type3.finish()
  local empty = subfonts[1] and pdf.immediateobj("stream", "0 0 0 0 0 0 d1")
  for _, subfont in ipairs(subfonts) do
    local names, procedures, widths, box = { "/.notdef" }, { ["/.notdef"] = empty .. " 0 R" }, { 0 }, nil
    for code, slot in ipairs(subfont) do
      names[code + 1], widths[code + 1] = "/g" .. code, slot.procedure.width
      procedures["/g" .. code] = slot.procedure.object .. " 0 R"
      box = geometry.unite(box, slot.procedure.box)
    end
    pdf.immediateobj(subfont.object, dictionary({
      ["/Type"] = "/Font",
      ["/Subtype"] = "/Type3",
      ["/FontMatrix"] = "[0.001 0 0 0.001 0 0]",
      ["/FontBBox"] = "[" .. geometry.numbers(box) .. "]",
      ["/FirstChar"] = 0,
      ["/LastChar"] = #subfont,
      ["/Widths"] = "[" .. geometry.numbers(widths) .. "]",
      ["/Encoding"] = "<< /Differences [0 " .. table.concat(names, " ") .. "] >>",
      ["/CharProcs"] = dictionary(procedures),
      ["/Resources"] = resources_of(subfont),
      ["/ToUnicode"] = write_unicode_map(subfont) .. " 0 R",
    }))
  end
end

return type3
