-- What a job knows of itself.
local tap = require("tap")

tap.is(tex.jobname, "job", "the job is named after its first file")
tap.is(tex.formatname, "luatex", "the plain format is the default")
tap.is(status.log_name, "job.log", "the log is named after the job")
tap.is(status.shell_escape, 2, "shell escape is restricted, as texmf.cnf says")
tap.ok(math.abs(tex.year - os.date("*t").year) <= 1, "the year is the clock's")

local function run(code)
  tex.runtoks(function() tex.sprint(code) end)
end

local before = status.list()
run([[\expandafter\def\csname a name of 24 characters.\endcsname{}]])
tap.is({ status.str_ptr - before.str_ptr, status.pool_ptr - before.pool_ptr }, { 1, 24 }, "names are counted")
tap.ok(status.init_pool_ptr < status.pool_ptr and status.pool_ptr < status.pool_size,
  "between those of the format and the limit")
run([[\setbox0]] .. ([[\hbox{\advance\count9 1 ]]):rep(50) .. ("}"):rep(50))
tap.ok(status.max_nest_stack >= 49 and status.max_nest_stack <= 51, "the deepest nest is remembered")
tap.ok(status.max_save_stack >= 50 and status.max_save_stack < status.save_size, "and the save stack's height")
run([[\def\deep{\ifnum\count9<100 \advance\count9 1 \deep\fi}\count9=0 \deep]])
tap.ok(status.max_in_stack >= 100 and status.max_in_stack < 110, "and the input stack's")
before = status.list()
local object = pdf.immediateobj("stream", "content")
tap.is(status.obj_ptr, object, "the last PDF object")
tap.ok(status.pdf_gone + status.pdf_ptr > before.pdf_gone + before.pdf_ptr + #"content", "the bytes of the PDF file")
run([[\shipout\hbox{\pdfextension dest name{one} fit\pdfextension dest num 2 fit}]])
tap.is(status.pdf_dest_names_ptr, 1, "its named destinations")

tap.is(lua.version, _VERSION, "lua.version")
tap.like(kpse.find_file("cmr10", "pk", 600), "cmr10%.%d*pk$", "a bitmap font is found before any is used")
tap.done()
