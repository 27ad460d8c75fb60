#!/bin/bash
# Whatever primitives a document uses, in whatever mode and with whatever values, the run ends by itself.
# TEST_SEED chooses other documents, and TEST_DOCUMENTS their number.
# shellcheck source=t/support/tap.sh
. "$TOP/t/support/tap.sh"
first=${TEST_SEED:-1}
last=$((first + ${TEST_DOCUMENTS:-100} - 1))

cat >write.lua <<EOF
local documents = require("random-documents")
for seed = $first, $last do
  documents.write(documents.new(seed, { is_wild = true }), seed .. ".tex")
end
EOF
"$LUA" write.lua

broken=
finished=0
for seed in $(seq "$first" "$last"); do
    # Leaders can ask for a billion boxes, which is no fault.
    "$TEX" --interaction=batchmode --no-mktex=pk --max-time=3 --jobname=random "$seed.tex" >/dev/null 2>&1
    [ $? -le 1 ] && ! grep -aq "This can't happen" random.log || broken+=" $seed"
    grep -aq '^END$' random.log && finished=$((finished + 1))
done
is 'no seed crashes' "$broken" ''
ok 'many runs reach their end' test "$finished" -gt $(((last - first) / 5))

done_testing
