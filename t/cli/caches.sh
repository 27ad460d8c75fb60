# The pages do not depend on the caches or on fastshape: not when they are off, and not when they are damaged.
# shellcheck shell=bash source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

cat >job.tex <<'EOF'
\documentclass{article}
\usepackage{fontspec,microtype}
\newcommand\sample{The official affluent staff's ``difficult'' waffles---1/2 of 1,984 AVATAR To-Do lists---offer
  naïve façades, Ærøskøbing, Łódź and a\char"0301\ q\char"0323\ shelf\-ful of half-life fjords. }
\newcommand\try[2]{{\fontspec{#1}[#2]\sample\sample\MakeUppercase{\sample}\par}}
\begin{document}
\sample\textbf{\sample}\emph{\sample}\par
\try{lmroman10-regular.otf}{Ligatures={TeX,Discretionary},Numbers=OldStyle}
\try{lmroman10-italic.otf}{Fractions=On,LetterSpace=4}
\try{lmmono10-regular.otf}{Color=AA0000,FakeSlant=0.2}
\try{texgyrepagella-regular.otf}{Letters=SmallCaps,Kerning=Uppercase}
\try{texgyretermes-regular.otf}{Language=Polish,Ligatures=NoCommon,WordSpace=1.4}
\try{texgyreheros-regular.otf}{Style=Alternate,Kerning=Off,Scale=1.3}
\end{document}
EOF
export SOURCE_DATE_EPOCH=1700000000
typeset_job() {
    rm -f job.pdf job.aux
    run "$LATEX" --interaction=nonstopmode "$@" job.tex
    echo "$status $(cksum <job.pdf)"
}
wanted=$(typeset_job)
like "the document is set" "$wanted" '^0 '
is "without fastshape" "$(typeset_job --no-plugin=fastshape)" "$wanted"

# A cache of this test's own, which shares what is slow to make.
mkdir cache
ln -s "$QUOIN_CACHE/formats" cache
cp -pR "$QUOIN_CACHE/texmf-var" cache
export QUOIN_CACHE=$PWD/cache
is "with --no-cache" "$(typeset_job --no-cache)" "$wanted"
is "which stores nothing" "$(find cache/bytecode cache/kpathsea -type f 2>/dev/null)" ""

is "while the caches fill" "$(typeset_job)" "$wanted"
index=$(cksum cache/kpathsea/*)
cat >damage.lua <<'EOF'
for _, name in ipairs(arg) do
  local file = assert(io.open(name, "r+b"))
  local size = file:seek("end")
  file:seek("set", size // 2)
  file:write(("x"):rep(size // 4))
  file:close()
end
EOF
"$LUA" damage.lua cache/bytecode/* cache/kpathsea/*
is "with damaged caches" "$(typeset_job)" "$wanted"
is "which are made again" "$(cksum cache/kpathsea/*)" "$index"

done_testing
