/* Instances, and the hooks through which they call Lua. */
#include "library.h"

#include <string.h>

static const char instance_type[] = "MPlib.meta";

/* The user values of an instance. */
enum {
    HOOK_FIND_FILE = 1,
    HOOK_RUN_SCRIPT,
    HOOK_MAKE_TEXT,
    LAST_ANSWER
};

static const char *const hook_names[] = {NULL, "find_file", "run_script", "make_text"};

instance *check_instance(lua_State *L)
{
    return luaL_checkudata(L, 1, instance_type);
}

/* The collector cannot see this memory. A full cycle each time that it outgrows Lua's own costs, over a run,
 * time in proportion to the memory. */
void charge_collector(lua_State *L, size_t bytes)
{
    static size_t charged;
    const size_t least = 256 << 10;
    charged += bytes;
    if (charged < least || lua_gc(L, LUA_GCISRUNNING) != 1 || charged / 1024 < (size_t)lua_gc(L, LUA_GCCOUNT))
        return;
    charged = 0;
    lua_gc(L, LUA_GCCOLLECT);
}

void set_number_field(lua_State *L, const char *name, double number)
{
    lua_pushnumber(L, number);
    lua_setfield(L, -2, name);
}

static void set_integer_field(lua_State *L, const char *name, size_t whole)
{
    lua_pushinteger(L, (lua_Integer)whole);
    lua_setfield(L, -2, name);
}

/* ---- Hooks ---- */

typedef struct hook_call {
    int hook;
    figure_text first;
    const char *mode, *kind; /* for find_file */
    bool is_verbatim;        /* for make_text */
    figure_text answer;
} hook_call;

/* Takes the instance and the call. The instance keeps the answer alive. */
static int call_unprotected(lua_State *L)
{
    hook_call *call = lua_touserdata(L, 2);
    if (lua_getiuservalue(L, 1, call->hook) == LUA_TNIL) {
        if (call->hook == HOOK_FIND_FILE)
            call->answer = call->first;
        return 0;
    }
    lua_pushlstring(L, call->first.bytes, call->first.length);
    if (call->hook == HOOK_FIND_FILE) {
        lua_pushstring(L, call->mode);
        if (!lua_stringtonumber(L, call->kind))
            lua_pushstring(L, call->kind);
    } else if (call->hook == HOOK_MAKE_TEXT) {
        lua_pushinteger(L, call->is_verbatim);
    }
    lua_call(L, lua_gettop(L) - 3, 1);
    call->answer.bytes = lua_tolstring(L, -1, &call->answer.length);
    lua_setiuservalue(L, 1, LAST_ANSWER);
    return 0;
}

/* A Lua error must not unwind the interpreter, so it becomes a warning and an empty answer. */
static figure_text call_hook(const instance *owner, hook_call call)
{
    lua_State *L = owner->caller;
    lua_pushcfunction(L, call_unprotected);
    lua_pushvalue(L, 1);
    lua_pushlightuserdata(L, &call);
    if (lua_pcall(L, 2, 0, 0) == LUA_OK)
        return call.answer;
    host->print_on_new_line(QUOIN_TO_BOTH, "mplib warning: error in %s: %s\n",
                            call.hook == HOOK_RUN_SCRIPT ? "script" : hook_names[call.hook],
                            lua_type(L, -1) == LUA_TSTRING ? lua_tostring(L, -1) : "(not a string)");
    lua_pop(L, 1);
    return (figure_text){0};
}

static figure_text find_file(void *context, const char *name, const char *mode, const char *kind)
{
    return call_hook(context, (hook_call){HOOK_FIND_FILE, {name, strlen(name)}, .mode = mode, .kind = kind});
}

static figure_text run_script(void *context, figure_text script)
{
    return call_hook(context, (hook_call){HOOK_RUN_SCRIPT, .first = script});
}

static figure_text make_text(void *context, figure_text source, bool is_verbatim)
{
    return call_hook(context, (hook_call){HOOK_MAKE_TEXT, source, .is_verbatim = is_verbatim});
}

/* ---- Making an instance; its options are the first argument ---- */

static lua_Integer integer_option(lua_State *L, const char *name, lua_Integer usual, lua_Integer least,
                                  lua_Integer most)
{
    lua_getfield(L, 1, name);
    const lua_Number given = lua_isnumber(L, -1) ? lua_tonumber(L, -1) : (lua_Number)usual;
    lua_pop(L, 1);
    return given >= (lua_Number)most ? most : given > (lua_Number)least ? (lua_Integer)given : least;
}

/* Leaves the string on the stack, which keeps it alive. */
static const char *string_option(lua_State *L, const char *name, const char *usual)
{
    lua_getfield(L, 1, name);
    return lua_isstring(L, -1) ? lua_tostring(L, -1) : usual;
}

static const mp_system *chosen_system(lua_State *L)
{
    const char *name = string_option(L, "math_mode", "scaled");
    if (strcmp(name, "scaled") == 0)
        return &scaled_system;
    if (strcmp(name, "double") == 0)
        return &double_system;
    if (strcmp(name, "decimal") != 0)
        luaL_error(L, "mplib: math_mode must be 'scaled', 'double' or 'decimal', not '%s'", name);
    quoin_message message = {"the mpdecimal plugin is of another version"};
    const mp_system *decimal = host->find(QUOIN_SERVICE, "metapost-decimal", &message);
    if (!decimal || decimal->size != sizeof *decimal || strcmp(decimal->version, QUOIN_VERSION) != 0)
        luaL_error(L, "mplib: no decimal numbers: %s", message.text);
    return decimal;
}

static int new_instance(lua_State *L)
{
    lua_settop(L, 1);
    if (lua_isnil(L, 1)) {
        lua_newtable(L);
        lua_replace(L, 1);
    }
    luaL_checktype(L, 1, LUA_TTABLE);
    instance *made = lua_newuserdatauv(L, sizeof *made, LAST_ANSWER);
    *made = (instance){.system = chosen_system(L)};
    for (int hook = HOOK_FIND_FILE; hook <= HOOK_MAKE_TEXT; hook++) {
        if (lua_getfield(L, 1, hook_names[hook]) != LUA_TFUNCTION && !lua_isnil(L, -1))
            luaL_error(L, "mplib: the option '%s' must be a function", hook_names[hook]);
        lua_setiuservalue(L, 2, hook);
    }
    mp_settings settings = {.host = host, .hooks = {made, find_file, run_script, make_text}};
    settings.job_name = string_option(L, "job_name", "mpout");
    settings.is_batch = strcmp(string_option(L, "interaction", ""), "batch") == 0;
    settings.random_seed = (int32_t)integer_option(L, "random_seed", 0, -INT32_MAX, INT32_MAX);
    settings.error_line = (size_t)integer_option(L, "error_line", 79, 60, 250);
    settings.print_line = (size_t)integer_option(L, "print_line", 79, 60, INT32_MAX);
    settings.has_extensions = integer_option(L, "extensions", 0, 0, 1);
    lua_pushvalue(L, 2);
    luaL_setmetatable(L, instance_type);
    made->mp = made->system->create(&settings);
    if (!made->mp)
        lua_pushnil(L);
    return 1;
}

/* ---- Methods. Those of a finished instance return nil. ---- */

static void set_text_field(lua_State *L, const char *name, figure_text words)
{
    if (!words.bytes)
        return;
    lua_pushlstring(L, words.bytes, words.length);
    lua_setfield(L, -2, name);
}

static void drop_undelivered(instance *owner)
{
    while (owner->undelivered)
        owner->undelivered = drop_figure(owner->undelivered);
}

/* Takes the instance and a result. */
static int push_result(lua_State *L)
{
    instance *owner = lua_touserdata(L, 1);
    const mp_result *result = lua_touserdata(L, 2);
    lua_createtable(L, 0, 4);
    set_integer_field(L, "status", result->status);
    set_text_field(L, "term", result->terminal);
    set_text_field(L, "log", result->log);
    if (owner->undelivered) {
        push_figures(L, &owner->undelivered);
        lua_setfield(L, -2, "fig");
    }
    return 1;
}

/* The instance counts as running until its result is built, since a finalizer may run meanwhile. */
static int run_instance(lua_State *L, instance *owner, figure_text program)
{
    if (owner->caller)
        return luaL_error(L, "mplib: an instance cannot be run or finished from one of its own hooks");
    owner->caller = L;
    mp_result result = owner->system->execute(owner->mp, program);
    owner->undelivered = result.figures;
    lua_pushcfunction(L, push_result);
    lua_pushvalue(L, 1);
    lua_pushlightuserdata(L, &result);
    const int status = lua_pcall(L, 2, 1, 0);
    drop_undelivered(owner);
    owner->caller = NULL;
    return status == LUA_OK ? 1 : lua_error(L);
}

static int execute(lua_State *L)
{
    instance *owner = check_instance(L);
    figure_text program = {0};
    program.bytes = lua_tolstring(L, 2, &program.length);
    if (!owner->mp || !program.bytes) {
        lua_pushnil(L);
        return 1;
    }
    run_instance(L, owner, program);
    const size_t size = owner->system->statistics(owner->mp).memory, charged = owner->charged;
    if (size > charged) {
        owner->charged = size;
        charge_collector(L, size - charged);
    }
    return 1;
}

static int collect(lua_State *L)
{
    instance *owner = check_instance(L);
    if (owner->mp && !owner->caller) {
        owner->system->drop(owner->mp);
        owner->mp = NULL;
    }
    return 0;
}

static int finish(lua_State *L)
{
    instance *owner = check_instance(L);
    if (!owner->mp) {
        lua_pushnil(L);
        return 1;
    }
    run_instance(L, owner, (figure_text){"", 0});
    collect(L);
    return 1;
}

int define_instance_font(lua_State *L)
{
    instance *owner = check_instance(L);
    figure_text definition = {0};
    if (owner->mp && !owner->caller) {
        owner->caller = L;
        definition = owner->system->define_font(owner->mp, lua_tostring(L, 2), (int)lua_tointeger(L, 3));
        owner->caller = NULL;
    }
    if (definition.bytes)
        lua_pushlstring(L, definition.bytes, definition.length);
    else
        lua_pushboolean(L, false);
    return 1;
}

static int statistics(lua_State *L)
{
    const instance *owner = check_instance(L);
    if (!owner->mp) {
        lua_pushnil(L);
        return 1;
    }
    const mp_statistics counts = owner->system->statistics(owner->mp);
    lua_createtable(L, 0, 4);
    set_integer_field(L, "memory", counts.memory);
    set_integer_field(L, "hash", counts.symbols);
    set_integer_field(L, "params", counts.parameters);
    set_integer_field(L, "open", counts.open_files);
    return 1;
}

static mp_datum fetch(lua_State *L)
{
    figure_text name = {0};
    name.bytes = lua_tolstring(L, 2, &name.length);
    const instance *owner = check_instance(L);
    return owner->mp && name.bytes ? owner->system->fetch(owner->mp, name) : (mp_datum){DATUM_NONE};
}

static int get_numeric(lua_State *L)
{
    lua_pushnumber(L, fetch(L).number);
    return 1;
}

static int get_boolean(lua_State *L)
{
    lua_pushboolean(L, fetch(L).truth);
    return 1;
}

static int get_string(lua_State *L)
{
    const figure_text words = fetch(L).string;
    lua_pushlstring(L, words.bytes, words.length);
    return 1;
}

const figure_knot *hold_knots(lua_State *L, figure_path lent)
{
    const int was_running = lua_gc(L, LUA_GCISRUNNING) == 1;
    if (was_running)
        lua_gc(L, LUA_GCSTOP);
    const figure_knot *copy =
        memcpy(lua_newuserdatauv(L, lent.count * sizeof *copy, 0), lent.knots, lent.count * sizeof *copy);
    if (was_running)
        lua_gc(L, LUA_GCRESTART);
    return copy;
}

static int get_path(lua_State *L)
{
    const figure_path curve = fetch(L).path;
    if (curve.count == 0) {
        lua_pushnil(L);
        return 1;
    }
    const figure_knot *knots = hold_knots(L, curve);
    lua_createtable(L, (int)curve.count, 1);
    for (size_t i = 0; i < curve.count; i++) {
        const double numbers[] = {knots[i].x,      knots[i].y,       knots[i].left_x,
                                  knots[i].left_y, knots[i].right_x, knots[i].right_y};
        push_numbers(L, numbers, 6);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    lua_pushboolean(L, curve.is_cycle);
    lua_setfield(L, -2, "cycle");
    return 1;
}

static int push_character_size(lua_State *L, mp_dimension which)
{
    const char *font = luaL_checkstring(L, 2);
    const lua_Integer code = luaL_checkinteger(L, 3);
    const instance *owner = check_instance(L);
    if (!owner->mp)
        lua_pushnil(L);
    else
        lua_pushnumber(L, code >= 0 && code <= 255
                              ? owner->system->character_size(owner->mp, font, (uint8_t)code, which)
                              : 0);
    return 1;
}

static int char_width(lua_State *L)
{
    return push_character_size(L, DIMENSION_WIDTH);
}

static int char_height(lua_State *L)
{
    return push_character_size(L, DIMENSION_HEIGHT);
}

static int char_depth(lua_State *L)
{
    return push_character_size(L, DIMENSION_DEPTH);
}

static int describe_instance(lua_State *L)
{
    lua_pushfstring(L, "<MP %p>", (void *)check_instance(L));
    return 1;
}

static int version(lua_State *L)
{
    lua_pushliteral(L, METAPOST_VERSION);
    return 1;
}

int open_mplib(lua_State *L)
{
    static const luaL_Reg methods[] = {
        {"char_depth", char_depth},
        {"char_height", char_height},
        {"char_width", char_width},
        {"execute", execute},
        {"finish", finish},
        {"get_boolean", get_boolean},
        {"get_number", get_numeric},
        {"get_numeric", get_numeric},
        {"get_path", get_path},
        {"get_string", get_string},
        {"solve_path", solve_lua_path},
        {"statistics", statistics},
        {NULL, NULL},
    };
    static const luaL_Reg events[] = {{"__gc", collect}, {"__tostring", describe_instance}, {NULL, NULL}};
    static const luaL_Reg functions[] = {{"new", new_instance}, {"version", version}, {NULL, NULL}};
    luaL_newmetatable(L, instance_type);
    luaL_setfuncs(L, events, 0);
    luaL_setfuncs(L, methods, 0);
    lua_pushvalue(L, -1);
    lua_setfield(L, -2, "__index");
    luaL_newlib(L, functions);
    luaL_setfuncs(L, methods, 0);
    open_figures(L);
    return 1;
}
