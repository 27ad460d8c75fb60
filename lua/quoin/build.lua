-- `quoin build`: takes a document from its sources to a finished PDF.

---@type quoin.Command
return {
  usage = "build [FLAG]... [FILE]",
  summary = "Typeset a document, with as many passes, BibTeX, Biber and makeindex runs as it needs.",
  details = require("quoin.builder.options").describe("build"),
  examples = {
    { "quoin build paper.tex", "write paper.pdf, and the other files to paper.build/" },
    { "quoin build", "the same, if that is the only main file here" },
    { "quoin build --json paper.tex", "report to an editor" },
    { "quoin build --clean paper.tex", "remove paper.build/" },
  },
  run = function(_, arguments)
    local command = require("quoin.builder.command")
    return command.run("build", arguments, function(builder, display, options)
      if options.clean then
        builder:clean()
        return 0
      end
      return command.build(builder, display).status == "failed" and 1 or 0
    end)
  end,
}
