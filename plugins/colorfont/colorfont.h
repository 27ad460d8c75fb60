/* The C side of colorfont: what its Lua files get from HarfBuzz, Expat and the engine. */
#ifndef COLORFONT_H
#define COLORFONT_H

#include <lauxlib.h>
#include <quoin/host.h>

extern const quoin_host *host;

/* (path, index from 0) gives a face, or nil and a message. */
int open_face(lua_State *L);
/* (text, which may be gzipped) gives the root {tag, attributes, children...}, or nil and a message. */
int parse_xml(lua_State *L);

#endif
