-- The fontloader library.
local tap = require("tap")
kpse.set_program_name("luatex")

local function write(name, bytes)
  local file = assert(io.open(name, "wb"))
  file:write(bytes)
  file:close()
  return name
end

local function named(font, name)
  for _, glyph in pairs(font.glyphs) do
    if glyph.name == name then
      return glyph
    end
  end
end

local function kern(glyph, right)
  for _, pair in ipairs(glyph.kerns) do
    if pair.char == right then
      return pair.off
    end
  end
end

-- The first action of the glyph's that is of that kind.
local function action(glyph, kind)
  for _, actions in pairs(glyph.lookups) do
    if actions[1].type == kind then
      return actions[1].specification
    end
  end
end

local roman_path = kpse.find_file("lmroman10-regular.otf", "opentype fonts")
local info = fontloader.info(roman_path)
tap.is({ info.fontname, info.familyname, info.units_per_em, info.weight, info.pfminfo.os2_xheight },
  { "LMRoman10-Regular", "LM Roman 10", 1000, "Book", 431 }, "info")
tap.is(info.names[1].names.preffamilyname, "Latin Modern Roman", "info has the name table")
tap.is({ fontloader.info("nosuch") }, { nil, "font loading failed for nosuch (read error)\n" }, "a missing file")
tap.like(select(2, fontloader.open(write("text.otf", "text"))), "^font loading failed for text.otf", "no font")

local handle = fontloader.open(roman_path)
tap.is({ type(handle), handle.fontname, handle.glyphmin, handle.glyphmax, handle.glyphs[27].name },
  { "userdata", "LMRoman10-Regular", 0, 820, "A" }, "an open font has fields")
tap.is({ fontloader.fields(handle)[2], fontloader.fields(handle.glyphs[0])[2] }, { "fontname", "unicode" }, "fields")
local roman = fontloader.to_table(handle)
fontloader.close(handle)
tap.is(fontloader.to_table(handle), false, "a closed font has no table")

local letter = roman.glyphs[roman.map.map[65]]
tap.is({ letter.width, letter.boundingbox, letter.unicode }, { 750, { 32, 0, 717, 716 }, 65 }, "a glyph")
tap.is({ roman.ascent, roman.design_size, roman.private.StdVW }, { 806, 100, "[69]" }, "the font's measures")
tap.is({ kern(letter, "V"), letter.lookups.sp_l_0_s[1] },
  { -111, { type = "position", specification = { x = 7, h = 14 } } }, "GPOS")
tap.is(named(roman, "f_i").lookups.ls_l_9_s[1].specification, { char = "f_i", components = "f i" }, "GSUB")
tap.is({ roman.gsub[10].type, roman.gsub[10].name, roman.gsub[10].features[1].tag, roman.gsub[10].subtables },
  { "gsub_ligature", "ls_l_9", "liga", { { name = "ls_l_9_s" } } }, "a lookup")

local math_font = fontloader.to_table((fontloader.open(kpse.find_file("latinmodern-math.otf", "opentype fonts"))))
local parenthesis = named(math_font, "parenleft").vert_variants
local constants = math_font.math
tap.is({ constants.AxisHeight, constants.RadicalDegreeBottomRaisePercent, constants.MinConnectorOverlap },
  { 250, 60, 20 }, "math constants")
tap.like(parenthesis.variants, "^parenleft parenleft.v1 ", "larger variants")
tap.is(parenthesis.parts[2], { component = "uni239C", extender = 1, start = 498, ["end"] = 498, advance = 498 },
  "parts")
tap.is({ named(math_font, "uni20D7").top_accent, named(math_font, "integral.v1").italic_correction }, { -264, 591 },
  "accents and italic corrections")

local times_path = kpse.find_file("utmr8a.pfb", "type1 fonts")
handle = fontloader.open(times_path)
tap.is({ handle.fontname, handle.map.enc_name, handle.glyphs[handle.map.map[65]].width, handle.notdef_loc },
  { "NimbusRomNo9L-Regu", "AdobeStandard", 722, 315 }, "a Type 1 font")
tap.is(fontloader.apply_afmfile(handle, write("times.afm", [[
StartFontMetrics 2.0
FontName Times
StartCharMetrics 1
C 102 ; WX 333 ; N f ; B 20 0 383 683 ; L i fi ;
EndCharMetrics
StartKernData
StartKernPairs 1
KPX A C -40
EndKernPairs
EndKernData
EndFontMetrics
]])), nil, "an AFM file applies")
local times = fontloader.to_table(handle)
tap.is({ kern(named(times, "A"), "C"), action(named(times, "fi"), "ligature") },
  { -40, { char = "fi", components = "f i" } }, "with its kerns and ligatures")

handle = fontloader.open(times_path)
tap.is(fontloader.apply_featurefile(handle, write("own.fea", [[
languagesystem DFLT dflt; languagesystem latn dflt;
@low = [a - c]; # a comment
lookup upper { sub @low by [A B C]; } upper;
feature smcp { lookup upper; } smcp;
feature dlig { sub f l by fl; } dlig;
feature kern { pos A B -20; } kern;
]])), nil, "a feature file applies")
times = fontloader.to_table(handle)
tap.is({ times.gsub[1].name, times.gsub[1].features[1].tag, #times.gsub[1].features[1].scripts },
  { "upper", "smcp", 2 }, "a named lookup is in its feature")
tap.is({ action(named(times, "b"), "substitution"), action(named(times, "fl"), "ligature") },
  { { variant = "B" }, { char = "fl", components = "f l" } }, "its substitutions reach the glyphs")
tap.is(kern(named(times, "A"), "B"), -20, "and its kerns")

tap.done()
