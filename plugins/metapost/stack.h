/* How deep the parser may go. It recurses as the program does, on the stack that it shares with TeX, Lua and
 * other instances. */
#ifndef METAPOST_STACK_H
#define METAPOST_STACK_H

/* Leaves room below for an error message and for a call into Lua. */
const char *lowest_safe_stack_address(void);

#endif
