-- latex
-- luaharfbuzz, on fonts that TeX Live has. t/packages has the rarer kinds of font.
local tap = require("tap")
local hb = require("luaharfbuzz")
local Tag = hb.Tag.new

local function texts(list)
  local result = {}
  for i, value in ipairs(list) do
    result[i] = tostring(value)
  end
  return result
end

tap.like(hb.version(), "^%d+%.%d+%.%d+$", "version")
tap.like(table.concat({ hb.shapers() }, " "), "%f[%a]ot%f[%A]", "shapers")

tap.is(texts({ Tag(), Tag(""), Tag("a"), Tag("abcdef") }), { "", "", "a   ", "abcd" }, "a tag has four bytes")
tap.ok(Tag("a") == Tag("a   ") and Tag("a") ~= Tag("b"), "tags compare by value")
tap.is(texts({ hb.Script.new(), hb.Script.new("arab"), hb.Script.new("x"), hb.Script.from_iso15924_tag(Tag("deva")),
  hb.Script.new("Hebr"):to_iso15924_tag(), hb.unicode.script(0x627) }),
  { "", "Arab", "Zzzz", "Deva", "Hebr", "Arab" }, "scripts")
tap.is(texts({ hb.Language.new(), hb.Language.new("EN_us") }), { "", "en-us" }, "languages")
tap.ok(hb.Language.new("fr") == hb.Language.new("FR") and hb.Language.new() ~= hb.Language.new("fr"),
  "languages compare by value")
tap.is(texts({ hb.Direction.new("r"), hb.Direction.new("TTB"), hb.Direction.new("x") }), { "rtl", "ttb", "invalid" },
  "directions")
local up = hb.Direction.new("btt")
tap.is({ up:is_valid(), up:is_horizontal(), up:is_vertical(), up:is_forward(), up:is_backward() },
  { true, false, true, false, true }, "a direction's qualities")

local feature = hb.Feature.new("+liga[2:5]=3")
tap.is({ tostring(feature.tag), feature.value, feature.start, feature._end }, { "liga", 3, 2, 5 }, "a feature's fields")
feature.tag, feature.value, feature.start, feature._end = Tag("kern"), 0, nil, nil
tap.is({ tostring(feature), feature.start, feature._end }, { "-kern" }, "they can be set")
local variation = hb.Variation.new("wght=500.5")
tap.is({ tostring(variation.tag), variation.value }, { "wght", 500.5 }, "a variation's fields")
variation.tag, variation.value = Tag("wdth"), 3
tap.is(tostring(variation), "wdth=3", "they can be set too")
tap.is({ hb.Feature.new("[["), hb.Variation.new("x") }, {}, "bad syntax gives nil")

tap.is(hb.Blob.new("a\0c"):get_data(), "a\0c", "a blob holds bytes")
tap.is(hb.Blob.new_from_file("absent.otf"):get_length(), 0, "a missing file is an empty blob")
tap.is(hb.Face.new("absent.otf"), nil, "and no face")
tap.is(hb.Face.new_from_blob(hb.Blob.new("no font")):get_table_tags(), nil, "what is no font has no tables")

local face = hb.Face.new(kpse.find_file("lmroman10-regular.otf", "opentype fonts"))
local GSUB = Tag("GSUB")
tap.is({ face:get_upem(), face:get_glyph_count(), face:get_table(Tag("head")):get_length() }, { 1000, 821, 54 },
  "a face's sizes")
tap.is({ face:get_name(hb.ot.NAME_ID_POSTSCRIPT_NAME), face:get_name(400) }, { "LMRoman10-Regular" }, "its names")
tap.is(tostring(face:get_table_tags()[1]), "CFF ", "its tables")
tap.is(face:collect_unicodes()[2], 33.0, "its characters")
tap.is(texts(face:ot_layout_get_script_tags(GSUB)), { "DFLT", "cyrl", "latn" }, "its scripts")
tap.is({ face:ot_layout_find_script(GSUB, Tag("latn")) }, { true, 2 }, "a script's index")
tap.is(tostring(face:ot_layout_get_language_tags(GSUB, 2)[1]), "AZE ", "a script's languages")
tap.is({ face:ot_layout_find_language(GSUB, 2, Tag("XXX")) }, { false, hb.ot.LAYOUT_DEFAULT_LANGUAGE_INDEX },
  "an absent language")
tap.is(tostring(face:ot_layout_get_feature_tags(GSUB, 2, 0)[1]), "aalt", "a language's features")
tap.is(face:ot_layout_find_feature(GSUB, 2, 0, Tag("liga")), true, "a feature is found")
tap.is({ face:ot_color_has_palettes(), face:ot_color_has_layers(), face:ot_color_has_png(), face:ot_color_has_svg(),
  face:ot_var_has_data(), face:ot_var_get_axis_infos() }, { false, false, false, false, false, {} }, "a plain face")

local typeface = hb.Font.new(face)
local A = typeface:get_nominal_glyph(65)
tap.is({ typeface:get_glyph_name(A), typeface:get_glyph_from_name("A"), typeface:get_glyph_h_advance(A) },
  { "A", A, 750 }, "a glyph's name and advance")
tap.is(typeface:get_glyph_extents(A), { x_bearing = 32.0, y_bearing = 716.0, width = 685.0, height = -716.0 },
  "its extents")
tap.is({ typeface:get_nominal_glyph(0x4E00), typeface:get_glyph_from_name("zzz"), typeface:get_v_extents() }, {},
  "what a font lacks is nil")
tap.is(typeface:get_h_extents(), { ascender = 1127.0, descender = -290.0, line_gap = 0.0 }, "a font's extents")

local function shape(text, features, ...)
  local buffer = hb.Buffer.new()
  buffer[type(text) == "table" and "add_codepoints" or "add_utf8"](buffer, text, ...)
  buffer:guess_segment_properties()
  assert(hb.shape_full(typeface, buffer, features, {}))
  local parts = {}
  for i, glyph in ipairs(buffer:get_glyphs()) do
    parts[i] = ("%s@%d+%s"):format(typeface:get_glyph_name(glyph.codepoint), glyph.cluster, glyph.x_advance)
  end
  return table.concat(parts, " "), buffer
end

tap.is(shape("fiAV", {}), "f_i@0+556.0 A@2+639.0 V@3+750.0", "shaping makes ligatures and kerns")
tap.is(shape("fiAV", { hb.Feature.new("-liga"), hb.Feature.new("-kern") }),
  "f@0+306.0 i@1+278.0 A@2+750.0 V@3+750.0", "features turn them off")
tap.is(shape({ 65, 66, 67, 68 }, {}, 1, 2), "B@1+708.0 C@2+722.0", "part of a text")
typeface:set_scale(2000, 500)
local shaped, buffer = shape("A", {})
tap.is({ shaped, typeface:get_scale() }, { "A@0+1500.0", 2000, 500 }, "a scale")
tap.is(texts({ buffer:get_direction(), buffer:get_script() }), { "ltr", "Latn" }, "guessed properties")

buffer:reset()
buffer:set_flags(hb.Buffer.FLAG_BOT)
buffer:set_cluster_level(buffer.CLUSTER_LEVEL_CHARACTERS)
buffer:set_invisible_glyph(7)
buffer:set_replacement_codepoint(63)
buffer:set_language(hb.Language.new("de"))
buffer:add_utf8("\xFF")
buffer:add(66, 9)
buffer:reverse()
tap.is({ buffer:get_flags(), buffer:get_cluster_level(), buffer:get_invisible_glyph(),
  buffer:get_replacement_codepoint(), tostring(buffer:get_language()), buffer:get_length(), buffer:pre_allocate(9) },
  { 1, 2, 7, 63, "de", 2, true }, "a buffer's properties")
tap.is({ buffer:get_glyphs()[1].cluster, buffer:get_glyphs()[2].codepoint }, { 9, 63 }, "its contents")
buffer:set_direction(hb.Direction.new("ltr"))
tap.is(hb.shape_full(typeface, buffer, {}, { "absent" }), false, "an unknown shaper fails")

tap.done()
