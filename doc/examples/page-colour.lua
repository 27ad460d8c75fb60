-- Shows how evenly a paragraph is set: each line becomes a grey bar, darker when tight, lighter when loose.
local page_colour = {}

local STRETCHING, SHRINKING = 1, 2

-- From 0 (black, fully shrunk) to 1 (white, fully stretched). Infinite glue leaves the spaces alone.
local function shade(line)
  local strain = line.glue_order == 0 and math.min(line.glue_set, 1) or 0
  local direction = line.glue_sign == STRETCHING and 1 or line.glue_sign == SHRINKING and -1 or 0
  return (1 + direction * strain) / 2
end

local function colour_change(command, operator)
  local whatsit = node.new("whatsit", "pdf_colorstack")
  whatsit.command, whatsit.data = command, operator
  return whatsit
end

local function bar(line)
  local PUSH, POP = 1, 2
  local start, rule = colour_change(PUSH, ("%.3f g"):format(shade(line))), node.new("rule")
  rule.width = line.width
  node.insert_after(start, start, rule)
  return (node.insert_after(start, rule, colour_change(POP, "")))
end

---A post_linebreak_filter.
---@param lines userdata
---@return userdata
function page_colour.filter(lines)
  for line in node.traverse_id(node.id("hlist"), lines) do
    local text = line.list
    line.list = bar(line)
    node.flush_list(text)
  end
  return lines
end

return page_colour
