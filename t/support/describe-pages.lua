-- describe-pages.lua FILE.pdf: prints what a reader gets from the file, whichever engine wrote it. That is each
-- glyph's text and place, a coarse picture of each page, the fonts, the navigation and the structure tree.
local pdf = arg[1]

local CELLS = 4 -- across and down a page's picture

local function output_of(command)
  local pipe = assert(io.popen(command:format("'" .. pdf .. "'") .. " 2>/dev/null"))
  local text = pipe:read("a")
  pipe:close()
  return text
end

local function print_picture(page)
  local width, height, samples =
    output_of("mutool draw -q -r 96 -F ppm -o - %s " .. page):match("^P6%s(%d+) (%d+)%s255%s(.*)")
  local cell_width, cell_height = math.tointeger(width // CELLS), math.tointeger(height // CELLS)
  for row = 0, CELLS - 1 do
    local means = {}
    for column = 0, CELLS - 1 do
      local red, green, blue = 0, 0, 0
      for y = row * cell_height, (row + 1) * cell_height - 1 do
        local start = 3 * (y * math.tointeger(width + 0) + column * cell_width)
        for at = start + 1, start + 3 * cell_width, 3 do
          local r, g, b = samples:byte(at, at + 2)
          red, green, blue = red + r, green + g, blue + b
        end
      end
      local area = cell_width * cell_height
      means[#means + 1] = ("%.1f %.1f %.1f"):format(red / area, green / area, blue / area)
    end
    print("colours " .. table.concat(means, "  "))
  end
end

-- A run is glyphs of one font that follow each other along a line, across or down.
local run

local function end_run()
  if run then
    local is_level = #run.ys == 1 or run.ys[1] == run.ys[2]
    print(("text %s [%s] x %s y %s"):format(run.font, table.concat(run.text),
      is_level and table.concat(run.xs, " ") or run.xs[1], is_level and run.ys[1] or table.concat(run.ys, " ")))
  end
  run = nil
end

local function continues_run(font, x, y)
  local function near(first, other)
    return math.abs(first - other) < 0.02
  end
  if not run or run.font ~= font then
    return false
  elseif #run.xs == 1 then
    return near(run.xs[1], x) or near(run.ys[1], y)
  end
  return run.ys[1] == run.ys[2] and near(run.ys[1], y) or run.ys[1] ~= run.ys[2] and near(run.xs[1], x)
end

local function add_glyph(font, text, x, y)
  if not continues_run(font, x, y) then
    end_run()
    run = { font = font, text = {}, xs = {}, ys = {} }
  end
  local is_level = run.ys[1] and math.abs(run.ys[1] - y) < 0.02
  table.insert(run.text, (text:gsub(" ", "_")))
  table.insert(run.xs, ("%.2f"):format(x))
  table.insert(run.ys, is_level and run.ys[1] or ("%.2f"):format(y))
end

local page, font, matrix = 0, nil, nil
for tag, attributes in output_of("mutool draw -q -F trace -o - %s"):gmatch("<([%w_/]+)([^\n]*)") do
  local function value(name)
    return attributes:match(" " .. name .. '="(.-)"')
  end
  if tag == "page" then
    page = page + 1
    print(("page %.2f %.2f"):format(value("mediabox"):match("(%S+) (%S+)$")))
  elseif tag == "/page" then
    end_run()
    print_picture(page)
  elseif tag:find("_text$") and value("transform") then
    matrix = { value("transform"):match(("(%S+) ?"):rep(6)) }
  elseif tag == "span" then
    font = value("font"):gsub("^%u%u%u%u%u%u%+", "")
  elseif tag == "g" then
    local x, y = value("x"), value("y")
    add_glyph(font, value("unicode"), matrix[1] * x + matrix[3] * y + matrix[5],
      matrix[2] * x + matrix[4] * y + matrix[6])
  end
end

-- Text that stands for a picture, such as an emoji, is in no glyph.
for text in output_of("qpdf --qdf %s -"):gmatch("/ActualText ?<(%x+)>") do
  print("actual-text " .. text:upper())
end

local fonts = {}
for name, embedded in output_of("pdffonts %s"):gmatch("\n(%S+)[^\n]- (%a+) +%a+ +%a+ +%d+ +%d+") do
  local line = ("font %s, embedded: %s"):format(name:gsub("^%u%u%u%u%u%u%+", ""), embedded)
  fonts[#fonts + 1] = not fonts[line] and line or nil
  fonts[line] = true
end
table.sort(fonts)
print(table.concat(fonts, "\n"))

local _, links = output_of("qpdf --json --json-key=qpdf %s"):gsub('"/Subtype": "/Link"', "")
local _, destinations = output_of("pdfinfo -dests %s"):gsub('"\n', "")
print(("links %d, destinations %d"):format(links, destinations))
for title in output_of("mutool show %s outline"):gmatch('"([^\n]*)"') do
  print("bookmark " .. title)
end
for line in output_of("pdfinfo -struct-text %s"):gmatch("[^\n]+") do
  print("structure " .. line:gsub("Object %d+ %d+", "Object"))
end
