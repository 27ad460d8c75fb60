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

local function with_features(text)
  local opened = fontloader.open(times_path)
  local complaints = fontloader.apply_featurefile(opened, write("rules.fea", "languagesystem latn dflt;\n" .. text))
  return fontloader.to_table(opened), complaints
end

times = with_features("feature calt { sub x y [a b]' z by [A B]; } calt;")
tap.is(times.lookups.ks_latn_l_0_s, { type = "chainsub", format = "coverage", rules = {
  { coverage = { before = { "x", "y" }, current = { "a b" }, after = { "z" } }, lookups = { "ss_l_1" } },
} }, "a substitution in a context")
tap.is({ times.gsub[2].features, action(named(times, "b"), "substitution") }, { nil, { variant = "B" } },
  "acts by a lookup that is in no feature")
times = with_features("feature kern { pos x a' 20 b; } kern;")
tap.is({ times.lookups.kp_latn_l_0_s.rules, action(named(times, "a"), "position") },
  { { { glyphs = { back = "x", names = "a", fore = "b" }, lookups = { "sp_l_1" } } }, { h = 20 } }, "and a position")

-- LuaTeX's parser is older than this syntax. The tables are those that it gives for such lookups in a font.
if require("expect").in_quoin then
  times = with_features([[
    lookup upper { sub b by B; } upper;
    feature calt { ignore sub q a', a b; sub a' b' lookup upper c; } calt;
    feature rclt { rsub x [a b]' by A; } rclt;]])
  local rules = {}
  for i, subtable in ipairs(times.gsub[2].subtables) do
    rules[i] = times.lookups[subtable.name].rules[1]
  end
  tap.is(rules, { { glyphs = { back = "q", names = "a" } }, { glyphs = { names = "a", fore = "b" } },
    { glyphs = { names = "a b", fore = "c" }, lookups = { [2] = "upper" } } }, "exceptions, and a named lookup")
  tap.is(times.lookups.rk_latn_l_2_s.rules[1].reversecoverage,
    { before = { "x" }, current = { "a b" }, replacements = "A A" }, "a reverse substitution")

  times = with_features([[
    anchorDef 100 500 HIGH; markClass [acute grave] <anchor HIGH> @TOP;
    feature curs { pos cursive b <anchor NULL> <anchor 5 6>; } curs;
    feature mark { pos base a <anchor 250 450 contourpoint 2> mark @TOP;
      pos ligature fi <anchor NULL> ligComponent <anchor 30 40> mark @TOP; } mark;
    feature mkmk { pos mark acute <anchor 100 700> mark @TOP; } mkmk;]])
  local function at(x, y, index, point)
    return { x = x, y = y, lig_index = index or 0, ttf_pt_index = point }
  end
  tap.is(named(times, "b").anchors, { cexit = { ["Anchor-0"] = at(5, 6) } }, "a cursive anchor")
  tap.is(named(times, "a").anchors, { basechar = { ["Anchor-1"] = at(250, 450, 0, 2) } }, "a base's")
  tap.is(named(times, "fi").anchors, { baselig = { ["Anchor-2"] = { [2] = at(30, 40, 1) } } }, "a ligature's")
  tap.is(named(times, "acute").anchors, { basemark = { ["Anchor-3"] = at(100, 700) },
    mark = { ["Anchor-1"] = at(100, 500), ["Anchor-2"] = at(100, 500), ["Anchor-3"] = at(100, 500) } }, "a mark's")
  tap.is(times.anchor_classes[4], { name = "Anchor-3", lookup = "mm_latn_l_3_s", type = "mkmk" }, "and their classes")
  tap.is(select(2, with_features("feature mark { pos base a <anchor 1 2> mark @NONE; } mark;")),
    { "The mark class '@NONE' is not defined on line 2" }, "a complaint has its line")
end

tap.done()
