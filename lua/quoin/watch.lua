-- `quoin watch`: builds again at each save, from the last checkpoint that the edit did not touch.

---@param builder quoin.Builder
---@param display quoin.Display
---@param options quoin.Options
local function watch(builder, display, options)
  local command = require("quoin.builder.command")
  local rest = require("quoin.builder.rest")
  local watcher = require("quoin.builder.watcher").new(builder.document, options)
  builder.watcher = watcher
  display:say(("Watching %s; Control-C stops."):format(builder.document:shown(builder.document.source)))
  while true do
    watcher:catch_up()
    local result = command.build(builder, display)
    for _, fact in ipairs(builder.tool_facts) do
      watcher:notice(fact)
    end
    watcher:excuse_build(result.output)
    if result.status ~= "interrupted" and not watcher:has_new_save(true) then
      rest(builder)
      display:explain(builder.document:shown(watcher:await_save()) .. " was saved")
    end
    watcher:let_save_finish()
  end
end

---@type quoin.Command
return {
  usage = "watch [FLAG]... [FILE]",
  summary = "Build a document again at each save, redoing only what follows the edit.",
  details = require("quoin.builder.options").describe("watch"),
  examples = {
    { "quoin watch thesis.tex", "keep thesis.pdf up to date until Control-C" },
    { "quoin watch --synctex --json thesis.tex", "the same for an editor" },
  },
  run = function(_, arguments)
    return require("quoin.builder.command").run("watch", arguments, watch)
  end,
}
