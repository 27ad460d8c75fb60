-- Finding the name that was probably meant.

local spelling = {}

local CASE_COST, SWAP_COST, DOUBLING_COST = 0.4, 0.6, 0.8

local function gap_cost(bytes, at)
  return bytes[at] == bytes[at - 1] and DOUBLING_COST or 1
end

---Edits needed, with the usual slips counting for less than one; anything above `limit` may come back as that.
local function distance(typed, name, limit)
  local before, above = nil, { [0] = 0 }
  for column = 1, #name do
    above[column] = column
  end
  for row = 1, #typed do
    local this, least = { [0] = row }, row
    for column = 1, #name do
      local a, b = typed[row], name[column]
      local change = a == b and 0 or a | 32 == b | 32 and CASE_COST or 1
      local gap = math.min(above[column] + gap_cost(typed, row), this[column - 1] + gap_cost(name, column))
      local cost = math.min(gap, above[column - 1] + change)
      if a == name[column - 1] and b == typed[row - 1] then
        cost = math.min(cost, before[column - 2] + SWAP_COST)
      end
      this[column], least = cost, math.min(least, cost)
    end
    if least > limit + 1 - SWAP_COST then
      return least
    end
    before, above = above, this
  end
  return above[#name]
end

---@param typed string
---@param names table<string, any>
---@param is_likely (fun(name: string): any)? breaks ties
---@return string?
function spelling.nearest(typed, names, is_likely)
  local limit, bytes = #typed <= 4 and 1 or 2, { typed:byte(1, 100) }
  local best, least = nil, math.huge
  for name in pairs(#typed <= 100 and names or {}) do
    local cost = name ~= typed and math.abs(#name - #typed) <= limit and distance(bytes, { name:byte(1, -1) }, limit)
    if cost and cost <= limit then
      cost = cost - (is_likely and is_likely(name) and 0.1 or 0) - (name:byte() == bytes[1] and 0.05 or 0)
      if cost < least or cost == least and name < best then
        best, least = name, cost
      end
    end
  end
  return best
end

return spelling
