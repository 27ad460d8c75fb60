#!/bin/bash
# sandbox.sh again, with no help from the kernel: the engine's own checks must hold alone.
# shellcheck source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

read -r -a compiler <<<"${CC:-cc}"
if ! "${compiler[@]}" -o old_kernel "$TOP/t/support/old_kernel.c" || ! ./old_kernel true; then
    skip_all "there are no seccomp filters to hide Landlock with"
fi
for program in "$TEX" "$LATEX" "$QUOIN"; do
    printf '#!/bin/bash\nexec %q %q "$@"\n' "$PWD/old_kernel" "$program" >"${program##*/}"
    chmod +x "${program##*/}"
done
TEX=$PWD/${TEX##*/} LATEX=$PWD/${LATEX##*/} QUOIN=$PWD/${QUOIN##*/} kernel_part=without \
    exec bash "$TOP/t/cli/sandbox.sh"
