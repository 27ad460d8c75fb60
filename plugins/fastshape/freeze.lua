-- Writes a module's value as Lua source that builds it again: its tables, and its own functions with their
-- upvalues. Whatever else it holds must be a library's function or table, which is written by name.

local closures = ...

local LIBRARIES = { "_G", "math", "string", "table", "utf8", "lua", "node", "node.direct" }

---@return table<any, string> the expression for each library and each of its C functions
local function library_names()
    local names = {}
    for _, path in ipairs(LIBRARIES) do
        local library = load("return " .. path)()
        names[library] = path
        for key, value in pairs(library) do
            if type(key) == "string" and type(value) == "function" and closures.origin(value) == "=[C]" then
                names[value] = names[value] or ("%s[%q]"):format(path, key)
            end
        end
    end
    return names
end

local function upvalues_of(closure)
    local index = 0
    return function()
        index = index + 1
        local name, value = closures.get(closure, index)
        return name and index, value
    end
end

---Counts the references to each table, and lists the functions.
local function survey(root, source, names)
    local uses, functions = {}, {}
    local function visit(value)
        local kind = type(value)
        if names[value] or kind == "nil" or kind == "boolean" or kind == "number" or kind == "string" then
            return
        end
        uses[value] = (uses[value] or 0) + 1
        if uses[value] > 1 then
            return
        elseif kind == "table" and not getmetatable(value) then
            for key, item in next, value do
                visit(key)
                visit(item)
            end
        elseif kind == "function" and closures.origin(value) == source then
            functions[#functions + 1] = value
            for _, upvalue in upvalues_of(value) do
                visit(upvalue)
            end
        else
            error("the module holds a " .. kind .. " that is not its own")
        end
    end
    visit(root)
    return uses, functions
end

---The source takes `load_bytecode`, `closures.replace` and `closures.join`, and returns the value.
---It raises an error for a value that it cannot write.
---@param root any
---@param source string the module's chunk name
---@return string
return function(root, source)
    local names = library_names()
    local uses, functions = survey(root, source, names)
    local lines, shared, unfinished = { "local load_bytecode, set, join = ... local kept = {}" }, 0, {}

    local function keep(value, text)
        shared = shared + 1
        names[value] = ("kept[%d]"):format(shared)
        lines[#lines + 1] = names[value] .. " = " .. text
        return names[value]
    end

    local function expression(value)
        if names[value] or type(value) ~= "table" then
            return names[value] or ("%q"):format(value)
        end
        assert(not unfinished[value], "a table of the module holds itself")
        unfinished[value] = true
        local items = {}
        for index, item in ipairs(value) do
            items[index] = expression(item)
        end
        local listed = #items
        for key, item in next, value do
            if math.type(key) ~= "integer" or key < 1 or key > listed then
                items[#items + 1] = ("[%s]=%s"):format(expression(key), expression(item))
            end
        end
        local text = "{" .. table.concat(items, ",") .. "}"
        return uses[value] > 1 and keep(value, text) or text
    end

    for _, closure in ipairs(functions) do
        keep(closure, ("load_bytecode(%q)"):format(string.dump(closure)))
    end
    local first_holders = {}
    for _, closure in ipairs(functions) do
        for index, value in upvalues_of(closure) do
            local place, id = ("%s, %d"):format(names[closure], index), closures.identify(closure, index)
            local line = first_holders[id] and ("join(%s, %s)"):format(place, first_holders[id])
                or ("set(%s, %s)"):format(place, expression(value))
            first_holders[id] = first_holders[id] or place
            lines[#lines + 1] = line
        end
    end
    local result = expression(root)
    return table.concat(lines, ";\n") .. ";\nreturn " .. result
end
