#include "core/page/marks.h"

#include <string.h>

#include "core/expand/scan.h"
#include "core/node/node.h"
#include "core/registry/primitives.h"

typedef struct {
    token_list tokens;
    bool is_set;
} mark;

typedef mark mark_class[MARK_KIND_COUNT];

static struct {
    mark_class *classes;
    int32_t count;
} marks;

static const mark no_mark;

static bool class_exists(int32_t class)
{
    return class >= 0 && class < marks.count;
}

token_list mark_tokens(mark_kind kind, int32_t class)
{
    return class_exists(class) ? marks.classes[class][kind].tokens : EMPTY_TOKEN_LIST;
}

bool mark_is_set(mark_kind kind, int32_t class)
{
    return class_exists(class) && marks.classes[class][kind].is_set;
}

int32_t mark_class_limit(void)
{
    return marks.count;
}

static void set_mark(mark *place, mark value)
{
    keep_token_list(value.tokens);
    drop_token_list(place->tokens);
    *place = value;
}

void clear_marks(int32_t class)
{
    for (size_t kind = 0; class_exists(class) && kind < MARK_KIND_COUNT; kind++)
        set_mark(&marks.classes[class][kind], no_mark);
}

static void note_mark(node_ref node, mark_kind first, mark_kind last)
{
    const int32_t class = as_mark(node)->class;
    if (class < 0 || class > MAX_REGISTER)
        return;
    if (class >= marks.count) {
        marks.classes = reallocate(marks.classes, (size_t)(class + 1) * sizeof(mark_class));
        memset(marks.classes + marks.count, 0, (size_t)(class + 1 - marks.count) * sizeof(mark_class));
        marks.count = class + 1;
    }
    const mark value = {as_mark(node)->tokens, true};
    if (!marks.classes[class][first].is_set)
        set_mark(&marks.classes[class][first], value);
    set_mark(&marks.classes[class][last], value);
}

void begin_page_marks(void)
{
    for (int32_t class = 0; class < marks.count; class ++) {
        mark *kinds = marks.classes[class];
        if (kinds[MARK_BOTTOM].is_set) {
            set_mark(&kinds[MARK_TOP], kinds[MARK_BOTTOM]);
            set_mark(&kinds[MARK_FIRST], no_mark);
        }
    }
}

void note_page_mark(node_ref node)
{
    note_mark(node, MARK_FIRST, MARK_BOTTOM);
}

void finish_page_marks(void)
{
    for (int32_t class = 0; class < marks.count; class ++) {
        mark *kinds = marks.classes[class];
        if (!kinds[MARK_FIRST].is_set)
            set_mark(&kinds[MARK_FIRST], kinds[MARK_TOP]);
    }
}

void begin_split_marks(void)
{
    for (int32_t class = 0; class < marks.count; class ++) {
        set_mark(&marks.classes[class][MARK_SPLIT_FIRST], no_mark);
        set_mark(&marks.classes[class][MARK_SPLIT_BOTTOM], no_mark);
    }
}

void note_split_mark(node_ref node)
{
    note_mark(node, MARK_SPLIT_FIRST, MARK_SPLIT_BOTTOM);
}

int32_t scan_mark_class(void)
{
    return scan_integer_up_to(MAX_REGISTER, "marks code");
}

/* The modifier is the kind, plus MARK_KIND_COUNT when a class follows. */
static void expand_mark(command read)
{
    const mark_kind kind = (mark_kind)(read.modifier % MARK_KIND_COUNT);
    const int32_t class = read.modifier >= MARK_KIND_COUNT ? scan_mark_class() : 0;
    if (mark_is_set(kind, class))
        push_token_list(keep_token_list(mark_tokens(kind, class)), LEVEL_MARK);
}

static const primitive mark_primitives[] = {
    {"topmark", SET_TEX, CMD_TOP_BOT_MARK, MARK_TOP, .run = expand_mark},
    {"firstmark", SET_TEX, CMD_TOP_BOT_MARK, MARK_FIRST, .run = expand_mark},
    {"botmark", SET_TEX, CMD_TOP_BOT_MARK, MARK_BOTTOM, .run = expand_mark},
    {"splitfirstmark", SET_TEX, CMD_TOP_BOT_MARK, MARK_SPLIT_FIRST, .run = expand_mark},
    {"splitbotmark", SET_TEX, CMD_TOP_BOT_MARK, MARK_SPLIT_BOTTOM, .run = expand_mark},
    {"topmarks", SET_ETEX, CMD_TOP_BOT_MARK, MARK_KIND_COUNT + MARK_TOP, .run = expand_mark},
    {"firstmarks", SET_ETEX, CMD_TOP_BOT_MARK, MARK_KIND_COUNT + MARK_FIRST, .run = expand_mark},
    {"botmarks", SET_ETEX, CMD_TOP_BOT_MARK, MARK_KIND_COUNT + MARK_BOTTOM, .run = expand_mark},
    {"splitfirstmarks", SET_ETEX, CMD_TOP_BOT_MARK, MARK_KIND_COUNT + MARK_SPLIT_FIRST, .run = expand_mark},
    {"splitbotmarks", SET_ETEX, CMD_TOP_BOT_MARK, MARK_KIND_COUNT + MARK_SPLIT_BOTTOM, .run = expand_mark},
};

void setup_marks(void)
{
    REGISTER_PRIMITIVES(mark_primitives);
}
