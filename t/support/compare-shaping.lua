-- Shapes a copy of every list with luaotfload's own passes, and compares it with what the engine's
-- callback gives. Also writes seeded random text to set.
-- luacheck: read globals luaotfload luatexbase
local direct = node.direct
local passes = luaotfload.fontloader.nodes.handlers
local shaping = { lists = 0, different = 0, repeated = 0 }

local function describe(head, out)
    local previous
    for item in node.traverse(head) do
        out[#out + 1] = table.concat({ item.id, item.subtype, item.char or "", item.font or "", item.xoffset or "",
            item.yoffset or "", item.kern or "", item.width or "", item.lang or "", item[77] or "",
            tostring(not previous or item.prev == previous) }, ",")
        for _, field in ipairs { "components", "pre", "post", "replace" } do
            if node.has_field(item, field) and item[field] then
                out[#out + 1] = field .. "("
                describe(item[field], out)
                out[#out + 1] = ")"
            end
        end
        previous = item
    end
    return out
end

local expected

luatexbase.add_to_callback("pre_shaping_filter", function(head)
    local copy = passes.protectpass(passes.injectpass(passes.nodepass(node.copy_list(head), nil, nil, nil, 0)))
    expected = table.concat(describe(copy, {}), " ")
    node.flush_list(copy)
    return true
end, "expected")

luatexbase.add_to_callback("post_shaping_filter", function(head)
    shaping.lists = shaping.lists + 1
    if table.concat(describe(head, {}), " ") ~= expected then
        shaping.different = shaping.different + 1
    end
    -- Lua's analysis leaves a property on each letter that it sees.
    for glyph in direct.traverse_glyph(direct.todirect(head)) do
        shaping.repeated = shaping.repeated + (direct.getproperty(glyph) and 0 or 1)
    end
    return true
end, "found")

local words = {}
for word in ([[
    office difficult affliction shelfful waffle Affe AVATAR Tokyo To. Vowel fjord A V T Y f ff a
    typography hyphenation effectiveness officially insufficiently well-off-ish 1/2 3/4 1984 x1 ``quoted'' "a"
    en--dash em---dash ?` !` café Ωmega ẞ ß q́ ẹ̈ é f‌i dif\-fi\-cult of\discretionary{f-}{f}{ff}ice
    A\discretionary{}{}{}V {\itshape off}ice of{\attribute77=1 fi}ce A\/V $a+f$ \hbox{A} A\kern1pt V A~V
]]):gmatch("%S+") do
    words[#words + 1] = word
end

local seed = 1

function shaping.write_paragraph(length)
    local chosen = {}
    for index = 1, length do
        seed = (seed * 1103515245 + 12345) % 2147483648
        local word = words[(seed >> 8) % #words + 1]
        local _, opened = word:gsub("{", "")
        local _, closed = word:gsub("}", "")
        chosen[index] = opened == closed and word or opened > closed and word .. "{}of}fice" or "{" .. word
    end
    tex.print(table.concat(chosen, " "))
end

function shaping.report(name)
    texio.write_nl(("%s: %d different, %s"):format(name, shaping.different,
        shaping.repeated > 400 and "repeated" or "all in Lua"))
    shaping.different, shaping.repeated = 0, 0
end

return shaping
