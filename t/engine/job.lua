-- What a job knows of itself.
local tap = require("tap")

tap.is(tex.jobname, "job", "the job is named after its first file")
tap.is(tex.formatname, "luatex", "the plain format is the default")
tap.is(status.log_name, "job.log", "the log is named after the job")
tap.is(status.shell_escape, 2, "shell escape is restricted, as texmf.cnf says")
tap.ok(math.abs(tex.year - os.date("*t").year) <= 1, "the year is the clock's")
tap.done()
