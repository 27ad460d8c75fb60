-- Two of luaotfload's modules parse the Unicode database at each start, which is a third of a short job. They
-- only make a value and set globals, so those are kept in the cache, for the releases that were checked.

local native, closures = ...

local LAYOUT = 1

local checked_modules = {
    ["luaotfload-unicode"] = {
        sources = { ["luaotfload-unicode"] = "30f5b1073daa0c6e85ca1db843fbd9cd" },
        data = { "UnicodeData.txt", "PropList.txt", "WordBreakProperty.txt", "SpecialCasing.txt" },
    },
    ["lua-uni-normalize"] = {
        sources = {
            ["lua-uni-normalize"] = "eb4154856f0afe9e8d886dbf6922dcc6",
            ["lua-uni-parse"] = "596f0e8384e97c26c78a8e88c65a7843",
        },
        data = { "UnicodeData.txt" },
    },
}

local function has_digest(path, digest)
    local file <close> = path and io.open(path, "rb")
    return file and md5.sumhexa(file:read("a") or "") == digest
end

-- The file is opened so that it counts as read, for --recorder and `quoin watch`.
local function stamp_of(path)
    local file <close> = path and io.open(path, "rb")
    local facts = file and lfs.attributes(path)
    return facts and ("%s %d %d %d"):format(path, facts.size, facts.modification, facts.change)
end

---@return string? entry its name in the cache; nil if the module is not the one that was checked
---@return string? chunk_name
local function identify(name)
    local module, paths = checked_modules[name], {}
    for source, digest in pairs(module.sources) do
        paths[source] = kpse.find_file(source .. ".lua", "lua")
        if not has_digest(paths[source], digest) then
            return nil
        end
    end
    local facts = { LAYOUT, native.version, paths[name], module.sources[name] }
    for _, file_name in ipairs(module.data) do
        local stamp = stamp_of(kpse.find_file(file_name))
        if not stamp then
            return nil
        end
        facts[#facts + 1] = stamp
    end
    return md5.sumhexa(table.concat(facts, "\n")), "@" .. paths[name]
end

local function store(entry, value, chunk_name)
    local source = native.load_part("freeze")(closures)(value, chunk_name)
    native.write_cache(entry, string.dump(assert(load(source)), true))
end

---@return any value
---@return table globals those that the module has set
local function require_with_globals(name)
    local before, globals = {}, {}
    for key, global in next, _G do
        before[key] = global
    end
    local value = require(name)
    for key, global in next, _G do
        globals[key] = not rawequal(before[key], global) and global or nil
    end
    return value, globals
end

local function load_module(name)
    package.preload[name] = nil
    local entry, chunk_name = identify(name)
    local kept = entry and native.read_cache(entry)
    local build = kept and native.load_bytecode(kept)
    if build then
        local value, globals = table.unpack(build(native.load_bytecode, closures.replace, closures.join))
        for key, global in pairs(globals) do
            _G[key] = global
        end
        return value
    end
    local value, globals = require_with_globals(name)
    -- An empty entry first shows whether the cache takes any. It stays if the value cannot be written, as when
    -- the document has replaced a library's function.
    if entry and native.write_cache(entry, "") then
        pcall(store, entry, { value, globals }, chunk_name)
    end
    return value
end

if not os.getenv("LUAOTFLOAD_TRACE_SUBMODULES") then
    for name in pairs(checked_modules) do
        package.preload[name] = package.preload[name] or not package.loaded[name] and load_module or nil
    end
end
