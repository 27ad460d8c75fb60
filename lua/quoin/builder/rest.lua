-- What the watcher does between a report and the next save, so that the pass after that save is short.

local system = require("quoin.builder.system")

---Repeats a hurried pass for the sake of its checkpoints, and leaves the auxiliary files as they were.
local function lay_checkpoints(builder)
  local watcher, saved, pass = builder.watcher, builder:read_handed_on(), nil
  local published = {}
  for _, path in ipairs(builder.state.outputs) do
    published[#published + 1] = builder:is_final(path) and not lfs.isfile(path) and path or nil
  end
  builder.display:explain("repeating the pass for its checkpoints")
  builder.state:begin_build()
  local _ <close> = setmetatable({}, {
    __close = function()
      if not pass then -- Control-C
        system.dismiss_all()
      end
      builder:undo_pass(saved)
      for _, path in ipairs(published) do
        os.remove(path)
      end
      builder.state:withdraw_build()
    end,
  })
  pass = builder.engine:run({
    on_record = function() end,
    on_output = function() end,
    is_obsolete = function(has_folder_changed)
      return watcher:has_new_save(has_folder_changed)
    end,
  })
end

local function prepare(builder)
  local engine = builder.engine
  if engine.lacks_checkpoints and engine.is_repeatable then
    builder:with_lock(lay_checkpoints)
  end
  if not builder.watcher:has_new_save(true) then
    engine:stand_by()
    builder.display:explain("ready for the next save")
  end
end

---Returns early at a save. A failure, such as a full disk, is left for the next build to report.
---@param builder quoin.Builder
return function(builder)
  if builder.engine then
    local is_done, failure = pcall(prepare, builder)
    if not is_done and not failure.message then
      error(failure, 0)
    end
  end
end
