-- Typesets random documents with Quoin and with LuaTeX, and cuts each whose logs differ down to what matters.
--
--   quoinlua compare.lua [--wild] [--count] [--without PATTERN]... FIRST-SEED LAST-SEED
--
-- It works in the current folder, and leaves SEED.tex there. --count only lists the seeds. --without leaves out the
-- grammar's choices that match a Lua pattern. A document that upsets LuaTeX's own memory is passed over.

local support = arg[0]:gsub("[^/]*$", "") .. "../support"
package.path = support .. "/?.lua;" .. package.path
local documents = require("random-documents")

local style, is_counting, seeds = { without = {} }, false, {}
for index, word in ipairs(arg) do
  if arg[index - 1] == "--without" then
    table.insert(style.without, word)
  else
    style.is_wild, is_counting = style.is_wild or word == "--wild", is_counting or word == "--count"
    seeds[#seeds + 1] = math.tointeger(word)
  end
end
assert(#seeds == 2, "usage: compare.lua [--wild] [--count] [--without PATTERN]... FIRST-SEED LAST-SEED")

local function output_of(command)
  local pipe <close> = assert(io.popen(command))
  return pipe:read("a")
end

local function log_of(program, name)
  local command = [[(ulimit -t 5 -f 50000; '%s' --interaction=batchmode --draftmode trial.tex; echo "exit $?" >status)\
    >/dev/null 2>&1 </dev/null; awk -f '%s/filter-log.awk' trial.log | cat - status | tee %s.log]]
  return output_of(command:format(program, support, name))
end

local verdicts = {}

local function differs(document)
  local text = documents.text_of(document, "\n")
  if verdicts[text] == nil then
    documents.write(document, "trial.tex")
    local wanted = log_of("luatex", "luatex")
    local is_sound = wanted:find("exit [01]\n$") and not wanted:find("(nodes)", 1, true)
    verdicts[text] = is_sound and wanted ~= log_of(os.selfdir .. "/quointex", "quoin") or false
  end
  return verdicts[text]
end

---Gives the node other contents, and keeps them if the logs still differ.
local function try(document, node, contents)
  local old = table.move(node, 1, #node, 1, {})
  if #documents.text_of(contents) >= #documents.text_of(node) then
    return false
  end
  table.move(contents, 1, #old + #contents, 1, node)
  if differs(document) then
    return true
  end
  table.move(old, 1, #old + #contents, 1, node)
  return false
end

local function shorten(document, sequence)
  local size = #sequence
  while size > 0 do
    for last = #sequence, size, -size do
      local rest = table.move(sequence, 1, last - size, 1, {})
      try(document, sequence, table.move(sequence, last + 1, #sequence, #rest + 1, rest))
    end
    size = size // 2
  end
end

---The nearest nodes below that come from the rule.
local function kin_of(node, rule, found)
  for _, part in ipairs(node) do
    if part.rule == rule then
      found[#found + 1] = part
    elseif type(part) == "table" then
      kin_of(part, rule, found)
    end
  end
  return found
end

local function reduce(document, node)
  if node.is_sequence then
    shorten(document, node)
  elseif not try(document, node, documents.simplest(node.rule)) then
    for _, kin in ipairs(kin_of(node, node.rule, {})) do
      if try(document, node, kin) then
        return reduce(document, node)
      end
    end
  end
  for _, part in ipairs(node) do
    if type(part) == "table" then
      reduce(document, part)
    end
  end
end

local failures = 0
for seed = seeds[1], seeds[2] do
  local document = documents.new(seed, style)
  if differs(document) then
    failures = failures + 1
    print("== " .. seed)
    if not is_counting then
      reduce(document, document)
      shorten(document, document)
      verdicts = {}
      differs(document)
      print(documents.text_of(document, "\n"))
      io.write(output_of("diff -a luatex.log quoin.log | head -n 12"))
    end
    documents.write(document, seed .. ".tex")
    io.stdout:flush()
  end
end
print(("%d of %d differ"):format(failures, seeds[2] - seeds[1] + 1))
os.exit(failures == 0)
