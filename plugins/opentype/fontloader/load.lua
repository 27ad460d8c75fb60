-- From a font file's bytes to the tables that fontloader.info and fontloader.to_table give.
local native = ...
local View, model, header = native.import("view"), native.import("model"), native.import("header")
local load = {}

local ZERO_FIELDS = {
  "design_range_bottom", "design_range_top", "design_size", "encodingchanged", "extrema_bound", "fontstyle_id",
  "hasvmetrics", "head_optimized_for_cleartype", "issans", "isserif", "onlybitmaps", "os2_version", "serifcheck",
  "sfd_version", "strokedfont", "use_typo_metrics", "weight_width_slope_only",
}
local SFNT_STARTS = { OTTO = true, ["true"] = true, ttcf = true, ["\0\1\0\0"] = true }

-- Each table is a view of a string of its own, so that reading cannot stray into the next.
local function read_directory(bytes, index)
  local file, tables = View.new(bytes), {}
  if not SFNT_STARTS[file:tag(0)] then
    return nil
  end
  local directory = file:at(file:tag(0) == "ttcf" and file:long(12 + 4 * index) or 0)
  for i = 0, directory:word(4) - 1 do
    local tag, _, offset, length = directory:unpack(">c4I4I4I4", 12 + 16 * i)
    tables[tag] = View.new(bytes:sub(offset + 1, offset + length))
  end
  return tables
end

local function start_job(bytes, index, with_glyphs)
  local face = assert(native.face(bytes, index, with_glyphs), "it is not a font")
  local job = { face = face, tables = read_directory(bytes, index), names_by_id = {}, warnings = {} }
  local font = { fontname = face.fontname, units_per_em = job.tables and face.units or 0 }
  job.font = font
  if job.tables then
    header.read_summary(job)
  else
    for _, key in ipairs({ "familyname", "fullname", "version", "weight" }) do
      font[key] = face.postscript[key]
    end
    font.italicangle, font.pfminfo = face.postscript.italicangle + 0.0, header.read_metrics()
  end
  return job
end

--- What fontloader.info gives for a face, counted from 0; and how many the file has.
---@param bytes string
---@param index integer
---@return table, integer
function load.summary(bytes, index)
  local job = start_job(bytes, index, false)
  return job.font, job.face.count
end

local function set_defaults(font)
  for _, key in ipairs(ZERO_FIELDS) do
    font[key] = 0
  end
  font.table_version, font.uni_interp, font.strokewidth = "0.5", "none", 0.0
  font.cidinfo = { supplement = 0, version = 0 }
  font.ascent, font.descent, font.upos, font.uwidth = 800, 200, -100.0, 50.0
  return font
end

local function sorted_keys(map)
  local keys = {}
  for key in pairs(map) do
    keys[#keys + 1] = key
  end
  table.sort(keys)
  return keys
end

local function set_characters(job)
  local unicodes = job.face.unicodes or job.face.symbols or {}
  for _, code in ipairs(sorted_keys(unicodes)) do
    local glyph = job.glyphs[unicodes[code]]
    if glyph.unicode then
      table.insert(model.field(glyph, "altuni"), 1, { unicode = code })
    end
    glyph.unicode = glyph.unicode or code
  end
  for index, glyph in pairs(job.glyphs) do
    glyph.unicode = glyph.unicode or -1
    if glyph.cid then
      glyph.name = ("%s.%d"):format(job.font.cidinfo.ordering, glyph.cid)
    elseif not glyph.name then
      local pattern = glyph.unicode > 0xFFFF and "u%X" or "uni%04X"
      glyph.name = index == 0 and ".notdef" or glyph.unicode < 0 and "glyph" .. index or pattern:format(glyph.unicode)
    end
  end
end

-- Glyphs with no code get the codes after the encoding's last.
local function make_map(job, codes, name, size, is_complete)
  local map, backmap, count = {}, {}, size
  for _, code in ipairs(sorted_keys(codes)) do
    local place = job.places[codes[code]]
    map[code], backmap[place] = place, backmap[place] or code
  end
  for index = 0, is_complete and -1 or #job.glyphs do
    local place = job.places[index]
    if not backmap[place] then
      map[count], backmap[place], count = place, count, count + 1
    end
  end
  local is_unicode = size > 256
  return {
    map = map, backmap = backmap, backmax = #job.glyphs + 1, enccount = count, encmax = count, enc_name = name,
    enc = {
      enc_name = name, char_cnt = name == "Custom" and 0 or size, char_max = 0, builtin = 1, hidden = 1, low_page = 0,
      high_page = 0, only_1byte = name == "AdobeStandard" and 1 or 0, has_1byte = name == "AdobeStandard" and 1 or 0,
      has_2byte = is_unicode and 1 or 0,
      is_unicodebmp = name == "UnicodeBmp" and 1 or nil, is_unicodefull = name == "UnicodeFull" and 1 or nil,
      is_custom = name == "Custom" and 1 or nil,
    },
  }
end

local function read_map(job)
  local face = job.face
  if not job.tables and (face.standard or face.custom) then
    return make_map(job, face.custom or face.standard, face.custom and "Custom" or "AdobeStandard", 256)
  end
  local codes = face.unicodes or face.symbols or {}
  local highest = sorted_keys(codes)
  local is_full = (highest[#highest] or 0) > 0xFFFF
  return make_map(job, codes, is_full and "UnicodeFull" or "UnicodeBmp", is_full and 0x110000 or 0x10000,
    job.font.subfonts ~= nil)
end

local function set_glyph_range(font)
  local places = sorted_keys(font.glyphs)
  font.glyphmin, font.glyphmax, font.notdef_loc = places[1] or 0, places[#places] or -1, -1
  font.glyphcnt = places[1] and font.glyphmax - font.glyphmin + 2 or 0
  for _, place in ipairs(places) do
    if font.glyphs[place].name == ".notdef" then
      font.notdef_loc = place
    end
  end
end

-- A glyph's place is its index, its CID, or where it stands in a Type 1 file.
local function place_glyphs(job, bytes, selected)
  local font = job.font
  job.places, font.glyphs = {}, {}
  for index, glyph in pairs(job.glyphs) do
    job.places[index] = job.face.format == "Type 1" and glyph.name or glyph.cid or index
  end
  if job.face.format == "Type 1" then
    native.type1_places(bytes, job.places)
  end
  for _, subfont in ipairs(font.subfonts or {}) do
    set_defaults(subfont).glyphs = {}
  end
  for index, glyph in pairs(job.glyphs) do
    job.places[index] = job.places[index] < 0 and #job.glyphs or job.places[index]
    local owner = selected and font.subfonts[selected[index]] or font
    owner.glyphs[job.places[index]], glyph.cid = glyph, nil
  end
  for _, part in ipairs({ font, table.unpack(font.subfonts or {}) }) do
    set_glyph_range(part)
  end
end

local function read_vertical_metrics(job)
  local full, metrics = job.tables.vhea:word(34), job.tables.vmtx
  for index, glyph in pairs(job.glyphs) do
    local bearing = metrics:short(index < full and 4 * index + 2 or 2 * (full + index))
    glyph.vwidth, glyph.tsidebearing = metrics:word(4 * math.min(index, full - 1)), bearing ~= 0 and bearing or nil
  end
  job.font.hasvmetrics, job.font.pfminfo.vheadset, job.font.pfminfo.vlinegap = 1, 1, job.tables.vhea:short(8)
end

local function read_programs(job)
  for _, tag in ipairs({ "prep", "fpgm", "cvt ", "maxp" }) do
    local data = job.tables[tag] and job.tables[tag].bytes
    if data then
      table.insert(model.field(job.font, "ttf_tables"), { tag = tag, len = #data, maxlen = 0, data = data })
    end
  end
end

local function add_variants(job, view, selector)
  local function add(index, code)
    table.insert(model.field(job.glyphs[index], "altuni"), 1, { unicode = code, variant = selector.code })
  end
  for i = 1, selector.usual > 0 and view:long(selector.usual) or 0 do
    local first, more = view:unpack(">I3B", selector.usual + 4 * i)
    for code = first, first + more do
      add(job.face.unicodes[code], code)
    end
  end
  for i = 1, selector.special > 0 and view:long(selector.special) or 0 do
    local code, index = view:unpack(">I3I2", selector.special + 5 * i - 1)
    add(index, code)
  end
end

-- The subtable of cmap that has Unicode's variation sequences.
local function read_variation_sequences(job, view)
  for _, record in view:records(2, 8) do
    local subtable = view:at(view:long(record + 4))
    for i = 1, subtable:word(0) == 14 and subtable:long(6) or 0 do
      local code, usual, special = subtable:unpack(">I3I4I4", 11 * i - 1)
      add_variants(job, subtable, { code = code, usual = usual, special = special })
    end
  end
end

-- A TrueType glyph's box is the one that the font states.
local function read_boxes(job, outlines)
  local places, is_long = job.tables.loca, job.tables.head:word(50) == 1
  local function start_of(index)
    return is_long and places:long(4 * index) or 2 * places:word(2 * index)
  end
  for index, glyph in pairs(job.glyphs) do
    if start_of(index + 1) > start_of(index) then
      local box = glyph.boundingbox
      box[1], box[2], box[3], box[4] = outlines:unpack(">i2i2i2i2", start_of(index) + 2)
    end
  end
end

-- A damaged table gives a warning, and as much as was read of it.
local function read_optional_tables(job)
  local layout, tables = native.import("layout"), job.tables
  local function read(tag, reader, ...)
    if tables[tag] and not pcall(reader, job, tables[tag], ...) then
      table.insert(job.warnings, ("The %s table is damaged."):format(tag))
    end
  end
  read("cmap", read_variation_sequences)
  read("vmtx", read_vertical_metrics)
  read("glyf", read_programs)
  read("glyf", read_boxes)
  read("GDEF", layout.read_definitions)
  read("GSUB", layout.read_lookups, "gsub")
  read("GPOS", layout.read_lookups, "gpos")
  read("GPOS", layout.read_sizes)
  read("MATH", native.import("math"))
  read("BASE", function(_, view)
    job.font.horiz_base, job.font.vert_base = layout.read_baselines(view:link(4)), layout.read_baselines(view:link(6))
  end)
  if not job.font.gpos then
    read("kern", native.import("positions").read_kern_table)
  end
end

local function from_octal(digits)
  return string.char(tonumber(digits, 8))
end

--- What fontloader.to_table gives for a face, counted from 0; and any warnings.
---@param bytes string
---@param index integer
---@return table, string[]
function load.font(bytes, index)
  local job = start_job(bytes, index, true)
  local font, face, compact = set_defaults(job.font), job.face, {}
  job.glyphs = face.glyphs
  if job.tables then
    header.read_details(job)
  end
  for key, value in pairs(face.postscript or {}) do
    if type(value) == "string" then
      font[key] = value:gsub("\\([0-3][0-7][0-7])", from_octal)
    elseif not job.tables then
      font[key] = value + 0.0
    end
  end
  if face.format == "CFF" and not (job.tables and job.tables.CFF2) then
    compact = native.import("cff").read(job.tables and job.tables["CFF "] or View.new(bytes), #job.glyphs + 1)
    font.private, font.subfonts, font.cidinfo = compact.private, compact.subfonts, compact.cidinfo or font.cidinfo
  end
  set_characters(job)
  place_glyphs(job, bytes, compact.selected)
  font.map = read_map(job)
  if job.tables then
    read_optional_tables(job)
  end
  return font, job.warnings
end

return load
