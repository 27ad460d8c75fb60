/* What the files of the engine's Lua entry and its small libraries call in each other. */
#ifndef QUOIN_LUA_ENGINE_PARTS_H
#define QUOIN_LUA_ENGINE_PARTS_H

#include "lua/engine/engine.h"

/* False in a start-up script and in quoinlua, where none of the core's state exists. */
bool engine_is_typesetting(void);

/* Pops an error value into lua_activity.last_error and returns its text. */
const char *take_lua_error(lua_State *L);
void append_tokens_as_text(const token *tokens, size_t count, text_buffer *out);
void set_up_script_values(void);

/* The `lua` library's tables. The last two push nil for an empty register. */
void push_functions_table(lua_State *L);
void push_chunk_name(lua_State *L, int32_t number);
/* Returns the status of loading the function; on failure it pushes a message. */
int push_bytecode_function(lua_State *L, int32_t number);

void set_up_lua_registers(void);
void keep_lua_registers_in_format(void);
/* The highest bytecode register that is in use, or -1, and the bytes in all of them. */
int32_t highest_bytecode_register(lua_State *L, size_t *bytes);

/* Has `get` and `set` answer for the keys of the table on top of the stack; its metatable is "tex.NAME". */
void make_table_virtual(lua_State *L, const char *name, lua_CFunction get, lua_CFunction set);
/* Makes a new such table the field `name` of the table on top of the stack. */
void add_virtual_table(lua_State *L, const char *name, lua_CFunction get, lua_CFunction set);

/* Before the start-up script, and once the engine has started. */
void install_stand_in_libraries(lua_State *L);
void remove_stand_in_libraries(lua_State *L);
/* Calls `texconfig.init`, which a start-up script defines for work that needs the format. */
void run_startup_function(lua_State *L);

/* Writes to the log, which has just been opened, what texio could not write before. */
void write_early_log_text(void);

/* Keeps the counts that `status` gives for the start of the job. */
void note_starting_status(void);

#endif
