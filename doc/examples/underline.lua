-- Underlines the text that has an attribute set. It works on finished lines, so words still hyphenate.
local underline = { attribute = 100 }

local GLUE = node.id("glue")
local IS_EDGE = { leftskip = true, rightskip = true, parfillskip = true }
local GLUE_NAMES = node.subtypes("glue")

local function is_marked(item)
  return item
    and node.has_attribute(item, underline.attribute)
    and not (item.id == GLUE and IS_EDGE[GLUE_NAMES[item.subtype]])
end

-- Draws the rule and steps back over it, in front of `first`.
local function draw(line, first, width)
  local rule, back = node.new("rule"), node.new("kern", 1)
  rule.width, rule.height, rule.depth = width, tex.sp("-1.2pt"), tex.sp("1.6pt")
  back.kern = -width
  line.list = node.insert_before(line.list, first, rule)
  node.insert_after(line.list, rule, back)
end

local function underline_runs(line)
  local item = line.list
  while item do
    local first = item
    while is_marked(item) do
      item = item.next
    end
    if item == first then
      item = item.next
    else
      draw(line, first, (node.rangedimensions(line, first, item)))
    end
  end
end

---A post_linebreak_filter.
---@param lines userdata
---@return userdata
function underline.filter(lines)
  for line in node.traverse_id(node.id("hlist"), lines) do
    underline_runs(line)
  end
  return lines
end

return underline
