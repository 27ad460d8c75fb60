-- One build: passes and tools in turn until the document has settled, and then the PDF in its place.

local Engine = require("quoin.builder.engine")
local State = require("quoin.builder.state")
local diagnostics = require("quoin.builder.diagnostics")
local records = require("quoin.builder.records")
local settling = require("quoin.builder.settling")
local system = require("quoin.builder.system")
local tools = require("quoin.builder.tools")

---@class quoin.Result
---@field status "built"|"unchanged"|"failed"|"interrupted"
---@field output string? the PDF
---@field pages integer?
---@field passes integer
---@field resumed_at integer? the pages that the first pass did not have to make again
---@field tools string[]? the programs that were run
---@field diagnostics quoin.Diagnostic[]

---@class quoin.Builder
---@field document quoin.Document
---@field engine quoin.Engine?
---@field watcher quoin.Watcher?
---@field tool_facts quoin.Record[]
---@field options quoin.Options
---@field display quoin.Display
---@field state quoin.State
local Builder = {}
Builder.__index = Builder

local USUAL_MAX_PASSES = 6

---@param document quoin.Document
---@param options quoin.Options
---@param display quoin.Display
---@return quoin.Builder
function Builder.new(document, options, display)
  local self = { document = document, options = options, display = display, tool_facts = {} }
  self.state = State.new(document)
  return setmetatable(self, Builder)
end

function Builder:choose_engine()
  local format = self.options.fmt or self.document:choose_format()
  if format == "context" then
    system.fail("%s is a ConTeXt document; `quoin context' builds those", self.document:shown(self.document.source))
  elseif not self.engine or self.engine.format ~= format then
    if self.engine then
      self.engine:reset()
    end
    self.engine = Engine.new(self.document, self.options, format)
    kpse.set_program_name("quointex", format)
  end
end

---All that bears on the result, besides files.
function Builder:settings()
  local words = self.engine:settings()
  words[#words + 1] = "passes " .. (self.options.max_passes or USUAL_MAX_PASSES)
  for name, value in pairs(os.env) do
    local is_relevant = name:find("INPUTS") or name:find("^TEX") or name:find("FONT") or name:find("^QUOIN_PLUGIN")
    words[#words + 1] = (is_relevant or name:find("SOURCE_DATE")) and name .. "=" .. value or nil
  end
  table.sort(words)
  return system.digest(table.concat(words, "\0") .. self.document.source .. self.document:result_file(".pdf"))
end

---Runs a tool, unless its input is as it was the last time.
function Builder:update_product(run, result)
  local state = self.state
  local signature, sources = tools.signature(run)
  table.move(sources, 1, #sources, #self.tool_facts + 1, self.tool_facts)
  local last, refusal = state.tools[run.product], tools.refusal(run, self.options)
  if run.is_needless then
    return
  elseif refusal then
    state.tools[run.product] = { signature = "", diagnostics = { { severity = "warning", message = refusal } } }
  elseif not last or last.signature ~= signature or not (last.is_fresh or lfs.isfile(run.product)) then
    self.display:progress("running " .. run.program)
    for _, path in ipairs(tools.files_made(run)) do
      state:note_made(path)
    end
    state.tools[run.product] = { signature = signature, diagnostics = tools.run(self.document, run), is_fresh = true }
    table.insert(result.tools, run.program)
  end
end

---Brings the tools' products up to date with the pass, and removes those that it no longer calls for.
function Builder:run_tools(result)
  local is_wanted = {}
  self.tool_facts = {}
  for _, run in ipairs(tools.plan(self.document, self.engine.journal)) do
    is_wanted[run.product] = not run.is_needless
    self:update_product(run, result)
  end
  for product in pairs(self.state.tools) do
    if not is_wanted[product] then
      self.state.tools[product] = nil
      if self.state.made[product] then
        os.remove(product)
      end
    end
  end
end

---The files that one pass leaves for the next.
---@return table<string, string> contents by path
function Builder:read_handed_on()
  local saved = {}
  for _, path in ipairs(self.state.outputs) do
    saved[path] = not self:is_final(path) and system.read_file(path) or nil
  end
  return saved
end

---Whether a file is one of the job's results, rather than one for the next pass.
---Whether an output is for the author, and not for the next pass.
---@param path string
---@return boolean
function Builder:is_final(path)
  local stem = self.document:aux_file("")
  local suffix = path:sub(1, #stem) == stem and path:sub(#stem + 1) or ""
  return suffix == ".pdf" or suffix == ".dvi" or suffix == ".log" or suffix:find("^%.synctex") ~= nil
end

---A pass that did not reach the end has cut its files short. With the old ones back, the checkpoints stay good.
---@param saved table<string, string>
function Builder:undo_pass(saved)
  for _, path in ipairs(records.subjects(self.engine.journal, "output")) do
    if self.document:is_auxiliary(path) and not self:is_final(path) then
      if not (saved[path] and pcall(system.write_file, path, saved[path])) then
        os.remove(path)
      end
    end
  end
end

function Builder:run_pass(result)
  result.passes = result.passes + 1
  local display, watcher, label = self.display, self.watcher, "pass " .. result.passes
  display:progress(label)
  local saved = self:read_handed_on()
  local pass = self.engine:run({
    on_record = function(record)
      if record[1] == "page" then
        display:progress(label .. ", page " .. record[2])
      elseif record[1] == "output" then
        self.state:note_made(record[2])
      elseif record[1] == "checkpoint" then
        display:explain(("checkpoint after %s pages"):format(record[4]))
      end
      if watcher then
        watcher:notice(record)
      end
    end,
    on_output = function(text)
      display:engine_output(text)
    end,
    is_obsolete = function(has_folder_changed)
      return watcher ~= nil and watcher:has_new_save(has_folder_changed)
    end,
    follows_save = result.passes == 1,
  }, watcher and self.engine.is_repeatable)
  if result.passes == 1 then
    result.resumed_at = pass.resumed_at
  end
  if pass.is_complete then
    self.state.outputs = records.subjects(self.engine.journal, "output")
  else
    self:undo_pass(saved)
  end
  return pass
end

---Moves the pass's PDF to its place, unless that has been done.
function Builder:publish(pass, result)
  local document, _, is_output = self.document, records.subjects(self.engine.journal, "output")
  local suffix = is_output[document:aux_file(".dvi")] and ".dvi" or ".pdf"
  result.output, result.pages = document:result_file(suffix), pass.pages
  if pass.is_published then
    return
  end
  pass.is_published = true
  system.make_folders(result.output:match("^(.+)/") or ".")
  if self.options.synctex and lfs.isfile(document:aux_file(".synctex.gz")) then
    system.move_file(document:aux_file(".synctex.gz"), document:result_file(".synctex.gz"))
  end
  system.move_file(document:aux_file(suffix), result.output)
end

function Builder:tool_diagnostics()
  local products, list = {}, {}
  for product in pairs(self.state.tools) do
    products[#products + 1] = product
  end
  table.sort(products)
  for _, product in ipairs(products) do
    local found = self.state.tools[product].diagnostics
    table.move(found, 1, #found, #list + 1, list)
  end
  return list
end

---Whether a pass that died may have died of something other than the sources.
function Builder:prepare_second_try(pass, result)
  if pass.has_died and pass.resumed_at then
    self.engine:reset()
    return true
  elseif result.passes == 1 and diagnostics.blames_auxiliary_file(self.document, self.engine.journal) then
    self.state:remove_made()
    return true
  end
  return false
end

---@return quoin.Pass last
---@return string? unsettled the file that still changes
function Builder:settle(result)
  local limit, failed_passes = self.options.max_passes or USUAL_MAX_PASSES, 0
  while true do
    local pass = self:run_pass(result)
    local is_good = pass.is_complete and pass.status == 0 and pass.pages > 0
    if pass.is_interrupted then
      return pass
    elseif pass.is_complete then
      -- An author who is watching sees the new text at once, and the references a moment later.
      if is_good and self.has_published and not diagnostics.has_error(self:tool_diagnostics()) then
        self:publish(pass, result)
      end
      self:run_tools(result)
      local unsettled = settling.unsettled_file(self)
      failed_passes = is_good and 0 or failed_passes + 1 -- the first may be the fault of an old .aux file
      if not unsettled or result.passes >= limit or failed_passes == 2 then
        return pass, unsettled
      end
      self.display:explain(self.document:shown(unsettled) .. " has changed")
    elseif result.passes >= limit or not self:prepare_second_try(pass, result) then
      return pass
    end
  end
end

function Builder:make(settings)
  local result = { passes = 0, tools = {}, diagnostics = {} }
  self.state:begin_build()
  self.tool_facts = {}
  for _, run in ipairs(tools.plan_ahead(self.document, self.state.tools, self.state.outputs)) do
    self:update_product(run, result)
  end
  local pass, unsettled = self:settle(result)
  if pass.is_interrupted then
    result.status = "interrupted"
  else
    result.diagnostics = diagnostics.collect(self.document, {
      journal = self.engine.journal,
      pass = pass,
      is_settled = not unsettled,
      findings = self:tool_diagnostics(),
      products = self.state.tools,
      tool_facts = self.tool_facts,
    })
    result.status = diagnostics.has_error(result.diagnostics) and "failed" or "built"
  end
  if result.status ~= "built" then
    self.state:end_build()
    return result
  end
  if unsettled then
    table.insert(result.diagnostics, {
      severity = "warning",
      message = ("%s still changes after pass %d"):format(self.document:shown(unsettled), result.passes),
      hint = "References may be wrong. --max-passes allows more passes.",
    })
  end
  self:publish(pass, result)
  self.has_published = self.watcher ~= nil
  self.state:end_build({ settings = settings, result = result, facts = settling.lasting_facts(self, result) })
  return result
end

function Builder:build_under_lock()
  self:choose_engine()
  self.state:load()
  if self.options.force then
    self.options.force = false
    self.state:remove_made()
  end
  local settings = self:settings()
  local may_rest = not self.watcher or self.has_published -- a watcher's first build is for its checkpoints
  return may_rest and self.state:current_result(settings) or self:make(settings)
end

---@param action fun(self: quoin.Builder): quoin.Result?
function Builder:with_lock(action)
  self.state:lock(function()
    self.display:progress("waiting for another build of this document")
  end)
  local _ <close> = setmetatable({}, { __close = function() self.state:unlock() end })
  return action(self)
end

---@return quoin.Result
function Builder:build()
  return self:with_lock(self.build_under_lock)
end

function Builder:clean()
  if lfs.isdir(self.document.aux) then
    self:with_lock(function()
      self.state:load()
      self.state:clean()
    end)
  end
end

return Builder
