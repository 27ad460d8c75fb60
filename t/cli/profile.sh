# --profile names the files, lines, macros and Lua code that ran, and changes nothing else.
# shellcheck shell=bash source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

# Each loop runs until the processor's clock has moved on, however fast the machine is.
cat >spin.lua <<'EOF'
function spin()
  local start = os.clock()
  repeat until os.clock() - start > 0.1
  return true
end
EOF
cat >slow.tex <<'EOF'
\def\slowmacro{\directlua{spin()}\relax}
\slowmacro
EOF
typeset_plain job --profile <<'EOF'
\directlua{dofile("spin.lua")}
\input slow
\directlua{callback.register("pre_linebreak_filter", spin)}
A paragraph.\par
\bye
EOF
section() {
    sed -n "/own  $1\$/,/^\$/p" <<<"$output"
}
is "the job succeeds" "$status" 0
like "a file" "$(section Files)" ' s  \./slow\.tex$'
like "a line that reads another file" "$(section 'Lines of the document')" ' s  \./job\.tex:2$'
like "a line that ends a paragraph" "$(section 'Lines of the document')" ' s  \./job\.tex:4$'
like "a macro" "$(section Macros)" ' s  \\slowmacro$'
like "a callback" "$(section 'Lua callbacks')" ' s  pre_linebreak_filter$'
like "a Lua file" "$(section 'Lua files')" ' s  spin\.lua$'
like "the log has the report too" "$(cat job.log)" '^Profile: [0-9.]+ s of processor time$'
is "the page is as usual" "$(pdf_text job.pdf)" "A paragraph. 1"

done_testing
