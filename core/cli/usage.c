#include "core/cli/usage.h"

#include <string.h>

#include "core/cli/job.h"
#include "core/cli/options.h"

static const char flag_summary[] =
    "Typesets FILE, or takes the arguments as the first line of input. With neither, it prompts.\n"
    "A flag takes one dash or two, and may be shortened.\n"
    "\n"
    "  --fmt=NAME                  load that format\n"
    "  --ini                       load no format, and allow \\dump\n"
    "  --jobname=NAME              name the log and the output\n"
    "  --progname=NAME             use that program's search paths and format\n"
    "  --lua=FILE                  run a Lua script before the engine starts\n"
    "  --no-plugin=NAME            run without that plugin\n"
    "  --no-plugin-primitives      leave out the primitives that plugins add\n"
    "\n"
    "  --interaction=MODE          batchmode, nonstopmode, scrollmode or errorstopmode\n"
    "  --halt-on-error             end the job at its first error\n"
    "  --[no-]file-line-error      start error messages with FILE:LINE:\n"
    "  --debug-format              show the size of each part of the format\n"
    "  --profile                   show which files, macros and Lua callbacks took the time\n"
    "  --no-cache                  do without cached bytecode and file indexes\n"
    "\n"
    "  --output-directory=FOLDER   write files there; it must exist\n"
    "  --output-format=pdf|dvi     choose the back end\n"
    "  --output-comment=TEXT       the comment in a DVI file\n"
    "  --draftmode                 typeset, but write no PDF\n"
    "  --recorder                  list the files read and written in JOB.fls\n"
    "  --synctex=NUMBER            ask for SyncTeX data\n"
    "  --utc                       give dates in UTC\n"
    "\n"
    "  --[no-]shell-escape         let the document run any command, or none\n"
    "  --shell-restricted          let it run only the commands that texmf.cnf lists\n"
    "  --[no-]socket               let Lua use the network, or not\n"
    "  --enable-library=NAME       let it use an optional library that reaches outside the job\n"
    "  --safer                     take away Lua's ways to change anything outside the job\n"
    "  --luadebug                  keep Lua's whole debug library without --shell-escape\n"
    "  --sandbox                   confine an untrusted document to its own folders\n"
    "  --max-time=SECONDS          end a job that takes longer, as in 30 or 5m\n"
    "  --max-memory=SIZE           end a job that needs more, as in 500M or 2G\n"
    "\n"
    "  --cnf-line=LINE             override texmf.cnf with that line\n"
    "  --[no-]mktex=tex|tfm        let a missing file of that kind be made, or not\n"
    "  --kpathsea-debug=BITS       trace file searches\n"
    "\n"
    "  --luaonly SCRIPT [ARG]...   run a Lua script and nothing else, as quoinlua does\n"
    "  --luaconly FILE...          compile Lua files to bytecode\n"
    "  --help, --version, --credits\n";

static const char script_summary[] =
    "Usage: quoinlua [FLAG]... SCRIPT [ARGUMENT]...\n"
    "Runs a Lua script with those of LuaTeX's libraries that need no typesetting.\n"
    "\n"
    "  --enable-library=NAME       let it use an optional library that reaches outside the job\n"
    "  --no-plugin=NAME            run without that plugin\n"
    "  --no-cache                  do without cached bytecode and file indexes\n"
    "  --no-socket                 keep it from the network libraries\n"
    "  --luaconly FILE...          compile Lua files to bytecode instead\n"
    "  --help, --version\n"
    "\n"
    "Examples:\n"
    "  quoinlua count.lua paper.tex\n"
    "      run count.lua with paper.tex in arg[1]\n"
    "  quoinlua --luaconly -p count.lua\n"
    "      only check its syntax\n";

void print_usage(void)
{
    const char *name = options.command_name;
    if (strcmp(name, "quoinlua") == 0) {
        (void)fputs(script_summary, stdout);
        return;
    }
    printf("Usage: %s [FLAG]... [&FORMAT] [FILE | \\FIRST-LINE] [MORE INPUT]\n%s\n"
           "Examples:\n"
           "  %s paper.tex\n"
           "      one pass; `quoin build paper.tex' runs as many as it needs\n"
           "  %s --interaction=nonstopmode --output-directory=out paper.tex\n"
           "      never stop to ask, and write the files to out/\n"
           "  %s --profile paper.tex\n"
           "      find out what makes it slow\n",
           name, flag_summary, name, name, name);
}

void print_version(void)
{
    printf("%s\n\nQuoin is free software under the MIT licence, and comes with no warranty.\n", job_banner);
}

void print_credits(void)
{
    printf("%s\n\n"
           "Quoin follows the behaviour of TeX by Donald Knuth, e-TeX by the NTS team, pdfTeX by\n"
           "Han The Thanh, and LuaTeX by Hans Hagen, Hartmut Henkel, Taco Hoekwater and Luigi Scarso.\n"
           "It runs on Lua, from PUC-Rio. `quoin plugins' lists the plugins that are installed.\n",
           job_banner);
}
