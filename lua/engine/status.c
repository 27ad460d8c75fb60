/* The `status` library: facts about the run, worked out when they are asked for. */
#include <stdlib.h>
#include <string.h>

#include "core/build/nest.h"
#include "core/cli/job.h"
#include "core/cli/options.h"
#include "core/font/define.h"
#include "core/input/files.h"
#include "core/input/input.h"
#include "core/input/sources.h"
#include "core/node/descriptor.h"
#include "core/page/marks.h"
#include "core/page/page.h"
#include "core/page/ship.h"
#include "core/registry/backends.h"
#include "core/report/error.h"
#include "core/state/groups.h"
#include "lua/engine/parts.h"
#include "lua/libraries.h"
#include "lua/node/handles.h"

enum {
    LUATEX_VERSION = 115,
    LUATEX_DEVELOPMENT_ID = 7509,
    HASHED_CHARACTERS_LOG = 6
};

static void push_message(lua_State *L, const text_buffer *message)
{
    if (message->length)
        lua_pushlstring(L, message->bytes, message->length);
    else
        lua_pushnil(L);
}

static void push_locale(lua_State *L, const char *category)
{
    const char *const variables[] = {"LC_ALL", category, "LANG"};
    for (size_t at = 0; at < COUNT_OF(variables); at++) {
        const char *value = getenv(variables[at]);
        if (value && *value) {
            lua_pushstring(L, value);
            return;
        }
    }
    lua_pushliteral(L, "C");
}

static lua_Integer bytecode_bytes(lua_State *L)
{
    size_t bytes;
    highest_bytecode_register(L, &bytes);
    return (lua_Integer)bytes;
}

static void push_node_usage(lua_State *L)
{
    int counts[NODE_TYPE_COUNT] = {0};
    for (node_ref node = 1; node < node_store.limit; node++)
        if (node_is_live(node) && type_of(node) < NODE_TYPE_COUNT)
            counts[type_of(node)]++;
    luaL_Buffer usage;
    luaL_buffinit(L, &usage);
    for (int type = 0; type < NODE_TYPE_COUNT; type++) {
        if (counts[type]) {
            lua_pushfstring(L, "%s%d %s", luaL_bufflen(&usage) ? ", " : "", counts[type],
                            node_type_name(type));
            luaL_addvalue(&usage);
        }
    }
    luaL_pushresult(&usage);
}

/* The stacks start as zeros and are never cleared, so they show how high they have been. */
static size_t deepest_input_level(void)
{
    const input_level *level = input.top;
    while (level < input.limit && (level[1].start || level[1].text))
        level++;
    return (size_t)(level - input.bottom);
}

static size_t deepest_nest_level(void)
{
    size_t depth = nest_depth();
    while (depth < MAX_NEST_DEPTH && nest[depth + 1].head)
        depth++;
    return depth;
}

static int64_t count_of_backend(output_kind kind, const char *name)
{
    const quoin_backend *backend = backend_if_loaded(kind);
    return backend && backend->count ? backend->count(name) : 0;
}

static name_usage names_at_start;

void note_starting_status(void)
{
    names_at_start = cs_name_usage();
}

#define OUTPUT_ITEM(X, kind, name) X(name, INTEGER(count_of_backend(kind, #name)))
#define INTEGER(value) lua_pushinteger(L, (lua_Integer)(value))
#define STRING(value) lua_pushstring(L, value)
#define BOOLEAN(value) lua_pushboolean(L, value)

/* Each item is its name and the statement that pushes it. */
/* clang-format off */
#define FOR_EACH_PROCESS_ITEM(X) \
    X(banner, STRING(job_banner)) \
    X(luatex_engine, STRING("luatex")) \
    X(luatex_version, INTEGER(LUATEX_VERSION)) \
    X(luatex_revision, STRING("0")) \
    X(development_id, INTEGER(LUATEX_DEVELOPMENT_ID)) \
    X(luatex_hashchars, INTEGER(HASHED_CHARACTERS_LOG)) \
    X(luatex_hashtype, STRING("lua")) \
    X(ini_version, BOOLEAN(options.ini)) \
    X(safer_option, INTEGER(options.safer)) \
    X(kpse_used, INTEGER(!options.without_finder)) \
    X(shell_escape, INTEGER(shell_escape_mode())) \
    X(lc_collate, push_locale(L, "LC_COLLATE")) \
    X(lc_ctype, push_locale(L, "LC_CTYPE")) \
    X(lc_numeric, push_locale(L, "LC_NUMERIC")) \
    X(luastate_bytes, INTEGER(script_bytes_in_use())) \
    X(luabytecodes, INTEGER(highest_bytecode_register(L, &(size_t){0}))) \
    X(luabytecode_bytes, INTEGER(bytecode_bytes(L))) \
    X(callbacks, INTEGER(lua_activity.callbacks)) \
    X(indirect_callbacks, INTEGER(lua_activity.readers)) \
    X(saved_callbacks, INTEGER(lua_activity.readers)) \
    X(direct_callbacks, INTEGER(lua_activity.direct)) \
    X(late_callbacks, INTEGER(lua_activity.late)) \
    X(function_callbacks, INTEGER(lua_activity.functions)) \
    X(lasterrorstring, push_message(L, &errors.last_message)) \
    X(lasterrorcontext, push_message(L, &errors.last_context)) \
    X(lastluaerrorstring, push_message(L, &lua_activity.last_error)) \
    X(lastwarningstring, push_message(L, &errors.last_warning)) \
    X(lastwarningtag, push_message(L, &errors.last_warning_origin)) \
    X(log_name, STRING(log_file_name())) \
    X(total_pages, INTEGER(shipping.pages)) \
    X(output_active, BOOLEAN(page.output_active)) \
    X(linenumber, INTEGER(current_line())) \
    X(nest_size, INTEGER(MAX_NEST_DEPTH)) \
    X(max_nest_stack, INTEGER(deepest_nest_level())) \
    X(max_save_stack, INTEGER(deepest_save_stack())) \
    X(save_size, INTEGER(save_stack_limit())) \
    X(str_ptr, INTEGER(cs_name_usage().count)) \
    X(init_str_ptr, INTEGER(names_at_start.count)) \
    X(max_strings, INTEGER(cs_name_usage().most)) \
    X(hash_size, INTEGER(cs_name_usage().most)) \
    X(pool_ptr, INTEGER(cs_name_usage().bytes)) \
    X(init_pool_ptr, INTEGER(names_at_start.bytes)) \
    X(pool_size, INTEGER(cs_name_usage().most_bytes)) \
    OUTPUT_ITEM(X, OUTPUT_DVI, dvi_gone) \
    OUTPUT_ITEM(X, OUTPUT_PDF, pdf_gone) \
    OUTPUT_ITEM(X, OUTPUT_PDF, obj_ptr) \
    OUTPUT_ITEM(X, OUTPUT_PDF, obj_tab_size) \
    OUTPUT_ITEM(X, OUTPUT_PDF, pdf_dest_names_ptr) \
    OUTPUT_ITEM(X, OUTPUT_PDF, pdf_os_cntr) \
    OUTPUT_ITEM(X, OUTPUT_PDF, pdf_os_objidx)

/* These are nil until the engine has started. */
#define FOR_EACH_ENGINE_ITEM(X) \
    X(filename, STRING(current_file_name())) \
    X(inputid, INTEGER(current_file_number())) \
    X(input_ptr, INTEGER(input_depth())) \
    X(max_in_stack, INTEGER(deepest_input_level())) \
    X(stack_size, INTEGER(input.limit - input.bottom)) \
    X(output_file_name, STRING(output_file_name())) \
    X(best_page_break, push_node(L, node_is_live(page.best_break) ? page.best_break : NO_NODE)) \
    X(cs_count, INTEGER(cs_count())) \
    X(font_ptr, INTEGER(highest_font_id())) \
    X(largest_used_mark, INTEGER(mark_class_limit() > 0 ? mark_class_limit() - 1 : 0)) \
    X(dyn_used, INTEGER(token_memory_used())) \
    X(var_used, INTEGER(node_store.in_use)) \
    X(var_mem_max, INTEGER(node_store.limit)) \
    X(node_mem_usage, push_node_usage(L))

#define DEFINE_ITEM(name, push) static void push_##name##_item(lua_State *L) { push; }
FOR_EACH_PROCESS_ITEM(DEFINE_ITEM)
FOR_EACH_ENGINE_ITEM(DEFINE_ITEM)

#define PROCESS_ITEM(name, push) {#name, push_##name##_item, false},
#define ENGINE_ITEM(name, push) {#name, push_##name##_item, true},

static const struct {
    const char *name;
    void (*push)(lua_State *L);
    bool needs_engine;
} items[] = {FOR_EACH_PROCESS_ITEM(PROCESS_ITEM) FOR_EACH_ENGINE_ITEM(ENGINE_ITEM)};
/* clang-format on */

/* Tables and buffers that Quoin does not have. They read as 0, since packages do arithmetic on them. */
static const char *const absent_tables[] = {
    "buf_size",    "dest_names_size", "dvi_ptr",       "fix_mem_end",     "fix_mem_max",
    "fix_mem_min", "hash_extra",      "max_buf_stack", "max_param_stack", "param_size",
    "pdf_mem_ptr", "pdf_mem_size",    "pdf_ptr",
};

static void push_item(lua_State *L, size_t at)
{
    if (items[at].needs_engine && !engine_is_typesetting())
        lua_pushnil(L);
    else
        items[at].push(L);
}

static int get_item(lua_State *L)
{
    const char *name = lua_type(L, 2) == LUA_TSTRING ? lua_tostring(L, 2) : "";
    for (size_t at = 0; at < COUNT_OF(items); at++) {
        if (strcmp(items[at].name, name) == 0) {
            push_item(L, at);
            return 1;
        }
    }
    for (size_t at = 0; at < COUNT_OF(absent_tables); at++) {
        if (strcmp(absent_tables[at], name) == 0) {
            lua_pushinteger(L, 0);
            return 1;
        }
    }
    return 0;
}

static int ignore_assignment(lua_State *L)
{
    (void)L;
    return 0;
}

static int list_items(lua_State *L)
{
    lua_createtable(L, 0, COUNT_OF(items) + COUNT_OF(absent_tables));
    for (size_t at = 0; at < COUNT_OF(items); at++) {
        push_item(L, at);
        lua_setfield(L, -2, items[at].name);
    }
    for (size_t at = 0; at < COUNT_OF(absent_tables); at++)
        script_set_integer(L, absent_tables[at], 0);
    return 1;
}

static int reset_messages(lua_State *L)
{
    (void)L;
    errors.last_message.length = errors.last_warning.length = errors.last_warning_origin.length = 0;
    lua_activity.last_error.length = 0;
    return 0;
}

static int set_exit_code(lua_State *L)
{
    set_job_exit_status((int)luaL_checkinteger(L, 1));
    return 0;
}

int open_status_library(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"list", list_items},
        {"resetmessages", reset_messages},
        {"setexitcode", set_exit_code},
        {NULL, NULL},
    };
    luaL_newlib(L, functions);
    make_table_virtual(L, "stats", get_item, ignore_assignment);
    return 1;
}
