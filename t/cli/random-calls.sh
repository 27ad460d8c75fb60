#!/bin/bash
# Whatever Lua code does with the libraries, the run ends by itself, with or without errors.
# shellcheck source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

broken=
finished=0
for seed in $(seq "${TEST_SEED:-1}" $((${TEST_SEED:-1} + 79))); do
    # The limit is on processor time, so a busy machine does not look like a hang.
    (ulimit -t 20 && exec "$TEX" --interaction=batchmode --sandbox --jobname=random \
        '\pdfextension mapline{cmr10 CMR10 <cmr10.pfb}' \
        "\\directlua{require('random-calls').seed($seed, 400)}\\input random-calls") >/dev/null 2>&1
    [ $? -le 1 ] || broken+=" $seed"
    grep -aq 'Output written' random.log && finished=$((finished + 1))
done
is 'no seed crashes or hangs' "$broken" ''
ok 'some runs get as far as a PDF' test "$finished" -gt 2

done_testing
