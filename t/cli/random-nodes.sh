#!/bin/bash
# Whatever list Lua code hands to the engine, the run ends by itself, with or without errors.
# shellcheck source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

cat >random.tex <<'EOT'
\directlua{tex.enableprimitives("", tex.extraprimitives()) math.randomseed(tonumber(os.getenv("SEED")))}
\def\random#1{\directlua{require("random-nodes").write("#1")}}
\showboxdepth4 \showboxbreadth9 \protrudechars2 \adjustspacing2
\loop
  \ifcase\directlua{tex.print(math.random(0, 5))}\space
    \setbox0\hbox to 3pt{\random{hlist}}\shipout\copy0
  \or \setbox0\vbox to 3pt{\random{vlist}}\setbox2\vsplit0 to 1pt
  \or \setbox0\vbox{\hsize20pt a \random{hlist} b\random{hlist}}
  \or \setbox0\vbox{$\random{sub_mlist}$ $$\random{sub_mlist}$$}
  \or \setbox0\vbox{\halign{#&#\cr\random{hlist}&a\cr\noalign{\random{vlist}}}}
  \or \setbox0\hbox{\random{hlist}\unskip\setbox2\lastbox\discretionary{\random{hlist}}{}{}\/}
  \fi
  \advance\count2 1
\ifnum\count2<20 \repeat
\end
EOT

broken=
finished=0
for seed in $(seq "${TEST_SEED:-1}" $((${TEST_SEED:-1} + 59))); do
    SEED=$seed run timeout 60 "$TEX" --interaction=batchmode random.tex
    [ "$status" -le 1 ] || broken+=" $seed"
    grep -aq 'Output written' random.log && finished=$((finished + 1))
done
is 'no seed crashes or hangs' "$broken" ''
ok 'some runs get as far as a PDF' test "$finished" -gt 5

done_testing
