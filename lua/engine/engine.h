/* Where the engine runs Lua: the primitives that do so, the start-up script, and how a Lua error is
 * reported while the run goes on. */
#ifndef QUOIN_LUA_ENGINE_ENGINE_H
#define QUOIN_LUA_ENGINE_ENGINE_H

#include "core/format/subsystem.h"
#include "core/input/token_list.h"
#include "core/report/text_buffer.h"
#include "lua/state.h"

/* \directlua and its kin, the core's script hooks, and the bytecode registers. */
extern const subsystem lua_subsystem;

/* Runs the --lua script, if there is one, and applies its texconfig to the options. Call it before the
 * engine starts. Exits if the script cannot be run. */
void run_startup_script(void);
/* Call once the format is loaded: a state that the start-up script made now gets `tex` and the rest. */
void enter_typesetting(void);
/* Starts --profile, with callbacks and Lua files in it. */
void start_profile_with_lua(void);

/* What `status` reports of the Lua code that the engine has run. */
typedef struct {
    int64_t direct, late, functions, callbacks, readers;
    int32_t depth;        /* of calls now in progress */
    const char *callback; /* the name of the innermost one that is running, or NULL */
    text_buffer last_error;
} script_activity;

extern script_activity lua_activity;

/* The state, with the engine's libraries open and room on its stack. */
lua_State *engine_lua_state(void);

/* Calls the function below `arguments` values and discards its results. An error is reported with a
 * traceback. */
void run_lua_function(lua_State *L, int arguments);
/* Pops an error value and reports it as a TeX error. */
void report_lua_error(lua_State *L);

/* Pushes tokens as the text that \directlua would run: \par is left out. */
void push_tokens_as_text(lua_State *L, const token *tokens, size_t count);
void push_token_list_as_text(lua_State *L, token_list list);

/* A token that calls the function at `index` once, when it is expanded. */
token new_local_call(lua_State *L, int index);

/* For a job resumed from a checkpoint, where a collection would copy every page that it marks. */
void script_postpone_collection(void);

#endif
