/* The Lua functions that run other programs, under the shell-escape policy. */
#ifndef QUOIN_LUA_STANDARD_COMMANDS_H
#define QUOIN_LUA_STANDARD_COMMANDS_H

#include <lua.h>

/* Sets os.execute, os.exec, os.spawn, os.kpsepopen and io.popen. */
void add_command_functions(lua_State *L);

/* kpse.check_permission(line): true and the line to give the shell, or false and the reason. */
int check_command_permission(lua_State *L);

#endif
