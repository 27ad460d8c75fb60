/* The registry of primitives. Each part of the engine registers its own, with the functions that carry
 * them out; the expander, \the, assignments and main control find them here. */
#ifndef QUOIN_REGISTRY_PRIMITIVES_H
#define QUOIN_REGISTRY_PRIMITIVES_H

#include "core/expand/quantity.h"
#include "core/state/commands.h"

/* The sets of tex.extraprimitives. A run without a format starts with TEX and CORE defined. */
typedef enum {
    SET_TEX = 1,
    SET_CORE = 2,
    SET_ETEX = 4,
    SET_LUATEX = 8
} primitive_set;

/* As a modifier: the next free number of that command code. For the codes that several parts share:
 * CMD_LAST_ITEM, CMD_CONVERT, CMD_NORMAL, CMD_EXTENSION. */
enum {
    ANY_MODIFIER = -1
};

/* The modifiers of plugins' primitives lie above the core's. A conditional or a value of theirs can carry
 * a number, which is added in steps. */
enum {
    FIRST_PLUGIN_MODIFIER = 0x4000,
    NUMBERED_MODIFIER_STEP = 0x8000
};

typedef struct {
    const char *name;
    primitive_set set;
    command_code code;
    int32_t modifier;
    /* Expandable codes: the expansion, which pushes its result on the input. Codes below
     * CMD_FIRST_INTERNAL: the action in any mode, for the commands that main control has no case for. */
    void (*run)(command self);
    /* Codes from CMD_FIRST_ASSIGNMENT on: scans the rest and assigns. \globaldefs is already in `global`. */
    void (*assign)(command self, bool global);
    /* Internal quantities: scans any index and returns the value. */
    quantity (*fetch)(command self);
} primitive;

static inline bool takes_number(const primitive *known)
{
    return (known->code == CMD_IF_TEST || known->code == (command_code)CMD_PLUGIN_VALUE) &&
           known->modifier >= FIRST_PLUGIN_MODIFIER;
}

/* Call from a subsystem's `setup`; `table` must outlive the run. Where two names share a code and a
 * modifier, the first is the one that prints. */
void register_primitives(const primitive *table, size_t count);
#define REGISTER_PRIMITIVES(table) register_primitives(table, COUNT_OF(table))

/* NULL when no primitive has that meaning or name. In the result, ANY_MODIFIER has been replaced. */
const primitive *find_primitive(uint32_t code, int32_t modifier);
const primitive *find_primitive_named(const char *name, size_t length);

/* The primitive of a command that is known to be one. */
static inline const primitive *primitive_of(command read)
{
    return find_primitive(read.code, read.modifier);
}

/* Calls the `run` function of a command, or reports that it has none: Lua can make any token. */
void run_primitive(command read);
void report_unknown_command(command read);

/* A control sequence that no redefinition can reach, with the primitive's name and meaning. */
cs_id primitive_stand_in(const primitive *wanted);

/* All of them, in the order of registration. */
size_t primitive_count(void);
const primitive *primitive_at(size_t index);

/* Gives the control sequence `name` the primitive's meaning, globally. */
void enable_primitive(const primitive *enabled, const char *name, size_t length);

#endif
