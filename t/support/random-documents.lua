-- Random plain TeX documents from a grammar of the primitives.
--
-- A tame document is mostly well formed and has modest values, so that its log can be compared with LuaTeX's. A wild
-- one also has extreme values, and any command in any mode. None has a macro of its own, so none loops.
--
-- A document is a tree. Each node is a list of texts and nodes, with the name of its `rule`, or else `is_sequence`.

local grammar = require("random-grammar")

local documents = {}

local DEEPEST, STATEMENTS = 9, 25
local WILD_SHARE = 0.06

local function is_left_out(choice, style)
  for _, pattern in ipairs(style.without or {}) do
    if choice:find(pattern) then
      return true
    end
  end
  return false
end

local function choose(rule, depth, style)
  local is_odd = style.is_wild and math.random() < WILD_SHARE
  local choices = is_odd and grammar.wild[rule] or assert(grammar.tame[rule], rule)
  local choice = choices[math.random(#choices)]
  return (depth > 2 * DEEPEST or is_left_out(choice, style)) and grammar.tame[rule][1] or choice
end

local function derive(rule, depth, style)
  local node, choice = { rule = rule }, choose(rule, depth, style)
  for text, name, repeats in (choice .. "<>"):gmatch("(.-)<(%a*)(%*?)>") do
    node[#node + 1] = text
    if repeats == "*" then
      local sequence = { is_sequence = true }
      for index = 1, depth >= DEEPEST and 0 or math.random(0, depth < 3 and 4 or 2) do
        sequence[index] = derive(name, depth + 1, style)
      end
      node[#node + 1] = sequence
    elseif name ~= "" then
      node[#node + 1] = derive(name, depth + 1, style)
    end
  end
  return node
end

---@param style { is_wild: boolean?, without: string[]? } choices that match one of those patterns are left out
function documents.new(seed, style)
  math.randomseed(seed)
  local document = { is_sequence = true }
  for index = 1, STATEMENTS do
    document[index] = derive("statement", 0, style)
  end
  return document
end

function documents.simplest(rule)
  return derive(rule, math.huge, {})
end

function documents.text_of(node, separator)
  local pieces = {}
  for index, part in ipairs(node) do
    pieces[index] = type(part) == "string" and part or documents.text_of(part)
  end
  return table.concat(pieces, separator)
end

function documents.write(document, path)
  local file <close> = assert(io.open(path, "w"))
  assert(file:write(grammar.opening, documents.text_of(document, "%\n"), "%\n", grammar.closing))
end

return documents
