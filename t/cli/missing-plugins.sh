#!/bin/bash
# The program needs none of the plugins' libraries, and an installation works with a plugin's files removed.
. "$TOP/t/support/tap.sh"

unlike "the program links no plugin's library" "$(ldd "$TEX")" 'freetype|jpeg|png|harfbuzz|zint|kpathsea|qpdf'
is "it exports no function" "$(nm -D --defined-only "$TEX" | grep -c ' T ')" 0
for module in "$BUILD"/lib/quoin/plugins/*.so; do
    # The linker exports its own marks of a module's end where a library, such as libgs, does.
    exports=$(nm -D --defined-only "$module" | cut -d' ' -f3 | grep -vxE '__bss_start|_edata|_end')
    is "${module##*/} exports only its descriptor" "$exports" quoin_plugin_descriptor
done

libraries_of() {
    readelf -d "$1" | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p'
}

unpackaged=$(for module in "$BUILD"/lib/quoin/plugins/*.so; do
    name=$(basename "$module" .so)
    libraries_of "$module" | grep -v '^ld-\|^libgcc' | grep -qvxF "$(libraries_of "$TEX")" &&
        ! grep -qx "Package: quoin-plugin-$name" "$TOP/debian/control" && echo "$name"
done)
is "each plugin with a library of its own has a Debian package" "$unpackaged" ""

echo 'Words.\bye' >words.tex
"$TEX" words.tex >/dev/null
pdftoppm -r 10 -singlefile -jpeg words.pdf photo
echo '\saveimageresource{photo.jpg}\useimageresource\lastsavedimageresourceindex\bye' >picture.tex

LD_DEBUG=files run "$TEX" words.tex
unlike "a document with no JPEG does not map libjpeg" "$output" 'libjpeg'
LD_DEBUG=files run "$TEX" picture.tex
like "one with a JPEG does" "$output" 'libjpeg'

mkdir -p copy/bin copy/lib copy/share
cp "$TEX" copy/bin
cp -RL "$BUILD/lib/quoin" copy/lib
ln -s "$BUILD/share/quoin" copy/share
rm copy/lib/quoin/plugins/jpeg.*

run copy/bin/quointex words.tex
is "without jpeg, a document with no JPEG works" "$status $(pdf_text words.pdf)" "0 Words. 1"
run copy/bin/quointex --interaction=nonstopmode picture.tex
like "one with a JPEG names the plugin" "$output" "photo.jpg.*plugin .jpeg' is not installed"
is "and fails" "$status" 1

rm copy/lib/quoin/plugins/kpathsea.*
mkdir -p tree/deep/down
echo '\scrollmode\showthe\tolerance\end' >tree/deep/down/far.tex
TEXINPUTS=$PWD/tree// run copy/bin/quointex --ini '\input far'
like "without kpathsea, plain search paths find a file" "$output" "tree/deep/down/far.tex"

rm copy/lib/quoin/plugins/pdf.*
run copy/bin/quointex --ini --interaction=nonstopmode --output-format=pdf '\catcode`\{=1 \catcode`\}=2 \shipout\hbox{}\end'
like "without pdf, shipping a page names the plugin" "$output" "plugin .pdf' is not installed"
is "and fails" "$status" 1

done_testing
