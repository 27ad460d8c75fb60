-- Prints chapters of made-up words, a few common and many rare as in a real language.
local state = 1
local function random(limit)
  state = state * 48271 % 2147483647
  return state % limit + 1
end

local syllables = {}
for syllable in ("a an con de dif fi fle ing ment o of per pro ta the tion ty un ver wa ex ist ly re"):gmatch("%S+") do
  syllables[#syllables + 1] = syllable
end
local words = {}
for rank = 1, 8000 do
  local word = ""
  for _ = 1, random(rank < 50 and 2 or 4) do
    word = word .. syllables[random(#syllables)]
  end
  words[rank] = word
end

local function sentence()
  local parts = {}
  for place = 1, 5 + random(18) do
    local word = words[random(random(random(#words)))]
    parts[place] = random(60) == 1 and "\\emph{" .. word .. "}" or random(9) == 1 and word .. "," or word
  end
  return table.concat(parts, " "):gsub("^%l", string.upper) .. " " .. words[random(99)] .. "."
end

for chapter = 1, 10 do
  tex.print("\\chapter{" .. words[100 + chapter] .. "}")
  for paragraph = 1, 60 do
    for _ = 1, 2 + random(8) do
      tex.print(sentence())
    end
    tex.print(paragraph % 12 == 0 and "\\footnote{" .. sentence() .. "}\\par" or "\\par")
  end
end
