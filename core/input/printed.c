/* What Lua prints: a queue of lines, tokens and nodes that becomes a source on the input stack. */
#include <stdlib.h>

#include "core/input/sources.h"
#include "core/input/stack.h"
#include "core/input/text_source.h"
#include "core/report/error.h"
#include "core/state/codes.h"

typedef struct {
    size_t end;    /* of its text in the queue's */
    token printed; /* 0 for text */
    int32_t catcodes;
    bool partial;
} printed_item;

struct printed_queue {
    text_buffer text;
    printed_item *items;
    size_t count, capacity, next;
};

static struct {
    printed_queue *filling; /* NULL while nothing waits */
    printed_queue *spare;   /* kept for its buffers */
    size_t items_ever;
    /* A handle does not fit in a token, so a node token holds an index into this. */
    node_ref *nodes;
    size_t node_count, node_capacity, nodes_waiting;
} printing;

static printed_queue *queue_being_filled(void)
{
    if (!printing.filling) {
        printing.filling = printing.spare ? printing.spare : allocate_zeroed(1, sizeof(printed_queue));
        printing.spare = NULL;
    }
    return printing.filling;
}

static void add_item(printed_item item)
{
    printed_queue *queue = queue_being_filled();
    if (queue->count == queue->capacity) {
        queue->capacity = 2 * queue->capacity + 8;
        queue->items = reallocate(queue->items, queue->capacity * sizeof item);
    }
    item.end = queue->text.length;
    queue->items[queue->count++] = item;
    printing.items_ever++;
}

void queue_printed_text(const char *text, size_t length, int32_t catcodes, bool partial)
{
    text_buffer_add(&queue_being_filled()->text, text, length);
    if (catcodes >= 0 && !catcode_table_exists(catcodes))
        catcodes = CATCODES_CURRENT;
    add_item((printed_item){.catcodes = catcodes, .partial = partial});
}

void queue_printed_token(token printed)
{
    if (printed)
        add_item((printed_item){.printed = printed});
}

token token_for_node(node_ref printed)
{
    if (printing.node_count > TOKEN_CHARACTER_MASK)
        capacity_exceeded("printed nodes", TOKEN_CHARACTER_MASK);
    if (printing.node_count == printing.node_capacity) {
        printing.node_capacity = 2 * printing.node_capacity + 8;
        printing.nodes = reallocate(printing.nodes, printing.node_capacity * sizeof printed);
    }
    printing.nodes[printing.node_count] = printed;
    printing.nodes_waiting++;
    return CHARACTER_TOKEN(CMD_NODE, printing.node_count++);
}

node_ref peek_printed_node(command read)
{
    return (size_t)read.modifier < printing.node_count ? printing.nodes[read.modifier] : NO_NODE;
}

node_ref take_printed_node(command read)
{
    const node_ref taken = peek_printed_node(read);
    if (!taken)
        return NO_NODE;
    printing.nodes[read.modifier] = NO_NODE;
    if (--printing.nodes_waiting == 0)
        printing.node_count = 0;
    return taken;
}

size_t printed_queue_mark(void)
{
    return printing.items_ever;
}

void start_waiting_printed_input(void)
{
    if (!printing.filling)
        return;
    push_source(SOURCE_PRINTED)->printed = printing.filling;
    printing.filling = NULL;
    input.line = 0;
}

void start_printed_input(size_t mark)
{
    if (printing.items_ever != mark)
        start_waiting_printed_input();
}

line_result next_printed_line(text_source *source)
{
    printed_queue *queue = source->printed;
    if (queue->next == queue->count)
        return NO_MORE_LINES;
    const size_t start = queue->next ? queue->items[queue->next - 1].end : 0;
    const printed_item *item = &queue->items[queue->next++];
    if (item->printed) {
        push_one_token(LEVEL_BACKED_UP, item->printed);
        return LINE_REPLACED_BY_TOKEN;
    }
    source->line.length = 0;
    text_buffer_add(&source->line, text_buffer_string(&queue->text) + start, item->end - start);
    source->catcodes = item->catcodes;
    source->position = 0;
    if (!item->partial) {
        trim_line(source);
        begin_line(source, queue->next < queue->count && item->catcodes != CATCODES_STRING);
    }
    return LINE_READY;
}

void free_printed_queue(printed_queue *queue)
{
    if (!printing.spare) {
        queue->text.length = queue->count = queue->next = 0;
        printing.spare = queue;
        return;
    }
    text_buffer_free(&queue->text);
    free(queue->items);
    free(queue);
}
