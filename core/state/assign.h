/* Assignments: prefixes, \afterassignment, and the dispatch to whoever owns the thing assigned. */
#ifndef QUOIN_STATE_ASSIGN_H
#define QUOIN_STATE_ASSIGN_H

#include "core/state/commands.h"
#include "core/state/parameters.h"

/* The modifiers of CMD_PREFIX. */
enum {
    PREFIX_LONG = 1,
    PREFIX_OUTER = 2,
    PREFIX_GLOBAL = 4,
    PREFIX_PROTECTED = 8,
    PREFIX_FROZEN = 16
};

/* Performs the assignment that starts with `first`, whose code is CMD_FIRST_ASSIGNMENT or above. */
void perform_assignment(command first);
/* Performs assignments, with \setbox forbidden, and returns the first command that is none, nor a space,
 * nor \relax. For what may stand between \accent and its character. */
command perform_assignments(void);
/* False inside perform_assignments, where \setbox is an error. */
bool set_box_is_allowed(void);
/* As \afterassignment. */
void set_after_assignment(token after);

/* Whether the assignment being performed has \protected before it. Ask before scanning anything. */
bool assignment_is_protected(void);

/* `global` after \globaldefs has had its say. */
bool assignment_is_global(bool global);

enum {
    ONE_INCH = 4736287 /* as the page offsets count it */
};

/* Assigns an integer or dimension slot as its primitive does: checks \catcodetable and \endlinechar, marks a
 * change of \localbrokenpenalty in the paragraph, and so on. */
void assign_integer_parameter(slot_id id, int32_t value, bool global);

#endif
