/* The modifiers that tell apart the commands of main control which share a code. They are LuaTeX's. */
#ifndef QUOIN_BUILD_MODIFIERS_H
#define QUOIN_BUILD_MODIFIERS_H

/* clang-format off */
enum { STOP_END, STOP_DUMP };
enum { START_NO_INDENT, START_INDENT, START_QUIT_VMODE };
enum { MARK_PLAIN, MARK_CLEAR, MARK_WITH_CLASS = 5 };
enum { MOVE_FORWARD, MOVE_BACKWARD };
enum { GHOST_LEFT, GHOST_RIGHT };
enum { LOCAL_BOX_LEFT, LOCAL_BOX_RIGHT };
enum { FILLER_FIL, FILLER_FILL, FILLER_SS, FILLER_FIL_NEG, FILLER_SKIP, FILLER_MU_SKIP };
enum { UNPACK_BOX, UNPACK_COPY, UNPACK_PAGE_DISCARDS, UNPACK_SPLIT_DISCARDS };
enum {
    MAKE_BOX, MAKE_COPY, MAKE_LAST_BOX, MAKE_VSPLIT, MAKE_TPACK, MAKE_VPACK, MAKE_HPACK, MAKE_VTOP, MAKE_VBOX,
    MAKE_HBOX = 141
};
enum { LEADER_SHIP_OUT = 98 }; /* the others are subtypes of glue */
/* clang-format on */

#endif
