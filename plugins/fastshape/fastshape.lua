-- Puts the native pass in the place of luaotfload's, and tells it which fonts shape a word the same way
-- wherever the word stands. It runs when luaotfload has been loaded and before it starts.

local make_pass, closures = ...

-- What each release that was checked runs on a list in node mode, as file and line. None of these looks
-- past a space, or has any effect beyond the list, for the characters that `is_ordinary` accepts.
local checked_releases = {
    ["3.23"] = {
        loader = "fontloader-2022-10-03.lua",
        processors = {
            ["luaotfload-szss.lua:44"] = true,
            ["luaotfload-features.lua:881"] = true,
            ["luaotfload-notdef.lua:138"] = true,
            ["luaotfload-notdef.lua:311"] = true,
            ["fontloader-2022-10-03.lua:22165"] = true,
            ["fontloader-2022-10-03.lua:25567"] = true,
        },
    },
}

local luaotfload, luatexbase = rawget(_G, "luaotfload"), rawget(_G, "luatexbase")
local release = type(luaotfload) == "table" and checked_releases[luaotfload.version]
if not (release and luatexbase) then
    return
end

-- As font_behaviour in list.h.
local NOT_SHAPED, BY_WORDS, KERNS_SPACES, UNPREDICTABLE = 1, 2, 3, 4

local function set_of(words)
    local set = {}
    for name in words:gmatch("%S+") do
        set[name] = true
    end
    return set
end

local simple_scripts = set_of("dflt latn grek cyrl")
local local_lookups = set_of([[
    gsub_single gsub_multiple gsub_alternate gsub_ligature gsub_context gsub_contextchain
    gpos_single gpos_pair gpos_mark2base gpos_mark2ligature gpos_mark2mark gpos_context gpos_contextchain
    marked_push marked_pop trigger_space_kerns
]])

-- Unicode's default-ignorable characters, which luaotfload replaces or marks.
local ignorable_ranges = {
    { 0xAD, 0xAD }, { 0x34F, 0x34F }, { 0x61C, 0x61C }, { 0x115F, 0x1160 }, { 0x17B4, 0x17B5 },
    { 0x180B, 0x180F }, { 0x200B, 0x200F }, { 0x202A, 0x202E }, { 0x2060, 0x206F }, { 0x3164, 0x3164 },
    { 0xFE00, 0xFE0F }, { 0xFEFF, 0xFEFF }, { 0xFFA0, 0xFFA0 }, { 0xFFF0, 0xFFF8 }, { 0x1BCA0, 0x1BCA3 },
    { 0x1D173, 0x1D17A }, { 0xE0000, 0xE0FFF },
}

local SPACE, WORD_BOUNDARY = 0x20, 0xFFFC

---@param called function
---@return string file
---@return integer line
local function origin_of(called)
    local source, line = closures.origin(called)
    return source:match("[^/]*$"), line
end

-- A contextual lookup lists rules for each first character; a rule's third entry has a class a position.
local function rules_mention_space(rules)
    for _, rule in ipairs(rules) do
        for _, class in ipairs(rule[3]) do
            if class[SPACE] or class[WORD_BOUNDARY] then
                return true
            end
        end
    end
    return false
end

local function looks_past_spaces(sequence)
    for _, step in ipairs(sequence.type:find("context") and sequence.steps or {}) do
        for _, rules in pairs(step.coverage) do
            if rules_mention_space(rules) then
                return true
            end
        end
    end
    return false
end

local function has_only_checked_steps(data, processors)
    for _, processor in ipairs(processors) do
        if not release.processors[("%s:%d"):format(origin_of(processor))] then
            return false
        end
    end
    for _, value in pairs(data.shared.features) do
        if value == "random" then
            return false
        end
    end
    return simple_scripts[data.properties.script or "dflt"]
end

---@param id integer
---@return integer behaviour
local function behaviour_of(id)
    local fonts = luaotfload.fontloader.fonts
    local data = fonts.hashes.identifiers[id]
    local processors = data and data.shared and data.shared.processes
    if not processors or #processors == 0 then
        return NOT_SHAPED
    elseif not has_only_checked_steps(data, processors) then
        return UNPREDICTABLE
    end
    local behaviour = BY_WORDS
    for _, active in ipairs(fonts.handlers.otf.dataset(data, id, 0)) do
        local value, sequence = active[1], active[3]
        if value == "random" or not local_lookups[sequence.type] or looks_past_spaces(sequence) then
            return UNPREDICTABLE
        elseif sequence.type == "trigger_space_kerns" then
            behaviour = KERNS_SPACES
        end
    end
    return behaviour
end

---@param id integer
---@param character integer
---@return boolean
local function is_ordinary(id, character)
    for _, range in ipairs(ignorable_ranges) do
        if character < range[1] then
            break
        elseif character <= range[2] then
            return false
        end
    end
    return luaotfload.fontloader.fonts.hashes.identifiers[id].characters[character] ~= nil
end

---@param closure function
---@param name string
---@return integer? index
---@return any value
local function find_upvalue(closure, name)
    for index = 1, math.huge do
        local found, value = closures.get(closure, index)
        if found == name or not found then
            return found and index, value
        end
    end
end

local function install()
    local loader = luaotfload.fontloader
    local handler = loader.nodes and loader.nodes.simple_font_handler
    if type(handler) ~= "function" or origin_of(handler) ~= release.loader then
        return
    end
    local node_index, node_pass = find_upvalue(handler, "nodepass")
    local inject_index, inject_pass = find_upvalue(handler, "injectpass")
    if not (node_pass and inject_pass) then
        return
    end
    local pass = make_pass(node_pass, inject_pass, behaviour_of, is_ordinary, node.direct.get_properties_table(),
        loader.attributes.private("noligature"))
    closures.replace(handler, node_index, pass)
    closures.replace(handler, inject_index, function(head) return head end)
end

-- Wherever luaharfbuzz exists, luaotfload walks every box and every font for what a HarfBuzz font has left
-- there. Until there is such a font, these stand in for those callbacks.
local idle_callbacks = {
    ["luaotfload.harf.finalize_hlist"] = function(head) return head end,
    ["luaotfload.harf.finalize_vlist"] = function() return true end,
    ["luaotfload.harf.finalize_unicode"] = function() end,
}

local function start_with_idle_harfbuzz(start, ...)
    local add_to_callback, has_font = luatexbase.add_to_callback, false
    function luatexbase.add_to_callback(name, action, description, ...)
        local idle = idle_callbacks[description]
        return add_to_callback(name, idle and function(...) return (has_font and action or idle)(...) end or action,
            description, ...)
    end
    start(...)
    luatexbase.add_to_callback = add_to_callback

    local readers = luaotfload.fontloader.fonts.readers
    local read_font = readers.harf
    readers.harf = read_font and function(...)
        has_font = true
        return read_font(...)
    end
end

local start = luaotfload.main
function luaotfload.main(...)
    luaotfload.main = start
    start_with_idle_harfbuzz(start, ...)
    install()
end
