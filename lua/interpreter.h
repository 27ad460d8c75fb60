/* Quoin as a stand-alone Lua interpreter and byte compiler: quoinlua, --luaonly and --luaconly. */
#ifndef QUOIN_LUA_INTERPRETER_H
#define QUOIN_LUA_INTERPRETER_H

/* Runs the script that argv[script] names, with the other words in `arg`. Returns the exit status. */
int run_lua_script(int argc, char **argv, int script);

/* Compiles the files that the command line names, as luac does. Returns the exit status. */
int run_lua_compiler(int argc, char **argv);

#endif
