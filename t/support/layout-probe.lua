-- Reads preprocessed headers of Quoin's, and writes the body of a C function that prints the value of each
-- constant and the place and size of each member.
local source = io.read("a")

local function show(expression)
  print(('printf("%s = %%ld\\n", (long)%s);'):format(expression, expression))
end

local function show_struct(name, body)
  local members = {}
  for declaration in body:sub(2, -2):gsub("%b[]", ""):gmatch("[^;]+") do
    local pointer = declaration:match("%(%*([%w_]+)%)")
    for member in (pointer or declaration):gsub("$", ","):gmatch("([%w_]+)%s*,") do
      members[#members + 1] = member
      show(("offsetof(%s, %s)"):format(name, member))
      show(("sizeof((%s *)0)->%s"):format(name, member))
    end
  end
  -- Only a struct that states its size may grow.
  if members[1] ~= "size" then
    show(("sizeof(%s)"):format(name))
  end
end

for body, name in source:gmatch("typedef struct[%w_ ]*(%b{})%s*(quoin_[%w_]+);") do
  show_struct(name, body)
end
show_struct("quoin_host", source:match("struct quoin_host (%b{})"))
for body in source:gmatch("enum%s*(%b{})") do
  for constant in body:gmatch("QUOIN_[%w_]+") do
    show(constant)
  end
end
