-- What an OpenType font says about itself as a whole: the tables name, head, hhea, post and OS/2.
local header = {}

local NAME_KEYS = {
  [0] = "copyright", "family", "subfamily", "uniqueid", "fullname", "version", "postscriptname", "trademark",
  "manufacturer", "designer", "descriptor", "venderurl", "designerurl", "license", "licenseurl", "idontknow",
  "preffamilyname", "prefmodifiers", "compatfull", "sampletext", "cidfindfontname", "wwsfamily", "wwssubfamily",
}
local ENGLISH, MACINTOSH, WINDOWS = 0x409, 1, 3
local LANGUAGES = {
  [ENGLISH] = "English (US)", [0x404] = "Chinese (Taiwan)", [0x407] = "German German", [0x40C] = "French French",
  [0x411] = "Japanese", [0x412] = "Korean", [0x419] = "Russian", [0x804] = "Chinese (PRC)",
  [0x809] = "English (British)",
}
local WEIGHTS = { "Thin", "Extra-Light", "Light", "Book", "Medium", "Demi", "Bold", "Heavy", "Black" }
local SECONDS_BEFORE_1970 = 2082844800

-- The classes of PANOSE for Latin text, each from its value 2.
local PANOSE = {
  { "familytype", "Text and Display", "Script", "Decorative", "Pictorial" },
  { "serifstyle", "Cove", "Obtuse Cove", "Square Cove", "Obtuse Square Cove", "Square", "Thin", "Bone", "Exaggerated",
    "Triangle", "Normal Sans", "Obtuse Sans", "Perp Sans", "Flared", "Rounded" },
  { "weight", "Very Light", "Light", "Thin", "Book", "Medium", "Demi", "Bold", "Heavy", "Black", "Nord" },
  { "proportion", "Old Style", "Modern", "Even Width", "Expanded", "Condensed", "Very Expanded", "Very Condensed",
    "Monospaced" },
  { "contrast", "None", "Very Low", "Low", "Medium Low", "Medium", "Medium High", "High", "Very High" },
  { "strokevariation", "Gradual/Diagonal", "Gradual/Transitional", "Gradual/Vertical", "Gradual/Horizontal",
    "Rapid/Vertical", "Rapid/Horizontal", "Instant/Vertical" },
  { "armstyle", "Straight Arms/Horizontal", "Straight Arms/Wedge", "Straight Arms/Vertical",
    "Straight Arms/Single Serif", "Straight Arms/Double Serif", "Non-Straight Arms/Horizontal",
    "Non-Straight Arms/Wedge", "Non-Straight Arms/Vertical", "Non-Straight Arms/Single Serif",
    "Non-Straight Arms/Double Serif" },
  { "letterform", "Normal/Contact", "Normal/Weighted", "Normal/Boxed", "Normal/Flattened", "Normal/Rounded",
    "Normal/Off Center", "Normal/Square", "Oblique/Contact", "Oblique/Weighted", "Oblique/Boxed", "Oblique/Flattened",
    "Oblique/Rounded", "Oblique/Off Center", "Oblique/Square" },
  { "midline", "Standard/Trimmed", "Standard/Pointed", "Standard/Serifed", "High/Trimmed", "High/Pointed",
    "High/Serifed", "Constant/Trimmed", "Constant/Pointed", "Constant/Serifed", "Low/Trimmed", "Low/Pointed",
    "Low/Serifed" },
  { "xheight", "Constant/Small", "Constant/Standard", "Constant/Large", "Ducking/Small", "Ducking/Standard",
    "Ducking/Large" },
}

-- Signed numbers of OS/2 by their offsets; those from 86 on came with version 2.
local OS2_FIELDS = {
  avgwidth = 2, weight = 4, width = 6, fstype = 8, os2_subxsize = 10, os2_subysize = 12, os2_subxoff = 14,
  os2_subyoff = 16, os2_supxsize = 18, os2_supysize = 20, os2_supxoff = 22, os2_supyoff = 24, os2_strikeysize = 26,
  os2_strikeypos = 28, os2_family_class = 30, os2_typoascent = 68, os2_typodescent = 70, os2_typolinegap = 72,
  os2_winascent = 74, os2_windescent = 76, os2_xheight = 86, os2_capheight = 88, os2_defaultchar = 90,
  os2_breakchar = 92,
}

local function decode_utf16(bytes)
  local characters, high = {}, nil
  for at = 1, #bytes - 1, 2 do
    local unit = (">I2"):unpack(bytes, at)
    if unit & 0xFC00 == 0xD800 then
      high = unit
    else
      characters[#characters + 1] = utf8.char(high and 0x10000 + ((high & 0x3FF) << 10 | unit & 0x3FF) or unit)
      high = nil
    end
  end
  return table.concat(characters)
end

-- Windows's names, and the English ones of the Macintosh where those are missing.
local function read_names(job, view)
  local by_language, list = {}, {}
  for i = 0, view:word(2) - 1 do
    local platform, _, language, id, length, offset = view:unpack(">I2I2I2I2I2I2", 6 + 12 * i)
    if platform == WINDOWS or (platform == MACINTOSH and language == 0) then
      local text = view:unpack("c" .. length, view:word(4) + offset)
      language, text = platform == WINDOWS and language or ENGLISH, platform == WINDOWS and decode_utf16(text) or text
      if not by_language[language] then
        by_language[language] = {}
        table.insert(list, 1, { lang = LANGUAGES[language] or "Unknown", names = by_language[language] })
      end
      if NAME_KEYS[id] then
        by_language[language][NAME_KEYS[id]] = text
      elseif language == ENGLISH then
        job.names_by_id[id] = { { lang = language, name = text } }
      end
    end
  end
  return list, by_language[ENGLISH] or list[1] and list[1].names or {}
end

local function read_panose(view)
  local panose = {}
  for i, class in ipairs(PANOSE) do
    local value = view and view:byte(31 + i) or 0
    panose[class[1]] = value == 0 and "Any" or value == 1 and "No Fit" or class[value]
  end
  return panose
end

local function mark_as_differences(info, flag)
  for _, name in ipairs({ "winascent", "windescent", "typoascent", "typodescent", "hheadascent", "hheaddescent" }) do
    info[name .. "_add"] = flag
  end
end

--- The `pfminfo` of a font with these tables, either of which may be nil.
---@param os2 View?
---@param hhea View?
---@return table
function header.read_metrics(os2, hhea)
  local info, version = { panose = read_panose(os2), vheadset = 0, vlinegap = 0 }, os2 and os2:word(0) or 0
  for name, offset in pairs(OS2_FIELDS) do
    info[name] = os2 and (offset < 86 or version >= 2) and os2:short(offset) or 0
  end
  for _, name in ipairs({ "pfmset", "panose_set", "subsuper_set" }) do
    info[name] = os2 and 1 or 0
  end
  mark_as_differences(info, os2 and 0 or 1)
  info.hheadset, info.hhead_ascent, info.hhead_descent, info.linegap = 0, 0, 0, 0
  if hhea then
    info.hheadset, info.hhead_ascent, info.hhead_descent, info.linegap = 1, hhea:unpack(">i2i2i2", 4)
  end
  info.fstype, info.os2_vendor = os2 and info.fstype or -1, os2 and os2:tag(58) or "PfEd"
  info.firstchar, info.lastchar, info.pfmfamily = 0, 0, 0
  if os2 then
    info.firstchar, info.lastchar = os2:word(64), os2:word(66)
    info.pfmfamily = ({ [2] = 0x11, [3] = 0x41, [4] = 0x51 })[os2:byte(32)] or 0x51
    info.unicoderanges = { os2:long(42), os2:long(46), os2:long(50), os2:long(54) }
    info.codepages = version >= 1 and { os2:long(78), os2:long(82) } or nil
  end
  return info
end

--- Sets the fields that fontloader.info has.
---@param job table
function header.read_summary(job)
  local font, tables, english = job.font, job.tables, {}
  if tables.name then
    font.names, english = read_names(job, tables.name)
  end
  font.familyname, font.fullname = english.family, english.fullname
  font.version = english.version and english.version:gsub("^Version ", "")
  font.italicangle = tables.post and tables.post:unpack(">i4", 4) / 65536 or 0.0
  font.pfminfo = header.read_metrics(tables["OS/2"], tables.hhea)
  font.weight = WEIGHTS[font.pfminfo.weight // 100] or "Book"
  job.copyright = english.copyright
end

--- Sets the rest.
---@param job table
function header.read_details(job)
  local font, tables = job.font, job.tables
  local os2, units = tables["OS/2"], font.units_per_em
  font.truetype, font.copyright = true, job.copyright
  font.creationtime = tables.head:unpack(">i8", 20) - SECONDS_BEFORE_1970
  font.modificationtime = tables.head:unpack(">i8", 28) - SECONDS_BEFORE_1970
  font.head_optimized_for_cleartype = tables.head:word(16) >> 13 & 1
  if tables.post then
    font.uwidth = tables.post:short(10) + 0.0
    font.upos = tables.post:short(8) + font.uwidth / 2
  end
  if os2 then
    font.os2_version = os2:word(0)
    font.use_typo_metrics = font.os2_version < 4 and 1 or os2:word(62) >> 7 & 1
    font.weight_width_slope_only = os2:word(62) >> 8 & 1
  end
  local ascent, descent = font.pfminfo.os2_typoascent, -font.pfminfo.os2_typodescent
  font.ascent = ascent + descent == units and ascent or math.floor(0.8 * units)
  font.descent = units - font.ascent
  -- Unlike fontloader.info, an open font gives these two as differences from its ascent and descent.
  font.pfminfo.os2_typoascent, font.pfminfo.os2_typodescent = ascent - font.ascent, font.descent - descent
  mark_as_differences(font.pfminfo, 1)
end

return header
