/* Lua's part of --profile. A signal handler cannot look into the Lua state, so it sets a hook that does. */
#include "core/report/profile.h"
#include "core/input/locations.h"
#include "lua/engine/engine.h"

static struct {
    lua_State *L;
    volatile int64_t time; /* sampled, and not yet in the profile */
    const char *volatile callback;
} pending;

/* A C function's time goes to the Lua code that called it. */
static const char *name_of_running_script(lua_State *L, lua_Debug *frame)
{
    for (int level = 0; lua_getstack(L, level, frame) && lua_getinfo(L, "S", frame); level++) {
        if (frame->source[0] == '@')
            return base_name(frame->source + 1);
        if (frame->what[0] != 'C')
            return frame->source[0] == '=' ? frame->short_src : "(code in strings)";
    }
    return "(C functions)";
}

static void note_running_code(lua_State *L, lua_Debug *frame)
{
    const int64_t time = pending.time;
    const char *callback = pending.callback;
    pending.time = 0;
    lua_sethook(L, NULL, 0, 0);
    if (callback)
        add_to_profile(PROFILE_CALLBACKS, callback, time);
    add_to_profile(PROFILE_SCRIPTS, name_of_running_script(L, frame), time);
}

static void sample_lua(int64_t time)
{
    if (lua_activity.depth == 0)
        return;
    const lua_Hook hook = lua_gethook(pending.L);
    if (hook && hook != note_running_code)
        return;
    pending.time += time;
    pending.callback = lua_activity.callback;
    lua_sethook(pending.L, note_running_code, LUA_MASKCOUNT | LUA_MASKRET, 1);
}

void start_profile_with_lua(void)
{
    pending.L = script_state();
    start_profile(sample_lua);
}
