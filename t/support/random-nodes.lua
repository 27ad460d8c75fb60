-- Makes random lists: nodes of any type in any field, extreme numbers, and links that are wrong.
local direct, random = node.direct, math.random
local random_nodes = {}

local function pick(choices)
  return choices[random(#choices)]
end

local function ids(names)
  local found = {}
  for name in names:gmatch("%S+") do
    found[#found + 1] = node.id(name)
  end
  return found
end

local TYPES = {
  hlist = ids("glyph glyph glyph glue glue kern penalty disc hlist vlist rule whatsit math dir local_par ins adjust"),
  vlist = ids("hlist vlist rule glue glue kern penalty ins mark whatsit"),
  sub_mlist = ids("noad noad noad radical fraction accent fence style choice glue kern penalty disc"),
}
local KERNELS = ids("math_char sub_box sub_mlist math_text_char")
local NUMBERS = { 0, 0, 1, 2, 3, 5, 65, 97, 108, 110, 115, 116, 256, -1, 655360, -655360, 0x110000, 0x7FFFFFFF }
local ODD_VALUES = { "x", "TRT", "+RTT", {}, 0 / 0, 1e300, -0x40000000 }

-- The fields that hold nodes, with the types that belong there.
local CHILDREN = {}
for fields, types in pairs({
  ["head pre post replace box_left components action glyph"] = TYPES.hlist,
  ["display text script scriptscript"] = TYPES.sub_mlist,
  ["nucleus sub sup degree num denom accent bot_accent"] = KERNELS,
  ["delim middle"] = ids("delim"),
  leader = ids("rule kern"),
}) do
  for field in fields:gmatch("%S+") do
    CHILDREN[field] = types
  end
end
local LEFT_ALONE = { id = true, subtype = true, attr = true, name = true, area = true, ext = true }

local made, make_list

local function make_node(depth, types)
  local id = random(8) == 1 and random(0, node.id("glyph")) or pick(types)
  local subtype = id == node.id("whatsit") and pick({ 3, 6, 7, 8, 16, 18, 19, 20, 21, 23, 28, 29, 30, 31 })
    or pick({ 0, 0, 3, random(3, 12), random(98, 104), pick(NUMBERS) })
  local item = direct.new(id, subtype)
  made[#made + 1] = item
  for _, field in ipairs(node.fields(id, subtype)) do
    if CHILDREN[field] then
      local inner = field == "head" and TYPES[node.type(id)] or CHILDREN[field]
      direct.setfield(item, field, depth > 0 and make_list(depth - 1, inner) or nil)
    elseif not LEFT_ALONE[field] and (field ~= "left" and field ~= "right") and random(2) == 1 then
      pcall(direct.setfield, item, field, pick(random(10) == 1 and ODD_VALUES or NUMBERS))
    end
  end
  if random(4) > 1 then
    direct.setfont(item, font.id("tenrm"), ("afiAV-"):byte(random(6)))
  end
  return item
end

function make_list(depth, types)
  local head
  for _ = 1, random(0, 4) do
    head = direct.insert_after(head, nil, make_node(depth, types))
  end
  return head
end

local FAULTS = { direct.free, direct.setprev, direct.setnext }

---Appends a random list to the list that TeX is building.
---@param kind "hlist"|"vlist"|"sub_mlist"
function random_nodes.write(kind)
  made = {}
  local head = make_list(3, TYPES[kind])
  if head and random(8) == 1 then
    pcall(pick(FAULTS), pick(made), pick(made))
  end
  pcall(direct.write, head)
end

return random_nodes
