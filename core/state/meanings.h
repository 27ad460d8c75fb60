/* Control sequences: their names, and the meaning that each has now. A token indexes its meaning directly.
 * An active character is a control sequence whose name is U+FFFF and then the character. */
#ifndef QUOIN_STATE_MEANINGS_H
#define QUOIN_STATE_MEANINGS_H

#include "core/input/token.h"
#include "core/state/commands.h"

typedef struct {
    uint8_t code;          /* a command_code */
    bool is_protected : 1; /* macros only */
    bool is_frozen : 1;    /* macros only: assign_meaning refuses to change it */
    uint16_t level;        /* the group level of the definition; 0 is global */
    int32_t modifier;      /* for a macro, its token list: parameter text, END_MATCH_TOKEN, body */
} meaning;

/* Control sequences that no name reaches, so that the engine can rely on what they mean. */
enum {
    NO_CS,
    FROZEN_INACCESSIBLE, /* the only one here that may be redefined */
    FROZEN_CR,
    FROZEN_END_GROUP,
    FROZEN_RIGHT,
    FROZEN_FI,
    FROZEN_END_TEMPLATE,
    FROZEN_ENDV,
    FROZEN_RELAX,
    FROZEN_END_WRITE,
    FROZEN_DONT_EXPAND,
    FROZEN_PRIMITIVE,
    FROZEN_SPECIAL,
    FROZEN_NULL_FONT,
    FROZEN_UNDEFINED, /* stands for any name that was looked up and never made */
    FIRST_NAMED_CS,
};

typedef struct {
    const char *text; /* UTF-8, followed by a NUL; it may hold NULs too */
    size_t length;
} cs_name;

typedef struct {
    token par;
    int32_t outer_count; /* of named control sequences; while 0, scanning need not look meanings up */
} meaning_summary;

extern meaning *meanings;
extern meaning_summary meaning_state;

/* Returns the control sequence of that name, making an undefined one if there is none. */
cs_id intern_cs(const char *name, size_t length);
/* Returns NO_CS if the name was never used. */
cs_id find_cs(const char *name, size_t length);
cs_id active_character_cs(int32_t character);
/* A new control sequence that prints as `name` and that no name reaches, as for a font's identifier. */
cs_id new_hidden_cs(const char *name, size_t length);
void rename_hidden_cs(cs_id cs, const char *name, size_t length);
bool cs_is_hidden(cs_id cs);

cs_name name_of_cs(cs_id cs);
/* The character of an active control sequence, or -1. */
int32_t active_character_of(cs_id cs);
/* Every cs_id is below this. */
cs_id cs_count(void);

typedef struct {
    size_t count, most, bytes, most_bytes;
} name_usage;

/* How many names there are and how long they are together, and the limits of both. */
name_usage cs_name_usage(void);

/* Gives `cs` a meaning, obeying grouping and tracing. For a macro it takes over the caller's reference. */
void assign_meaning(cs_id cs, meaning value, bool global);
void set_macro_frozen(cs_id cs, bool is_frozen, bool global);
/* `cs`; or, after an error if that is frozen, one that nothing can reach. */
cs_id unless_frozen(cs_id cs);

static inline void define_cs(cs_id cs, command_code code, int32_t modifier, bool global)
{
    assign_meaning(cs, (meaning){.code = (uint8_t)code, .modifier = modifier}, global);
}

/* What a token means now. */
static inline command command_of_token(token read)
{
    if (is_cs_token(read)) {
        const meaning found = meanings[token_cs(read)];
        return (command){read, found.code, found.modifier};
    }
    return (command){read, token_code(read), token_character(read)};
}

static inline bool is_protected_macro(command read)
{
    return is_macro_code(read.code) && meanings[command_cs(read)].is_protected;
}

/* The token that an empty line and the end of a paragraph insert: \par, or what \partokenname chose. */
static inline token par_token(void)
{
    return meaning_state.par;
}

static inline void set_par_token(cs_id cs)
{
    meaning_state.par = cs_token(cs);
}

#endif
