/* The `quoin` command. It is written in Lua, in lua/quoin; this gives it what only C can know. */
#ifndef QUOIN_LUA_FRONT_DOOR_H
#define QUOIN_LUA_FRONT_DOOR_H

/* Returns the exit status. */
int run_front_door(int argc, char **argv);

#endif
