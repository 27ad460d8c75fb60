-- How soon `quoin watch` has the new PDF after a save, beside one pass of lualatex.
--
--   _build/bin/quoinlua t/bench/watch.lua [--no-book] [--rounds=N] [--lines=N] [FILE]...
--
-- It writes a book of 400 pages and adds words all over its last chapter. Then it takes each FILE, which must
-- need no other file of its folder, and changes every line in turn by adding a comment, three times over.
-- --rounds gives another number of times, and --lines keeps to the first lines.

local quoin = os.selfdir .. "/quoin"
local CHAPTERS, SECTIONS, PARAGRAPHS = 16, 6, 24
local BOOK_EDITS = 9
local SECONDS_OF_REST = 1.5 -- in which the watcher lays its checkpoints

local settings = { rounds = 3, lines = math.maxinteger, has_book = true }

local function quoted(word)
  return "'" .. word:gsub("'", "'\\''") .. "'"
end

local function output_of(command)
  local pipe <close> = assert(io.popen(command))
  return (pipe:read("a"):gsub("\n$", ""))
end

local function save(path, lines)
  local file = assert(io.open(path, "wb"))
  assert(file:write(table.concat(lines, "\n"), "\n"))
  assert(file:close())
end

local function median(list)
  local sorted = table.move(list, 1, #list, 1, {})
  table.sort(sorted)
  return sorted[(#sorted + 1) // 2]
end

local function time_lualatex(name)
  local started = os.gettimeofday()
  assert(os.execute(("cd reference && lualatex --interaction=batchmode %s >/dev/null"):format(quoted(name))) == 0)
  return os.gettimeofday() - started
end

---Two passes settle the auxiliary files and warm the caches.
local function prepare_lualatex(name)
  assert(os.execute("mkdir reference && cp *.tex reference") == 0)
  time_lualatex(name)
  time_lualatex(name)
end

local function next_report(watch)
  local report = watch:read("l") or "quoin watch has ended"
  return assert(report:find('"status":"built"', 1, true) and report, report)
end

---The seconds from the save to the first new PDF, and to the end of all passes.
local function time_edit(watch, pdf, edit)
  local old, started = lfs.attributes(pdf, "ino"), os.gettimeofday()
  edit()
  while lfs.attributes(pdf, "ino") == old and os.gettimeofday() < started + 60 do
    os.sleep(0.001)
  end
  local first = os.gettimeofday() - started
  next_report(watch)
  return first, os.gettimeofday() - started
end

---The machine's speed varies, so each save has its own pass of lualatex, taken just before it.
---@param edits { label: string, make: fun() }[]
local function measure(name, edits, rounds, check)
  local pdf = name:gsub("%.tex$", ".pdf")
  prepare_lualatex(name)
  local watch = assert(io.popen(("echo $$; exec %s watch --json %s"):format(quoted(quoin), quoted(name))))
  local pid = watch:read("l")
  local _ <close> = setmetatable({}, { __close = function() os.execute("kill " .. pid) watch:close() end })
  print(("%s, %s pages"):format(name, next_report(watch):match('"pages":(%d+)')))
  local taken, medians = {}, {}
  for round = 1, rounds do
    for index, edit in ipairs(edits) do
      os.sleep(SECONDS_OF_REST)
      local times = taken[index] or { reference = {}, first = {}, settled = {}, ratio = {} }
      taken[index], times.reference[round] = times, time_lualatex(name)
      times.first[round], times.settled[round] = time_edit(watch, pdf, edit.make)
      times.ratio[round] = times.reference[round] / times.first[round]
      if round == rounds then
        medians[index] = median(times.ratio)
        print(("  %-26s lualatex %6.2f s   new PDF %6.3f s %6.1fx   settled %6.3f s"):format(
          edit.label, median(times.reference), median(times.first), medians[index], median(times.settled)))
      end
    end
  end
  check(pdf)
  print(("  median %.1fx, slowest %.1fx"):format(median(medians), math.min(table.unpack(medians))))
end

local vocabulary = ([[the of and to a in that is was for with as by on which from this have not are but their one
were all between however different difficult office effort figure first final knowledge experience understanding
necessary particular general question reason nature object principle possible condition relation itself without
therefore through against because example following important sufficient certainly afterwards whether]])
  :gsub("\n", " "):explode(" +")

local function paragraph()
  local sentences = {}
  for index = 1, math.random(4, 8) do
    local words = {}
    for place = 1, math.random(10, 28) do
      words[place] = vocabulary[math.random(math.random(#vocabulary))]
    end
    sentences[index] = table.concat(words, " "):gsub("^%l", string.upper) .. "."
  end
  return table.concat(sentences, " ")
end

local function chapter(number)
  local lines = { ("\\chapter{Chapter %d}\\label{chapter:%d}"):format(number, number) }
  for section = 1, SECTIONS do
    lines[#lines + 1] = ("\\section{Part %d}See page~\\pageref{chapter:%d}."):format(section, math.random(CHAPTERS))
    for _ = 1, PARAGRAPHS do
      lines[#lines + 1] = paragraph() .. "\n"
    end
  end
  return lines
end

local function measure_book()
  math.randomseed(1)
  local main = { "\\documentclass{book}", "\\usepackage{fontspec}", "\\setmainfont{TeX Gyre Pagella}" }
  main[#main + 1] = "\\begin{document}\n\\tableofcontents"
  local lines, path
  for number = 1, CHAPTERS do
    lines, path = chapter(number), ("chapter%d.tex"):format(number)
    save(path, lines)
    main[#main + 1] = ("\\include{chapter%d}"):format(number)
  end
  main[#main + 1] = "\\end{document}"
  save("book.tex", main)
  local edits = {}
  for index = 1, BOOK_EDITS do
    local place = 2 + (index * 4 % BOOK_EDITS) * (#lines - 2) // (BOOK_EDITS - 1)
    edits[index] = {
      label = ("%d%% into the last chapter"):format(100 * place // #lines),
      make = function()
        lines[place] = lines[place]:gsub("%.(%s*)$", ", quoined anew.%1")
        save(path, lines)
      end,
    }
  end
  measure("book.tex", edits, 1, function(pdf)
    local _, count = output_of("pdftotext " .. pdf .. " -"):gsub("anew", "")
    assert(count == BOOK_EDITS, "the PDF lacks some of the edits")
  end)
end

local function measure_file(path)
  local lines, edits, name = {}, {}, path:match("[^/]*$")
  for line in io.lines(path) do
    lines[#lines + 1] = line
  end
  save(name, lines)
  local count = math.min(#lines, settings.lines)
  for index = 1, count do
    local place = count + 1 - index
    edits[index] = {
      label = "line " .. place,
      make = function()
        lines[place] = lines[place] .. " % edited"
        save(name, lines)
      end,
    }
  end
  measure(name, edits, settings.rounds, function() end)
end

local function in_scratch_folder(action, ...)
  local home, folder = lfs.currentdir(), output_of("mktemp -d")
  assert(lfs.chdir(folder))
  local is_done, message = pcall(action, ...)
  lfs.chdir(home)
  os.execute("rm -rf " .. quoted(folder))
  assert(is_done, message)
end

io.stdout:setvbuf("line")
while arg[1] and arg[1]:find("^%-%-") do
  local flag = table.remove(arg, 1)
  local name, value = flag:match("^%-%-(%a+)=(%d+)$")
  if flag == "--no-book" then
    settings.has_book = false
  else
    assert(settings[name], "there is no flag " .. flag)
    settings[name] = tonumber(value)
  end
end
if settings.has_book then
  in_scratch_folder(measure_book)
end
for _, path in ipairs(arg) do
  in_scratch_folder(measure_file, path:find("^/") and path or lfs.currentdir() .. "/" .. path)
end
