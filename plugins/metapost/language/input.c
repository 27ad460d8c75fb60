/* Token lists, and the stack of lists and texts being read. */
#include "interpreter.h"

enum {
    DEEPEST_INPUT = 100000
};

static size_t list_size(size_t count)
{
    return sizeof(token_list) + count * sizeof(token);
}

void release_reference(interpreter *mp, token released)
{
    if (released.kind == TOKEN_STRING) {
        drop_string(&mp->memory, released.string);
    } else if (released.kind == TOKEN_LIST) {
        drop_tokens(mp, released.list);
    } else if (--released.capsule->references == 0) {
        release_value(mp, released.capsule->value);
        DELETE(&mp->memory, released.capsule);
    }
}

token capsule_token(interpreter *mp, value held)
{
    if (held.type == TYPE_NUMBER)
        return (token){.kind = TOKEN_KNOWN, .number = held.number};
    capsule *made = NEW(&mp->memory, capsule);
    *made = (capsule){1, held};
    return (token){.kind = TOKEN_CAPSULE, .capsule = made};
}

token_list *seal_tokens(interpreter *mp, size_t mark)
{
    const size_t count = mp->pending.count - mark;
    token_list *list = heap_take(&mp->memory, list_size(count));
    list->references = 1;
    list->count = count;
    for (size_t i = 0; i < count; i++)
        list->items[i] = mp->pending.items[mark + i];
    mp->pending.count = mark;
    return list;
}

void drop_tokens(interpreter *mp, token_list *dropped)
{
    if (!dropped || --dropped->references > 0)
        return;
    for (size_t i = dropped->count; i-- > 0;)
        release_token(mp, dropped->items[i]);
    heap_give(&mp->memory, dropped, list_size(dropped->count));
}

void drop_macro(interpreter *mp, macro *dropped)
{
    if (--dropped->references > 0)
        return;
    drop_tokens(mp, dropped->delimited);
    drop_tokens(mp, dropped->body);
    DELETE(&mp->memory, dropped);
}

/* ---- Frames ---- */

static void add_frame(interpreter *mp)
{
    if (mp->depth >= DEEPEST_INPUT)
        exceed_capacity(mp, "input stack size", DEEPEST_INPUT);
    frame *made = NEW(&mp->memory, frame);
    *made = (frame){.below = mp->frame};
    mp->frame->above = made;
}

static inline frame *push_frame(interpreter *mp, frame_kind kind, token_list *list, token_list *arguments)
{
    if (!mp->frame->above)
        add_frame(mp);
    frame *top = mp->frame = mp->frame->above;
    mp->depth++;
    top->kind = kind;
    top->list = list;
    top->arguments = arguments;
    return top;
}

void push_list(interpreter *mp, frame_kind kind, token_list *list, token_list *arguments)
{
    frame *top = push_frame(mp, kind, list, arguments);
    top->at = list->items;
    top->end = list->items + list->count;
}

void push_token(interpreter *mp, frame_kind kind, token single)
{
    pop_finished_lists(mp);
    frame *top = push_frame(mp, kind, NULL, NULL);
    top->single = single;
    top->at = &top->single;
    top->end = top->at + 1;
}

void push_source(interpreter *mp, source_kind kind, string *content)
{
    pop_finished_lists(mp);
    frame *top = push_frame(mp, FRAME_SOURCE, NULL, NULL);
    const char *start = content->bytes, *end = kind == SOURCE_STRING ? start + content->length : start;
    top->at = top->end = NULL;
    top->source = (source){kind, content, start, start, end, end, 0};
    mp->open_inputs += kind == SOURCE_FILE;
    if (mp->open_inputs > mp->most_inputs)
        mp->most_inputs = mp->open_inputs;
}

void pop_frame(interpreter *mp)
{
    const frame *top = mp->frame;
    mp->frame = top->below;
    mp->depth--;
    if (top->list) {
        /* Releasing can report an error, which uses the frame again. */
        token_list *arguments = top->arguments;
        drop_tokens(mp, top->list);
        drop_tokens(mp, arguments);
    } else if (top->kind == FRAME_SOURCE) {
        mp->open_inputs -= top->source.kind == SOURCE_FILE;
        drop_string(&mp->memory, top->source.text);
    } else {
        release_token(mp, top->single);
    }
}

void pop_finished_lists(interpreter *mp)
{
    while (mp->frame->at == mp->frame->end && mp->frame->kind != FRAME_SOURCE)
        pop_frame(mp);
}

void back_up(interpreter *mp)
{
    push_token(mp, FRAME_BACKED_UP, keep_token(mp->token));
}

source *current_file(const interpreter *mp)
{
    for (frame *each = mp->frame; each->below; each = each->below)
        if (each->kind == FRAME_SOURCE && each->source.kind != SOURCE_STRING)
            return &each->source;
    return NULL;
}

int current_line(const interpreter *mp)
{
    const source *file = current_file(mp);
    return file && file->kind == SOURCE_FILE ? file->line_number : 0;
}

/* ---- Reading ---- */

void make_current(interpreter *mp, token current)
{
    const token old = mp->token;
    mp->token = current;
    if (current.kind == TOKEN_SYMBOL) {
        mp->command = current.symbol->meaning.command;
        mp->code = current.symbol->meaning.code;
    } else {
        mp->command = current.kind == TOKEN_NUMBER   ? COMMAND_NUMBER
                      : current.kind == TOKEN_STRING ? COMMAND_STRING
                                                     : COMMAND_CAPSULE;
    }
    release_token(mp, old);
}

static void insert_frozen(interpreter *mp, frozen_symbol which)
{
    push_token(mp, FRAME_INSERTED, symbol_token(mp->symbols.frozen[which]));
}

static void show_runaway(interpreter *mp, const char *what)
{
    const size_t count = mp->pending.count - mp->reading.mark;
    say_line(mp, "Runaway %s?\n", what);
    if (count > 0)
        say_tokens(mp, mp->pending.items + mp->reading.mark, count, 0, 20);
}

/* Inserts the token that would have ended what is being read. */
static void stop_runaway(interpreter *mp, const char *cause)
{
    static const char help[] = "The token that should have ended it has been inserted.";
    symbol *subject = mp->reading.subject;
    switch (mp->reading.kind) {
    case READING_SKIPPED:
        insert_frozen(mp, FROZEN_FI);
        complain(mp, help, "Incomplete if; all text was ignored after line %d", mp->reading.line);
        break;
    case READING_FLUSHED:
        insert_frozen(mp, FROZEN_SEMICOLON);
        complain(mp, help, "%s while scanning to the end of the statement", cause);
        break;
    case READING_ARGUMENT:
        show_runaway(mp, "text");
        mp->symbols.frozen[FROZEN_RIGHT_DELIMITER]->meaning.partner = subject;
        insert_frozen(mp, subject ? FROZEN_RIGHT_DELIMITER : FROZEN_ENDGROUP);
        complain(mp, help, "%s while scanning a text argument", cause);
        break;
    case READING_DEFINITION:
        show_runaway(mp, "definition");
        insert_frozen(mp, FROZEN_ENDDEF);
        complain(mp, help, "%s while scanning the definition of %y", cause, subject);
        break;
    default:
        show_runaway(mp, "loop");
        insert_frozen(mp, FROZEN_ENDFOR);
        complain(mp, help, "%s while scanning the text of a %y loop", cause, subject);
    }
}

static void end_source(interpreter *mp)
{
    const source_kind kind = mp->frame->source.kind;
    if (kind == SOURCE_CHUNK)
        longjmp(mp->escape, 1);
    pop_frame(mp);
    if (kind != SOURCE_FILE)
        return;
    say(mp, ")");
    if (mp->reading.kind != READING_NORMALLY)
        stop_runaway(mp, "File ended");
}

/* False if it only changed the stack. */
static inline bool take_token(interpreter *mp, token *taken)
{
    frame *top = mp->frame;
    if (top->at == top->end) {
        if (top->kind != FRAME_SOURCE) {
            pop_frame(mp);
            return false;
        }
        const lexed outcome = lex(mp, taken);
        if (outcome == LEXED_END)
            end_source(mp);
        return outcome == LEXED_TOKEN;
    }
    const token *next = top->at++;
    if (next->kind >= TOKEN_EXPR && next->kind <= TOKEN_TEXT)
        next = &top->arguments->items[next->argument];
    if (next->kind != TOKEN_LIST) {
        *taken = keep_token(*next);
        return true;
    }
    if (next->list->count > 0)
        push_list(mp, FRAME_ARGUMENT, keep_token(*next).list, NULL);
    return false;
}

void read_any_token(interpreter *mp)
{
    for (;;) {
        token taken;
        if (!take_token(mp, &taken))
            continue;
        make_current(mp, taken);
        if (taken.kind != TOKEN_SYMBOL || !taken.symbol->meaning.is_outer ||
            mp->reading.kind == READING_NORMALLY)
            return;
        back_up(mp);
        stop_runaway(mp, "Forbidden token found");
    }
}

symbol *read_symbol(interpreter *mp)
{
    for (;;) {
        read_token(mp);
        if (mp->token.kind == TOKEN_SYMBOL &&
            (!mp->token.symbol->is_frozen || mp->token.symbol == mp->symbols.frozen[FROZEN_INACCESSIBLE]))
            return mp->token.symbol;
        insert_frozen(mp, FROZEN_INACCESSIBLE);
        complain(mp,
                 "Only a symbol can be given a meaning. One that nothing else uses\nhas been put in place of "
                 "this token.",
                 "Missing symbolic token inserted");
    }
}
