-- What `quoin build` and `quoin watch` share: reading the arguments, reporting failures, and leaving nothing
-- running.

local Builder = require("quoin.builder.builder")
local Display = require("quoin.builder.display")
local Document = require("quoin.builder.document")
local options = require("quoin.builder.options")
local system = require("quoin.builder.system")

local command = {}

local function with_traceback(failure)
  return type(failure) == "table" and failure or debug.traceback(failure, 2)
end

local function result_of(failure)
  return { status = "failed", passes = 0, diagnostics = { { severity = "error", message = failure.message } } }
end

---Builds and reports. A failure such as a full disk becomes the result.
---@param builder quoin.Builder
---@param display quoin.Display
---@return quoin.Result
function command.build(builder, display)
  local started = os.gettimeofday()
  local is_done, result = xpcall(builder.build, with_traceback, builder)
  if not is_done then
    result = result.message and result_of(result) or error(result, 0)
  end
  if result.status ~= "interrupted" then
    display:report(result, os.gettimeofday() - started)
  end
  return result
end

---@param name "build"|"watch"
---@param arguments string[]
---@param action fun(builder: quoin.Builder, display: quoin.Display, options: quoin.Options): integer
---@return integer? status
---@return string? mistake in the arguments
function command.run(name, arguments, action)
  local chosen, mistake = options.parse(name, arguments)
  if not chosen then
    return nil, mistake
  end
  local display = Display.new(chosen)
  local is_done, outcome = xpcall(function()
    display.document = Document.open(chosen)
    return action(Builder.new(display.document, chosen, display), display, chosen)
  end, with_traceback)
  system.dismiss_all()
  display:clear_progress()
  if is_done then
    return outcome
  elseif outcome.message then
    display:report(result_of(outcome), 0)
  end
  return outcome.status or error(outcome, 0)
end

return command
