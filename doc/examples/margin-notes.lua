-- Sets notes in the right margin, level with the lines that call them. A note moves up when it would run
-- below the page's last line or into the next note.
local margin_notes = { gap = tex.sp("10pt"), separation = tex.sp("4pt") }

local HLIST, GLUE, KERN, WHATSIT = node.id("hlist"), node.id("glue"), node.id("kern"), node.id("whatsit")
local USER_DEFINED, NOTE_ID = node.subtype("user_defined"), 4711

---Takes the box from a register and leaves it in the paragraph, inside a whatsit.
---@param register integer holds a \vtop
function margin_notes.call(register)
  local anchor = node.new(WHATSIT, USER_DEFINED)
  anchor.user_id, anchor.type = NOTE_ID, ("n"):byte()
  anchor.value = node.copy(tex.box[register])
  node.write(anchor)
end

local function take_notes(line, baseline, notes)
  for item, subtype in node.traverse_id(WHATSIT, line.list) do
    if subtype == USER_DEFINED and item.user_id == NOTE_ID then
      notes[#notes + 1] = { box = node.copy(item.value), line = line, called_at = baseline }
    end
  end
end

-- Returns the page's notes and its last baseline. Places are measured down from the top.
local function survey(page)
  local notes, place, last_baseline = {}, 0, 0
  for item, id in node.traverse(page.list) do
    if id == GLUE then
      place = place + node.effective_glue(item, page, true)
    elseif id == KERN then
      place = place + item.kern
    elseif node.has_field(item, "height") and id ~= WHATSIT then
      place = place + item.height
      if id == HLIST then
        take_notes(item, place, notes)
        last_baseline = place
      end
      place = place + item.depth
    end
  end
  return notes, last_baseline
end

-- Hangs the note at the end of its line, where it takes no room.
local function attach(note, baseline)
  local gap = node.new(KERN, 1)
  gap.kern = margin_notes.gap
  note.box.shift = baseline - note.called_at
  node.insert_after(gap, gap, note.box)
  local holder = node.hpack(gap)
  holder.width, holder.height, holder.depth = 0, 0, 0
  node.insert_after(note.line.list, nil, holder)
end

---Call this in the output routine.
---@param page userdata the page's box
function margin_notes.place(page)
  local notes, lowest = survey(page)
  for index = #notes, 1, -1 do
    local box = notes[index].box
    local last_depth = node.tail(box.list).depth or 0
    local allowance = index == #notes and last_depth or 0
    local baseline = math.min(notes[index].called_at, lowest - box.depth + allowance)
    attach(notes[index], baseline)
    lowest = baseline - box.height - margin_notes.separation
  end
end

return margin_notes
