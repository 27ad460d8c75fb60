/* The plugin's descriptor, and the function that takes the place of luaotfload's two passes over a list.
 * fastshape.lua decides whether to put it there, and which fonts and characters it may handle. */
#include <lauxlib.h>
#include <lua.h>

#include <quoin/files.h>
#include <quoin/host.h>

#include "closures.h"
#include "list.h"
#include "native.h"

/* The upvalues of shape_list, which are also the arguments of make_pass. */
enum {
    NODE_PASS = 1,
    INJECT_PASS,
    BEHAVIOUR_OF,
    IS_ORDINARY,
    PROPERTIES,
    NO_LIGATURE_ATTRIBUTE,
    UPVALUE_COUNT = 6
};
enum {
    HEAD_ARGUMENT = 1,
    DIRECTION_ARGUMENT = 5
};

static const quoin_host *host;
static bool busy;

/* Asks a Lua function about a font and a character. Returns 0 if it fails. */
static lua_Integer ask(lua_State *L, int function, int32_t font, int32_t character)
{
    lua_pushvalue(L, lua_upvalueindex(function));
    lua_pushinteger(L, font);
    lua_pushinteger(L, character);
    const bool answered = lua_pcall(L, 2, 1, 0) == LUA_OK;
    const lua_Integer answer = !answered              ? 0
                               : lua_isboolean(L, -1) ? lua_toboolean(L, -1)
                                                      : lua_tointeger(L, -1);
    lua_pop(L, 1);
    return answer;
}

static font_behaviour behaviour_of(void *context, int32_t font)
{
    const lua_Integer answer = ask(context, BEHAVIOUR_OF, font, 0);
    return answer > FONT_UNSEEN && answer < FONT_UNPREDICTABLE ? (font_behaviour)answer : FONT_UNPREDICTABLE;
}

static bool is_unmarked(void *context, const word *asked)
{
    lua_State *L = context;
    const int32_t attribute = (int32_t)lua_tointeger(L, lua_upvalueindex(NO_LIGATURE_ATTRIBUTE));
    bool unmarked = nodes->get_attribute(asked->nodes[0], attribute) == QUOIN_UNSET_ATTRIBUTE;
    for (size_t at = 0; unmarked && at < asked->node_count; at++) {
        unmarked = lua_rawgeti(L, lua_upvalueindex(PROPERTIES), asked->nodes[at]) == LUA_TNIL;
        lua_pop(L, 1);
    }
    return unmarked;
}

/* An adjustment of a word's first glyph may have gone into the glue before it. */
static bool was_adjusted(lua_State *L, quoin_node node)
{
    const int top = lua_gettop(L);
    bool adjusted = false;
    if (lua_rawgeti(L, lua_upvalueindex(PROPERTIES), node) == LUA_TTABLE) {
        lua_pushliteral(L, "injections");
        adjusted = lua_rawget(L, -2) == LUA_TTABLE;
    }
    lua_settop(L, top);
    return adjusted;
}

static bool was_contained(void *context, const word *asked, quoin_node first)
{
    for (size_t at = 0; at < asked->node_count; at++) {
        const int32_t character = character_in_word(asked, at);
        if (character >= 0 && !ask(context, IS_ORDINARY, font_of_word(asked), character))
            return false;
    }
    return !was_adjusted(context, first);
}

/* Replaces the head on top of the stack by the one that luaotfload's second pass returns. */
static int inject(lua_State *L)
{
    lua_pushvalue(L, lua_upvalueindex(INJECT_PASS));
    lua_insert(L, -2);
    return lua_pcall(L, 1, 1, 0);
}

static int shape_list(lua_State *L)
{
    const shaping_advisor advisor = {L, behaviour_of, is_unmarked, was_contained};
    const int arguments = lua_gettop(L);
    const bool was_busy = busy;
    busy = true;
    const bool is_reduced = !was_busy && lua_tointeger(L, DIRECTION_ARGUMENT) == 0 &&
                            take_out_known_words((quoin_node)lua_tointeger(L, HEAD_ARGUMENT), &advisor);
    lua_pushvalue(L, lua_upvalueindex(NODE_PASS));
    lua_insert(L, 1);
    if (!is_reduced) {
        busy = was_busy;
        lua_call(L, arguments, 1);
        return inject(L) == LUA_OK ? 1 : lua_error(L);
    }
    int status = lua_pcall(L, arguments, 1, 0);
    if (status == LUA_OK && !list_kerns_spaces())
        status = inject(L);
    put_back_known_words();
    if (status == LUA_OK && list_kerns_spaces())
        status = inject(L);
    if (status == LUA_OK)
        record_new_words(&advisor);
    busy = false;
    return status == LUA_OK ? 1 : lua_error(L);
}

static int make_pass(lua_State *L)
{
    luaL_checktype(L, PROPERTIES, LUA_TTABLE);
    lua_settop(L, UPVALUE_COUNT);
    lua_pushcclosure(L, shape_list, UPVALUE_COUNT);
    return 1;
}

static int open_hook(lua_State *L)
{
    push_native_functions(L, host->files);
    const int native = lua_gettop(L);
    push_closure_functions(L);
    const int closures = lua_gettop(L);

    push_part(L, "fastshape");
    lua_pushcfunction(L, make_pass);
    lua_pushvalue(L, closures);
    lua_call(L, 2, 0);

    push_part(L, "kept_modules");
    lua_pushvalue(L, native);
    lua_pushvalue(L, closures);
    lua_call(L, 2, 0);
    return 0;
}

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    host = given;
    nodes = host->nodes;
    return QUOIN_HAS(nodes, write_text_node) ? QUOIN_DONE : quoin_fail(message, "it needs a newer Quoin");
}

static const quoin_lua_library hook = {sizeof hook, open_hook};
static const quoin_provision provides[] = {{QUOIN_LUA_MODULE_HOOK, "luaotfload", &hook}, {NULL, NULL, NULL}};

QUOIN_PLUGIN(.name = "fastshape", .version = QUOIN_VERSION, .provides = provides, .init = init);
