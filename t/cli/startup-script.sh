#!/bin/bash
# --lua, and the Lua registers that a format keeps.
# shellcheck source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

cat >start.lua <<'END'
texio.write_nl("log", "before the log")
callback.register("start_run", function() texio.write("term", "my banner ", arg[#arg], "\n") end)
callback.register("wrapup_run", function() print("wrapped up", status.total_pages) end)
END
cat >short.tex <<'END'
\directlua{status.setexitcode(7)}\end
END
run "$TEX" --lua=start.lua --interaction=nonstopmode short.tex
is "setexitcode" "$status" 7
like "start_run replaces the banner" "$output" "^my banner short.tex"
unlike "so there is no other" "$output" "This is"
like "wrapup_run comes last" "$output" "wrapped up.0"
like "text for the log waits for it" "$(cat ./*.log)" "^before the log"

cat >init.lua <<'END'
function texconfig.init() print("init", arg[0], arg[1], arg[-1], tex.formatname, tex.count[10]) end
END
run "$TEX" --interaction=nonstopmode --lua=init.lua short.tex
like "texconfig.init runs once the format is loaded, and arg counts from the script" "$output" \
    "init.--lua=init.lua.short.tex.--interaction=nonstopmode.luatex.27"

cat >date.tex <<'END'
\message{[\the\year-\the\month-\the\day:\the\time]}\end
END
echo 'texconfig.start_time = 400 * 86400 + 60 texconfig.use_utc_time = true' >clock.lua
TZ=JST-9 run "$TEX" --lua=clock.lua --interaction=nonstopmode date.tex
like "texconfig sets the clock" "$output" '\[1971-2-5:1\]'
echo 'texconfig.SOURCE_DATE_EPOCH = 60' >clock.lua
TZ=JST-9 run "$TEX" --lua=clock.lua --interaction=nonstopmode date.tex
like "also by its other name, in local time" "$output" '\[1970-1-1:541\]'

cat >levels.tex <<'END'
\def\a{\b\relax}\def\b{\c\relax}\def\c{\d\relax}\def\d{}{\tracingmacros=1 \a}\end
END
level_max=2 level_chr=43 run "$TEX" --interaction=nonstopmode levels.tex
is "level_max and level_chr mark traced macros" "$(sed -n 's/ ->.*//p' levels.log | paste -sd' ')" '+\a ++\b [2]+\c [4]\d'

# LuaTeX 1.15 crashes on the next two checks and ignores the settings of the third, which follows its manual.
cat >keeper.lua <<'END'
local sprint, count, new = tex.sprint, tex.count, node.direct.new
function tex.mine() count[1] = 5 sprint(-2, node.direct.getid(new("kern")), "+", count[1]) end
END
cat >kept-functions.tex <<'END'
\message{[\directlua{tex.mine()}]}\end
END
run "$TEX" --lua=keeper.lua --interaction=nonstopmode kept-functions.tex
like "the script may keep the engine's functions for later" "$output" '\[13\+5\]'

mkdir scripts
echo 'texconfig.jobname = "short" print(pcall(node.new, "kern"))' >scripts/early.lua
LUATEXDIR=scripts run "$TEX" --lua=early.lua --interaction=nonstopmode
like "but not call them" "$output" "false.the engine has not started"
like "LUATEXDIR and texconfig.jobname, as the manuals have them" "$output" "short.log"

# LuaTeX reads these from texconfig only without kpathsea.
echo 'texconfig.level_max = 9 texconfig.level_chr = 42 texconfig.pk_dpi = 300
callback.register("find_pk_file", function(name, dpi) print("wanted", name, dpi) end)' >numbers.lua
run "$TEX" --lua=numbers.lua --interaction=nonstopmode levels.tex
like "texconfig has level_max and level_chr too" "$(cat levels.log)" '^\*\*\*\\c '
run "$TEX" --lua=numbers.lua --interaction=nonstopmode '\pdfvariable pkresolution=0 \pdfextension mapfile{}a\end'
like "pk_dpi stands in for a resolution of 0" "$output" 'wanted.cmr10.300'

echo 'error("at the start")' >bad.lua
run "$TEX" --lua=bad.lua short.tex
is "an error in the script ends the run" "$status" 1
like "and is shown" "$output" "bad.lua:1: at the start"

cat >kept.tex <<'END'
\catcode`\{=1 \catcode`\}=2
\directlua{lua.bytecode[300] = function() return "from the format" end lua.name[2] = "=second"
  lua.bytecode[4] = function() end lua.bytecode[4] = nil
  callback.register("pre_dump", function() lua.bytecode[1] = function() return "just in time" end end)}
\dump
END
run "$TEX" --ini --interaction=nonstopmode kept.tex
cat >user.tex <<'END'
\directlua{print(lua.bytecode[300](), lua.bytecode[1](), lua.bytecode[4], lua.name[2])
  lua.bytecode[300] = nil print("then", lua.bytecode[300])}\end
END
run "$TEX" --fmt=./kept --interaction=nonstopmode user.tex
like "a format keeps bytecode and names" "$output" "from the format.just in time.nil.=second"
like "and they can be cleared" "$output" "then.nil"

done_testing
