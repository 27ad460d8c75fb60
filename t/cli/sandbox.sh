#!/bin/bash
# --sandbox. The messages show that the engine's own checks refuse; t/unit/confinement.c tests the kernel's, and
# sandbox-alone.sh runs this without them.
# shellcheck source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

mkdir -p job/out job-secrets bin
echo 'classified' >job-secrets/secret.tex
echo 'return "classified"' >job-secrets/module.lua
cp "$(kpsewhich cmr10.tfm)" "$(kpsewhich example-image.png)" "$(kpsewhich example-image.pdf)" \
    "$(kpsewhich lmroman10-regular.otf)" job-secrets
echo 'cmr10 classified' >job-secrets/aliases.map
echo "include $PWD/job-secrets/aliases.map" >job/texfonts.map
printf '#!/bin/sh\ntouch %s/ran\n' "$PWD/job/out" >bin/mktextfm && chmod +x bin/mktextfm
secrets=$PWD/job-secrets PATH=$PWD/bin:$PATH
cd job || exit
ln -s ../job-secrets/secret.tex link.tex
ln -s ../../job-secrets/new.txt out/dangling.txt
ln -s ../../job-secrets out/away
echo 'Own words.' >part.tex

confined() {
    typeset_plain doc --sandbox --output-directory=out "$@"
}

confined <<<'\input part \immediate\openout1=notes \immediate\write1{Noted.}\immediate\closeout1 \input notes \bye'
is "a job reads its folder and writes its output" "$status $(pdf_text out/doc.pdf)" "0 Own words. Noted. 1"
like "and says how it is confined" "$output" "sandbox enabled, ${kernel_part:-with(out)?} Landlock"
is "in its log too" "$(sed -n 2p out/doc.log)" "$(grep 'sandbox enabled' <<<"$output")"

for name in ../job-secrets/secret "$secrets/secret" link out/away/secret; do
    confined <<<"\\input $name \\bye"
    like "\\input $name" "$output" "not reading from .*--sandbox"
done
confined <<<'\font\f=../job-secrets/cmr10 \saveimageresource{../job-secrets/example-image.png}
    \pdfextension mapfile{../job-secrets/secret.tex}\immediate\pdfextension obj file{link.tex}\bye'
is "a font, an image and a data file" "$(tr -d '\n' <out/doc.log | grep -o -- '--sandbox is set' | wc -l)" 3
like "a map" "$output" 'cannot open font map'
for name in ../part "$secrets/new" dangling.txt away/new; do
    openout_any=a TEXMFOUTPUT=$secrets confined <<<"\\immediate\\openout1=$name \\bye"
    like "\\openout $name" "$output" "not writing to .*--sandbox"
done

"$LUA" --luaconly -o compiled.luc ../job-secrets/module.lua
cat >probe.lua <<'LUA'
local function refused(name, pattern, action, ...)
  local ok, result, why = pcall(action, ...)
  why = tostring(ok and why or result)
  print((not ok or not result) and why:find(pattern) and "\nrefused" or "\nFAILED " .. name .. ": " .. why)
end
local secret, bytecode = "../job-secrets/secret.tex", string.dump(function() end)
for name, action in pairs({ open = io.open, lines = io.lines, input = io.input, attributes = lfs.attributes }) do
  refused(name, "%-%-sandbox", action, secret)
end
refused("dir", "%-%-sandbox", lfs.dir, "../job-secrets")
refused("gzip", "", gzip.open, secret)
refused("zip", "", zip.openfile, secret)
refused("gzip.lines", "denied", gzip.lines, secret)
refused("saved_lines", "%-%-sandbox", io.saved_lines, secret)
refused("pdfe", "", pdfe.open, "../job-secrets/example-image.pdf")
refused("fontloader", "", fontloader.info, "../job-secrets/lmroman10-regular.otf")
refused("read_tfm", "", font.read_tfm, "../job-secrets/cmr10", 655360)
refused("harfbuzz", "", function()
  return require("luaharfbuzz").Face.new("../job-secrets/lmroman10-regular.otf"):get_glyph_count() > 0
end)
local function metapost(code)
  return mplib.new({ ini_version = true, find_file = function(name) return name end }):execute(code).status == 0 or nil
end
assert(metapost('write "x" to "out/figure.txt";'))
refused("MetaPost's input", "nil", metapost, "input " .. secret)
refused("MetaPost's write", "nil", metapost, 'write "x" to "../job-secrets/new.txt";')
refused("a list of folders", "nil", string.find, kpse.expand_path("..//"), "secrets")
refused("a search of folders", "nil", kpse.lookup, "secret.tex", { path = "..//" })
refused("a search for all", "nil", kpse.lookup, "secret.tex", { path = "..//", all = true })
refused("a font map's include", "nil", kpse.find_file, "classified", "tfm")
assert(kpse.find_file("circle10", "tfm"), "the tree's aliases hold")
refused("gzip's writing", "denied", gzip.open, "../job-secrets/new.gz", "wb")
refused("output", "%-%-sandbox", io.output, "../job-secrets/new.txt")
refused("tmpdir", "%-%-sandbox", os.tmpdir, "../job-secrets/newXXXXXX")
refused("moving links", "%-%-sandbox", os.rename, kpse.var_value("TEXMFCACHE"), "out/kept")
refused("dofile", "denied", dofile, "../job-secrets/module.lua")
refused("the job's folder", "%-%-sandbox", io.open, "part.tex", "a")
refused("remove", "%-%-sandbox", os.remove, "part.tex")
refused("rename", "%-%-sandbox", os.rename, "part.tex", "out/part.tex")
refused("mkdir", "%-%-sandbox", lfs.mkdir, "out/away/new")
refused("a dangling link", "%-%-sandbox", io.open, "out/dangling.txt/", "w")
refused("link", "sandbox", lfs.link, "out/doc.log", "out/hard")
refused("the shared cache", "%-%-sandbox", io.open, os.getenv("QUOIN_CACHE") .. "/texmf-var/planted", "w")
refused("execute", "disabled", os.execute, "kpsewhich")
refused("spawn", "disabled", os.spawn, { "kpsewhich" })
refused("popen", "disabled", io.popen, "kpsewhich")
refused("socket", "not found", require, "socket.core")
refused("debug", "nil", rawget, debug, "getupvalue")
refused("load", "binary", load, bytecode)
refused("a reader", "binary", load, bytecode:gmatch(".+"), "reader", "b")
refused("loadfile", "binary", loadfile, "compiled.luc")
local own = kpse.var_value("TEXMFCACHE") .. "/own.luc"
assert(io.open(own, "wb")):write(bytecode):close()
refused("its own cache", "binary", dofile, own)
refused("mktextfm", "nil", kpse.lookup, "absent", { format = "tfm", mktextfm = true, mustexist = true })
refused("a new search", "nil", function() return kpse.new("luatex"):find_file("absent", "tfm", true) end)
assert(io.open("out/lua.txt", "w") and io.open(os.tmpname(), "w") and load("return 1")())
LUA
confined --shell-escape --socket --luadebug <<<'\directlua{dofile("probe.lua")}\bye'
is "Lua's ways out, whatever other flags say" "$status $(grep -c ^refused <<<"$output") $(grep FAILED <<<"$output")" "0 42 "
for callback in find_output_file find_write_file; do
    confined <<<"\\directlua{callback.register('$callback', function() return 'out/away/new' end)}\\openout1=a a\\bye"
    like "a name from $callback" "$output" "not writing to .*--sandbox"
done
confined <<<"\\directlua{callback.register('find_read_file', function() return 'link.tex' end)}\\input part \\bye"
like "a name from find_read_file" "$output" "not reading from .*--sandbox"
confined --synctex=1 --recorder --output-directory=. <<<'\directlua{lfs.chdir("../job-secrets")}a\bye'
is "the job's own files stay out of another folder" "$status $(echo ../job-secrets/doc*)" '1 ../job-secrets/doc*'
confined <<<'\font\f=absent \bye'
ok "no program makes a missing font" test ! -e out/ran
mkdir built.build && ln -s ../../job-secrets built.build/away
printf '%s\n' '\immediate\openout1=away/new/file \bye' >built.tex
run "$QUOIN" build --sandbox built.tex
like "quoin build makes no folder through a link" "$status $(tr '\n' ' ' <<<"$output")" "^1 .*away/new/file"
is "nothing has appeared outside" "$(echo ../job-secrets/new* ../part*)" '../job-secrets/new* ../part*'

if [ -e "$BUILD/lib/quoin/plugins/sqlite.manifest" ]; then
    confined --enable-library=sqlite <<<'\directlua{print(optional.sqlite.initialize())}\bye'
    like "a library that reaches outside stays off" "$output" '--sandbox forbids'
fi

printf 'not a format' | tee luatex.fmt >out/luatex.fmt
confined <<<'\bye'
is "a format that comes with the document is passed over" "$status" 0
rm luatex.fmt
run "$TEX" --sandbox probe.lua
like "a script does not run unconfined" "$status $output" '^1 .*--sandbox is for documents'

QUOIN_CACHE=$PWD/home/cache typeset_plain nested --sandbox --ini <<'TEX'
\catcode`\{=1 \catcode`\}=2 \directlua{print(io.open("home/cache/planted", "w")) print(os.rename("home", "moved"))}\end
TEX
is "a cache inside the output folder stays closed" "$(grep -c -- '--sandbox is set' <<<"$output")" 2

cat >fonts.tex <<'TEX'
\documentclass{article}\usepackage{fontspec,graphicx}\setmainfont{Latin Modern Roman}
\begin{document}Café \textit{naïve} \fontspec{lmsansquot8-boldoblique.otf}Quoted
\includegraphics[width=1cm]{example-image.jpg}\end{document}
TEX
typeset_latex warm <<<'\documentclass{article}\usepackage{fontspec}\setmainfont{Latin Modern Roman}\begin{document}a\end{document}'
run "$LATEX" --sandbox --output-directory=out --interaction=nonstopmode fonts.tex
is "a fontspec document works" "$status $(pdf_text out/fonts.pdf)" "0 Café naïve Quoted 1"
like "with the font names that other jobs have collected" "$(cat out/fonts.log)" 'names database loaded from'
is "a font that only it has used stays out of the shared cache" "$(find "$QUOIN_CACHE" -name 'lmsansquot8-boldo*')" ""
is "no job has left its own cache behind" "$(echo out/quoin-cache*)" 'out/quoin-cache*'

done_testing
