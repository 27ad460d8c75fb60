/* Symbols, tokens, macros, and the stack of things being read. A token list is a counted array that never
 * changes. */
#ifndef METAPOST_TOKENS_H
#define METAPOST_TOKENS_H

#include "commands.h"
#include "values.h"

typedef struct meaning {
    command command;
    int32_t code : 31;
    bool is_outer : 1;
    union {
        struct macro *macro;       /* counted */
        struct variable *variable; /* of a tag, or NULL; owned */
        struct symbol *partner;    /* of a delimiter */
    };
} meaning;

typedef struct symbol {
    meaning meaning;
    struct symbol *next; /* with the same hash */
    uint32_t hash;
    bool is_frozen; /* made for the interpreter's own use, and out of a program's reach */
    size_t length;
    char name[];
} symbol;

typedef enum {
    FROZEN_REPEAT,
    FROZEN_RIGHT_DELIMITER,
    FROZEN_LEFT_BRACKET,
    FROZEN_SLASH,
    FROZEN_COLON,
    FROZEN_SEMICOLON,
    FROZEN_ENDFOR,
    FROZEN_ENDDEF,
    FROZEN_FI,
    FROZEN_BEGINGROUP,
    FROZEN_ENDGROUP,
    FROZEN_INACCESSIBLE,
    FROZEN_ANY_SUBSCRIPT,
    FROZEN_COUNT
} frozen_symbol;

typedef struct symbol_table {
    symbol **buckets;
    size_t bucket_count, count;
    symbol *frozen[FROZEN_COUNT];
} symbol_table;

typedef enum {
    TOKEN_SYMBOL,
    TOKEN_NUMBER,
    TOKEN_KNOWN, /* a capsule that holds just a number */
    TOKEN_EXPR,  /* these three stand for arguments */
    TOKEN_SUFFIX,
    TOKEN_TEXT,
    TOKEN_INTERNAL, /* the name of internal quantity number `argument`; only in a TYPE_NAME */
    /* The rest hold a reference. */
    TOKEN_STRING,
    TOKEN_CAPSULE,
    TOKEN_LIST /* a suffix or text argument; only in a list of arguments */
} token_kind;

typedef struct capsule {
    uint32_t references;
    value value;
} capsule;

typedef struct token {
    token_kind kind;
    union {
        symbol *symbol;
        number number;
        size_t argument;
        string *string;
        capsule *capsule;
        struct token_list *list;
    };
} token;

typedef struct token_list {
    uint32_t references;
    size_t count;
    token items[];
} token_list;

typedef struct macro {
    uint32_t references;
    parameter_type undelimited;
    bool takes_suffix; /* defined with @# */
    token_list *delimited, *body;
} macro;

typedef enum {
    SOURCE_CHUNK,
    SOURCE_FILE,
    SOURCE_STRING
} source_kind;

/* Text being read. A string is one line. */
typedef struct source {
    source_kind kind;
    string *text;
    const char *line, *at, *line_end, *next_line;
    int line_number;
} source;

typedef enum {
    FRAME_SOURCE,
    FRAME_BACKED_UP,
    FRAME_INSERTED,
    FRAME_ARGUMENT,
    FRAME_MACRO,
    FRAME_LOOP
} frame_kind;

typedef struct frame {
    const token *at, *end; /* equal in a source */
    frame_kind kind;
    token_list *list, *arguments; /* may be NULL */
    const symbol *name;           /* of a macro; NULL for a vardef */
    token single;                 /* what is read when there is no list */
    source source;
    struct frame *below, *above; /* `above` is kept for the next push */
} frame;

/* What is being read without expansion, for the error when it runs away. */
typedef enum {
    READING_NORMALLY,
    READING_SKIPPED,
    READING_FLUSHED,
    READING_ARGUMENT,
    READING_DEFINITION,
    READING_LOOP
} reading_kind;

typedef struct reading {
    reading_kind kind;
    symbol *subject; /* the macro, the loop's keyword, or the argument's left delimiter */
    size_t mark;     /* where its tokens start among the pending ones */
    int line;
} reading;

typedef enum {
    CLASS_INVALID,
    CLASS_DIGIT,
    CLASS_PERIOD,
    CLASS_SPACE,
    CLASS_PERCENT,
    CLASS_QUOTE,
    CLASS_LONER,
    CLASS_LETTER,
    CLASS_RELATION,
    CLASS_TICK,
    CLASS_SIGN,
    CLASS_PRODUCT,
    CLASS_EXCLAMATION,
    CLASS_HASH,
    CLASS_ACCENT,
    CLASS_LEFT_BRACKET,
    CLASS_RIGHT_BRACKET,
    CLASS_BRACE
} character_class;

static inline token symbol_token(symbol *name)
{
    return (token){.kind = TOKEN_SYMBOL, .symbol = name};
}

static inline token number_token(number a)
{
    return (token){.kind = TOKEN_NUMBER, .number = a};
}

static inline token list_token(token_list *owned)
{
    return (token){.kind = TOKEN_LIST, .list = owned};
}

static inline token keep_token(token kept)
{
    if (kept.kind == TOKEN_STRING)
        kept.string->references++;
    else if (kept.kind == TOKEN_CAPSULE)
        kept.capsule->references++;
    else if (kept.kind == TOKEN_LIST)
        kept.list->references++;
    return kept;
}

static inline bool is_macro(command kind)
{
    return kind == COMMAND_MACRO || kind == COMMAND_SECONDARY_MACRO || kind == COMMAND_TERTIARY_MACRO ||
           kind == COMMAND_EXPRESSION_MACRO;
}

/* ---- symbols.c, primitives.c ---- */

/* NULL if no program has used that name. */
PRIVATE symbol *find_symbol(const interpreter *mp, const char *name, size_t length);
PRIVATE symbol *intern(interpreter *mp, const char *name, size_t length);
PRIVATE symbol *new_frozen(interpreter *mp, const char *name, meaning frozen);
/* Makes it an unused tag. */
PRIVATE void clear_symbol(interpreter *mp, symbol *cleared);
PRIVATE void define_primitives(interpreter *mp);
PRIVATE const char *primitive_name(command kind, int code);
PRIVATE const char *operation_name(operation op);

/* ---- input.c ---- */

PRIVATE void release_reference(interpreter *mp, token released);

static inline void release_token(interpreter *mp, token released)
{
    if (released.kind >= TOKEN_STRING)
        release_reference(mp, released);
}

/* Consumes the value. */
PRIVATE token capsule_token(interpreter *mp, value held);
/* Makes a list of the pending tokens from `mark` on, which stop being pending. */
PRIVATE token_list *seal_tokens(interpreter *mp, size_t mark);
PRIVATE void drop_tokens(interpreter *mp, token_list *dropped);
PRIVATE void drop_macro(interpreter *mp, macro *dropped);
/* These consume the references that they are given. */
PRIVATE void push_list(interpreter *mp, frame_kind kind, token_list *list, token_list *arguments);
PRIVATE void push_token(interpreter *mp, frame_kind kind, token single);
PRIVATE void push_source(interpreter *mp, source_kind kind, string *content);
PRIVATE void make_current(interpreter *mp, token current);
PRIVATE void pop_frame(interpreter *mp);
PRIVATE void pop_finished_lists(interpreter *mp);
/* The current token will be read again. */
PRIVATE void back_up(interpreter *mp);
PRIVATE void read_any_token(interpreter *mp);
/* Reads a token that a program may give a meaning to. */
PRIVATE symbol *read_symbol(interpreter *mp);
/* The innermost file or chunk, or NULL. */
PRIVATE source *current_file(const interpreter *mp);
PRIVATE int current_line(const interpreter *mp);

/* ---- lexer.c ---- */

PRIVATE character_class class_of(char c);
/* Moves to the next line. False at the end of the text. */
PRIVATE bool next_line(source *text_source);
typedef enum {
    LEXED_TOKEN,
    LEXED_INSERTION,
    LEXED_END
} lexed;
/* Reads the next token of the source on top of the stack, unless TeX text there pushes another source. */
PRIVATE lexed lex(interpreter *mp, token *found);
/* Reads the name after `input`. NULL if it does not come from a source. */
PRIVATE string *lex_file_name(interpreter *mp);

/* ---- expansion.c, loops.c, definitions.c, calls.c ---- */

/* Expands until the current token is one that does not expand. */
PRIVATE void expand_fully(interpreter *mp);
/* Scans the expression after the current token, which must be a known boolean. */
PRIVATE bool scan_condition(interpreter *mp);
PRIVATE void begin_loop(interpreter *mp);
PRIVATE void repeat_loop(interpreter *mp);
PRIVATE void exit_loop_if(interpreter *mp);
PRIVATE void drop_loops(interpreter *mp);

typedef struct parameter {
    const symbol *name;
    token stand_in;
} parameter;

/* Adds tokens to the pending ones up to the `enddef` or `endfor` that balances, and replaces parameters. The
 * first `specials` of #@, @ and @# count as parameters too. */
PRIVATE void absorb_body(interpreter *mp, command opener, const parameter *parameters, size_t count,
                         int specials);
PRIVATE void define_macro(interpreter *mp);
/* Scans the arguments and starts to read the body. The pending tokens from `mark` on are the first ones. */
PRIVATE void call_macro(interpreter *mp, macro *called, const symbol *name, size_t mark);

#endif
