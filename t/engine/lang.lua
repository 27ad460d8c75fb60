-- Lua's lang library.
local tap = require("tap")

local function sorted_words(text)
  local words = {}
  for word in text:gmatch("%S+") do
    words[#words + 1] = word
  end
  table.sort(words)
  return words
end

local function hyphenated(language, word)
  local head, tail
  for _, code in utf8.codes(word) do
    local glyph = node.new("glyph", 1)
    glyph.char, glyph.font, glyph.lang, glyph.left, glyph.right = code, font.current(), language:id(), 1, 1
    head, tail = node.insert_after(head, tail, glyph)
  end
  lang.hyphenate(head)
  local pieces = {}
  for item in node.traverse(head) do
    pieces[#pieces + 1] = item.id == node.id("disc") and "-" or utf8.char(item.char)
  end
  node.flush_list(head)
  return table.concat(pieces)
end

local language = lang.new(40)
tap.is({ language:id(), lang.new():id() }, { 40, 41 }, "a new language takes the next number")
tap.is({ language:patterns(), language:hyphenation() }, {}, "it has no patterns or exceptions")
tap.is({ language:prehyphenchar(), language:posthyphenchar(), language:hyphenationmin() }, { 45, 0, -1 },
  "its defaults")

language:patterns("a1b .ab2a\n1c ab3c")
lang.patterns(language, "b2c. é1é")
tap.is(sorted_words(language:patterns()), { ".ab2a", "1c", "a1b", "ab3c", "b2c.", "é1é" }, "patterns accumulate")
tap.is(hyphenated(language, "abacbc"), "a-ba-cbc", "the highest weight decides")
language:hyphenation("ab-ab")
tap.is(hyphenated(language, "abab"), "ab-ab", "an exception comes before the patterns")
tap.is(hyphenated(language, ("ab"):rep(200)), ("a-b"):rep(200), "a word may be long")
language:clear_hyphenation()
tap.is(hyphenated(language, "abab"), "a-ba-b", "exceptions can be cleared")

language:sethjcode(0xE9, 0xE9)
tap.is({ language:gethjcode(0xE9), language:gethjcode(97) }, { 0xE9, 0 }, "a language's own codes start empty")
tap.is(hyphenated(language, "ééé"), "é-é-é", "letters beyond ASCII")
language:clear_patterns()
tap.is(language:patterns(), "", "patterns can be cleared")

tap.is(lang.clean("Ba{k-}{}{c}k-en=x"), "backen-x", "clean gives the word that an exception is for")
tap.fails(function() lang.new(20000) end, "undefined language", "a number out of range")
tap.fails(function() lang.id(2) end, "luatex.lang expected", "a number is no language")
tap.fails(function() language:patterns({}) end, "should be a string", "patterns must be text")
tap.done()
