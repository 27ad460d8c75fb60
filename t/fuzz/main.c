/* quoin-fuzzer TARGET [LIBFUZZER'S ARGUMENTS]...: starts a job and, once its format is loaded, hands over to
 * libFuzzer. It writes in the current folder. */
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>

#include "core/cli/job.h"
#include "core/cli/options.h"
#include "core/format/image.h"
#include "core/format/subsystems.h"
#include "core/registry/plugins.h"
#include "core/report/error.h"
#include "lua/engine/engine.h"
#include "t/fuzz/targets.h"

// NOLINTNEXTLINE(readability-identifier-naming)
int LLVMFuzzerRunDriver(int *argc, char ***argv, int (*test)(const uint8_t *bytes, size_t size));

/* A target has either a parser to call, or a job to run on "input.bin". */
typedef struct {
    const char *name;
    void (*parse)(const quoin_file *file);
    const char *job;
    const char *preparation; /* Lua code that runs once */
    bool may_loop;
} target;

/* This line takes the place of the default map, which is slow to read. */
#define SHORT_MAP "\\pdfextension mapline{cmr10 CMR10 <cmr10.pfb}"

static const target targets[] = {
    {"tfm", .parse = fuzz_metrics},
    {"vf", .parse = fuzz_virtual_font},
    {"pk", .parse = fuzz_bitmap_font},
    {"type1", .parse = fuzz_type1},
    {"image", .parse = fuzz_image},
    {"manifest", .parse = fuzz_manifest},
    {"format", .parse = fuzz_format},
    {"tex", .job = SHORT_MAP "\\input ./input.bin \\end", .may_loop = true,
     .preparation = "tex.enableprimitives('', tex.extraprimitives())"},
    {"map", .job = "\\pdfextension mapfile{./input.bin}\\shipout\\hbox{a\\bf b\\it c}\\end"},
    {"metapost", .job = "\\directlua{require('metapost-input')('input.bin')}\\end", .may_loop = true,
     .preparation = "require('metapost-input')"},
    {"lua", .job = SHORT_MAP "\\directlua{require('random-calls').follow('input.bin')}\\input random-calls",
     .preparation = "require('random-calls')"},
};

static struct {
    const target *chosen;
    int argc;
    char **argv;
} fuzzer;

static int test_one_input(const uint8_t *bytes, size_t size)
{
    const quoin_file file = {"input.bin", bytes, size};
    if (fuzzer.chosen->parse)
        fuzzer.chosen->parse(&file);
    else
        run_job_in_child(&file, fuzzer.chosen->may_loop);
    return 0;
}

static void start_fuzzing(void)
{
    enter_typesetting();
    quoin_message ignored;
    for (size_t i = 0; i < plugin_count(); i++)
        if (!plugin_at(i)->reaches_outside)
            load_plugin(plugin_at(i), &ignored);
    lua_State *L = engine_lua_state();
    if (fuzzer.chosen->preparation && luaL_dostring(L, fuzzer.chosen->preparation))
        fatal_report("fuzzer", "%s", lua_tostring(L, -1));
    share_coverage_with_children();
    exit(LLVMFuzzerRunDriver(&fuzzer.argc, &fuzzer.argv, test_one_input));
}

/* libFuzzer watches memory from a thread, and a child that is forked while that thread holds a lock of the
 * sanitizer's would wait for ever. The last value of a flag counts. */
static void set_fuzzer_arguments(int count, char *const *arguments)
{
    fuzzer.argv = allocate_zeroed((size_t)count + 2, sizeof *arguments);
    memcpy(fuzzer.argv, arguments, (size_t)count * sizeof *arguments);
    fuzzer.argc = count;
    if (fuzzer.chosen->job)
        fuzzer.argv[fuzzer.argc++] = "-rss_limit_mb=0";
}

int main(int argc, char **argv)
{
    for (size_t i = 0; i < COUNT_OF(targets) && argc > 1; i++)
        if (strcmp(targets[i].name, argv[1]) == 0)
            fuzzer.chosen = &targets[i];
    if (!fuzzer.chosen) {
        for (size_t i = 0; i < COUNT_OF(targets); i++)
            puts(targets[i].name);
        return argc > 1 ? EXIT_FAILURE : EXIT_SUCCESS;
    }
    (void)prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0); /* each child would clear and copy whole huge pages */
    set_fuzzer_arguments(argc - 1, argv + 1);
    char *first_line = (char *)(fuzzer.chosen->job ? fuzzer.chosen->job : "\\end");
    char *flags[] = {"quointex",       "--interaction=batchmode", "--jobname=job", "--no-shell-escape",
                     "--no-mktex=tfm", "--no-mktex=pk",           first_line,      NULL};
    quoin_message message;
    if (!parse_options(COUNT_OF(flags) - 1, flags, &message))
        return EXIT_FAILURE;
    add_subsystem(&lua_subsystem);
    run_job(start_fuzzing);
}
