/* for, forsuffixes and forever. A loop's body is a token list whose last token asks for the next round. */
#include "interpreter.h"

typedef struct loop {
    struct loop *outer;
    token_list *body;
    enum {
        OVER_NOTHING,
        OVER_LIST,
        OVER_RANGE,
        OVER_PICTURE
    } over;
    token_list *values;
    picture *picture;
    size_t position; /* in the list or the picture */
    number next, step, last;
    bool has_overflowed;
} loop;

static number known_bound(interpreter *mp, value bound, const char *what)
{
    if (bound.type == TYPE_NUMBER)
        return bound.number;
    reject(mp, bound, "The bounds and the step of a loop must be known numbers.",
           "Improper %s has been replaced by 0", what);
    return 0;
}

static void scan_range(interpreter *mp, loop *made, value first)
{
    made->over = OVER_RANGE;
    made->next = known_bound(mp, first, "initial value");
    made->step = known_bound(mp, next_expression(mp), "step size");
    require(mp, COMMAND_UNTIL, "until");
    made->last = known_bound(mp, next_expression(mp), "final value");
}

static void scan_loop_values(interpreter *mp, loop *made, bool are_suffixes)
{
    const size_t mark = mp->pending.count;
    do {
        advance(mp);
        if (are_suffixes) {
            add_pending(mp, list_token(scan_suffix(mp)));
        } else if (mp->command != COMMAND_COLON && mp->command != COMMAND_COMMA) {
            const value item = scan_expression(mp, COMMAND_NONE);
            if (mp->command == COMMAND_STEP && mp->pending.count == mark) {
                scan_range(mp, made, item);
                return;
            }
            add_pending(mp, capsule_token(mp, item));
        }
    } while (mp->command == COMMAND_COMMA);
    made->over = OVER_LIST;
    made->values = seal_tokens(mp, mark);
}

static void scan_loop_picture(interpreter *mp, loop *made)
{
    const value whole = next_expression(mp);
    if (whole.type != TYPE_PICTURE)
        reject(mp, whole, "`within' takes a known picture.",
               "Improper iteration spec has been replaced by nullpicture");
    made->over = OVER_PICTURE;
    made->picture = whole.type == TYPE_PICTURE ? whole.picture : new_picture(&mp->memory);
    made->position = first_component(made->picture);
}

static parameter scan_loop_header(interpreter *mp, loop *made, bool are_suffixes)
{
    const parameter counter = {read_symbol(mp), {.kind = are_suffixes ? TOKEN_SUFFIX : TOKEN_EXPR}};
    advance(mp);
    if (mp->command == COMMAND_WITHIN) {
        scan_loop_picture(mp, made);
        return counter;
    }
    if (mp->command != COMMAND_ASSIGN)
        require(mp, COMMAND_EQUALS, "=");
    scan_loop_values(mp, made, are_suffixes);
    return counter;
}

static void end_loop(interpreter *mp)
{
    loop *ended = mp->loop;
    mp->loop = ended->outer;
    drop_tokens(mp, ended->body);
    drop_tokens(mp, ended->values);
    if (ended->picture)
        drop_picture(&mp->memory, ended->picture);
    DELETE(&mp->memory, ended);
}

void drop_loops(interpreter *mp)
{
    while (mp->loop)
        end_loop(mp);
}

static bool next_in_range(loop *range, token *item)
{
    const number now = range->next;
    if (range->has_overflowed || (range->step > 0 && !(now <= range->last)) ||
        (range->step < 0 && !(now >= range->last)))
        return false;
    range->next = now + range->step;
    range->has_overflowed = range->step > 0 ? range->next < now : range->next > now;
    *item = (token){.kind = TOKEN_KNOWN, .number = now};
    return true;
}

static bool next_in_picture(interpreter *mp, loop *within, token *item)
{
    const picture *whole = within->picture;
    const size_t first = within->position;
    if (first == whole->objects.count || closes_group(&whole->objects.items[first]))
        return false;
    within->position = component_end(whole, first);
    picture *component = new_picture(&mp->memory);
    append_objects(&mp->memory, component, whole, first, within->position);
    *item = capsule_token(mp, picture_value(component));
    return true;
}

static bool next_item(interpreter *mp, loop *running, token *item)
{
    if (running->over == OVER_RANGE)
        return next_in_range(running, item);
    if (running->over == OVER_PICTURE)
        return next_in_picture(mp, running, item);
    if (running->position == running->values->count)
        return false;
    /* The list is the loop's own, and hands each value over. */
    token *stored = &running->values->items[running->position++];
    *item = *stored;
    *stored = number_token(0);
    return true;
}

static void start_round(interpreter *mp)
{
    loop *running = mp->loop;
    token_list *arguments = NULL;
    if (running->over != OVER_NOTHING) {
        token item;
        if (!next_item(mp, running, &item)) {
            end_loop(mp);
            return;
        }
        add_pending(mp, item);
        arguments = seal_tokens(mp, mp->pending.count - 1);
        if (internal_number(mp, TRACING_COMMANDS) > UNITY)
            trace(mp, "{loop value=%a}", &item);
    }
    running->body->references++;
    push_list(mp, FRAME_LOOP, running->body, arguments);
}

void begin_loop(interpreter *mp)
{
    const int code = mp->code;
    symbol *keyword = mp->token.symbol;
    if (code == LOOP_END) {
        complain(mp, "No loop is waiting for this, so it is ignored.", "Extra `endfor'");
        return;
    }
    loop made = {0};
    parameter counter = {0};
    if (code == LOOP_FOREVER)
        advance(mp);
    else
        counter = scan_loop_header(mp, &made, code == LOOP_SUFFIXES);
    require(mp, COMMAND_COLON, ":");
    const size_t mark = mp->pending.count;
    mp->reading = (reading){READING_LOOP, keyword, mark, 0};
    absorb_body(mp, COMMAND_FOR, &counter, code != LOOP_FOREVER, 0);
    add_pending(mp, symbol_token(mp->symbols.frozen[FROZEN_REPEAT]));
    made.body = seal_tokens(mp, mark);
    made.outer = mp->loop;
    mp->loop = NEW(&mp->memory, loop);
    *mp->loop = made;
    start_round(mp);
}

void repeat_loop(interpreter *mp)
{
    pop_finished_lists(mp);
    if (mp->loop)
        start_round(mp);
    else
        complain(mp, "The loop that this would repeat has been left.", "Lost loop");
}

static void leave_loop(interpreter *mp)
{
    const frame *own = mp->frame;
    while (own->below && own->kind != FRAME_LOOP)
        own = own->below;
    if (!own->below || own->list != mp->loop->body)
        stop_fatally(mp, "*** (loop confusion)", "Emergency stop");
    for (const frame *outside = own->below; mp->frame != outside;)
        pop_frame(mp);
    end_loop(mp);
}

void exit_loop_if(interpreter *mp)
{
    if (!scan_condition(mp)) {
        require(mp, COMMAND_SEMICOLON, ";");
    } else if (mp->loop) {
        leave_loop(mp);
    } else {
        if (mp->command != COMMAND_SEMICOLON)
            back_up(mp);
        complain(mp, "`exitif' is ignored outside a loop.", "No loop is in progress");
    }
}
