-- What is known in advance about the mistakes that authors make most.

local advice = {}

local NEEDS_DEBUG = "This code wants Lua's debug library; give --luadebug if you trust the document."

local function by_name(packages)
  local package_of = {}
  for package, names in pairs(packages) do
    for name in names:gmatch("%S+") do
      package_of[name] = package
    end
  end
  return package_of
end

---@type table<string, string>
advice.package_of_command = by_name({
  amsmath = "text eqref dfrac tfrac binom operatorname DeclareMathOperator boldsymbol iint numberwithin tag",
  amssymb = "mathbb mathfrak varnothing leqslant geqslant checkmark therefore",
  amsthm = "theoremstyle qedhere",
  babel = "selectlanguage foreignlanguage",
  biblatex = "addbibresource printbibliography autocite parencite textcite",
  booktabs = "toprule midrule bottomrule cmidrule",
  cleveref = "cref Cref",
  csquotes = "enquote",
  fontspec = "setmainfont setsansfont setmonofont newfontfamily",
  graphicx = "includegraphics graphicspath rotatebox scalebox resizebox",
  hyperref = "href url hypersetup autoref texorpdfstring",
  lipsum = "lipsum",
  makeidx = "printindex",
  mathtools = "coloneqq DeclarePairedDelimiter",
  multirow = "multirow",
  natbib = "citep citet",
  siunitx = "SI si qty num unit",
  tikz = "usetikzlibrary tikz",
  xcolor = "color textcolor colorbox definecolor",
})

---@type table<string, string>
advice.package_of_environment = by_name({
  amsmath = "align align* equation* gather gather* multline split aligned cases matrix pmatrix bmatrix",
  amsthm = "proof",
  listings = "lstlisting",
  longtable = "longtable",
  multicol = "multicols",
  pgfplots = "axis",
  subcaption = "subfigure",
  tabularx = "tabularx",
  tikz = "tikzpicture",
})

local FOR_BOOKS = "Only classes such as book and report have it."

---Commands that are missing for another reason than a package.
---@type table<string, string>
advice.for_command = { chapter = FOR_BOOKS, frontmatter = FOR_BOOKS, mainmatter = FOR_BOOKS, backmatter = FOR_BOOKS }

---These show that a file which was taken for plain TeX is a part of a LaTeX document.
---@type table<string, string>
advice.format_of_command = by_name({ latex = "begin chapter section subsection textbf textit emph label ref cite" })

---Patterns of messages, each with its hint, where %1 is the pattern's capture. The first that matches counts.
---@type string[][]
advice.for_message = {
  { "^Overfull \\hbox", "Something sticks out into the margin; reword it, or allow a break in it." },
  { "^Overfull \\vbox", "Something is taller than the room for it." },
  { "^Underfull \\hbox", "A line is too loose; \\\\ at the end of a paragraph does that too." },
  { "^Underfull \\vbox", "There is too little to fill the height; \\raggedbottom allows short pages." },
  { "^Missing character", "The character is left out; choose a font that has it." },
  { 'The font ".*" cannot be found', "`luaotfload-tool --fuzzy --find=NAME' lists fonts with such names." },

  { "^Missing %$ inserted", "This needs math mode, between $ and $; in text, write \\_ for an underscore." },
  { "^Display math should end", "A displayed formula is in math mode already, and needs no $ inside it." },
  { "^Bad math environment", "A \\left or a { in the formula is not closed, or \\[ and \\] are not paired." },
  { "^Missing \\right", "Each \\left needs a \\right on the same line; \\right. prints nothing." },
  { "^Double superscript", "Braces say which is meant: x^{a^b} or {x^a}^b." },
  { "^Double subscript", "Braces say which is meant: x_{a_b} or {x_a}_b." },
  { "allowed only in math mode", "Put it between $ and $." },

  { "^Misplaced alignment tab", "Write \\& for an ampersand." },
  { "^You can't use `macro parameter", "Write \\# for a number sign." },
  { "^Extra alignment tab", "The row has more cells than the table has columns; or a \\\\ is missing before here." },
  { "^Misplaced \\noalign", "A rule such as \\hline must follow the \\\\ that ends a row." },
  { "^Illegal character in array arg", "Columns are l, c, r or p{WIDTH}; other letters come from packages." },
  { "^Missing number", "A number or a length, such as 2cm, belongs here. If [ follows \\\\, put {} between them." },
  { "^Illegal unit of measure", "A length needs a unit, such as cm, mm, in, pt or em." },

  { "^File ended while scanning", "A { is never closed, or an environment or \\if never ended." },
  { "^Paragraph ended before (%S+)", "%1 cannot hold an empty line; remove it, or put a %% on it." },
  { "^Too many }", "This } has no { before it; for a brace in the text, write \\}." },
  { "^Missing } inserted", "A { before here is not closed." },
  { "^\\begin{document} ended by \\end(%b{})", "There is no \\begin%1 before it." },
  { "^\\begin(%b{}).* ended by \\end{document}", "It needs an \\end%1." },
  { "^\\begin(%b{}).* ended by ", "\\end%1 must come first." },
  { "no legal \\end found", "The document must end with \\end{document}, or in plain TeX with \\bye." },
  { "^\\verb ended by", "The sign after \\verb must come again on the same line." },

  { "^Something's wrong.*missing \\item", "A list must begin with \\item, and cannot be empty." },
  { "^Lonely \\item", "Put it between \\begin{itemize} and \\end{itemize}, or in another list." },
  { "^There's no line here to end", "\\\\ cannot begin a paragraph; for space, write \\bigskip or \\vspace{1cm}." },
  { "^\\caption outside float", "Put it in a figure or table environment." },
  { "^Unknown float option `H'", "It comes with \\usepackage{float}." },
  { "^Not in outer par mode", "A figure or table cannot stand inside a box or another figure." },
  { "^Float too large", "Make it smaller, for example with height=0.9\\textheight." },
  { "float specifier changed", "A figure or table before here did not fit in its place; [htbp] gives it more choice." },
  { "^Label `.*' multiply defined", "Give each \\label a name of its own." },

  { "^Can be used only in preamble", "Move it before \\begin{document}." },
  { "^Missing \\begin{document}", "Text cannot come before \\begin{document}; is a \\ or a brace missing?" },
  { "^Command (%S+) already defined", "Choose another name, or change %1 with \\renewcommand." },
  { "^Command %S+ undefined", "Define a new command with \\newcommand." },
  { "^No (\\%a+) given", "Put %1{...} before \\maketitle." },
  { "^Option clash for package (%S+)", "Put \\PassOptionsToPackage{OPTIONS}{%1} before \\documentclass instead." },
  { "^keyval: (%S+) undefined", "There is no option %1 here; check its spelling." },
  { "Undefined color", "Check its spelling, or define it with \\definecolor; xcolor's option dvipsnames has more." },
  { "^TeX capacity exceeded", "Most often a macro calls itself without end; the log shows which." },

  { "nil value %(field 'getinfo'", NEEDS_DEBUG },
  { "nil value %(field '[gs]etupvalue'", NEEDS_DEBUG },
  { "nil value %(field '[gs]ethook'", NEEDS_DEBUG },
  { "has no \\bibliographystyle", "Add one, such as \\bibliographystyle{plain}." },
  { "^bibtex: I was expecting a `,'", "A comma or a brace is missing here, or at the end of the line before." },
  { "^biber: syntax error", "A comma or a brace is missing here, or at the end of the line before." },
  { "^No file .*%.bbl$", "The bibliography is left out. If nothing is cited yet, \\nocite{*} lists every entry." },
  { "^No file .*%.ind$", "The index is left out; it needs \\makeindex in the preamble." },
  { "^No file .*%.nls$", "The list is left out; it needs \\makenomenclature in the preamble." },
  { "^No file .*%.glstex$", "bib2gls makes it, and is never run; run it in the folder of auxiliary files." },
  { "^No file ", "The glossary is left out; it needs \\makeglossaries in the preamble." },
}

return advice
