/* The program: the one place that joins the core and the Lua layer. */
#include <stdlib.h>

#include "core/cli/checkpoint.h"
#include "core/cli/job.h"
#include "core/cli/limits.h"
#include "core/cli/options.h"
#include "core/cli/usage.h"
#include "core/format/subsystems.h"
#include "core/registry/module.h"
#include "lua/engine/engine.h"
#include "lua/front_door.h"
#include "lua/interpreter.h"

static _Noreturn void typeset(void)
{
    add_subsystem(&lua_subsystem);
    at_end_of_job(script_finish);
    at_resumption(script_postpone_collection);
    run_startup_script();
    run_job(enter_typesetting);
}

int main(int argc, char **argv)
{
#ifdef STATIC_PLUGINS
    set_preloaded_modules(lt_preloaded_symbols);
#endif
    quoin_message message;
    if (!parse_options(argc, argv, &message)) {
        (void)fprintf(stderr, "%s: %s\n", options.command_name, message.text);
        return EXIT_FAILURE;
    }
    switch (options.action) {
    case ACTION_TYPESET:
        typeset();
    case ACTION_RUN_LUA:
        start_limits();
        return run_lua_script(argc, argv, options.first_operand);
    case ACTION_COMPILE_LUA:
        return run_lua_compiler(argc, argv);
    case ACTION_FRONT_DOOR:
        return run_front_door(argc, argv);
    case ACTION_HELP:
        print_usage();
        break;
    case ACTION_VERSION:
        print_version();
        break;
    case ACTION_CREDITS:
        print_credits();
        break;
    case ACTION_HASH_CHARACTERS:
        puts("Lua 5.4 hashes every character of a string.");
        break;
    }
    return EXIT_SUCCESS;
}
