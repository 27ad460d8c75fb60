#include "core/node/attributes.h"

#include "core/node/node.h"
#include "core/state/parameters.h"

enum {
    RECENTLY_EXPOSED = 256
};

attribute_cache_state attribute_cache;

static attribute_pair *pairs_of(node_ref list)
{
    return image_at(as_attribute_list(list)->pairs);
}

static uint32_t pair_count(node_ref list)
{
    return list ? as_attribute_list(list)->count : 0;
}

/* With no reference yet, and room for `capacity` pairs. */
static node_ref new_attribute_list(uint32_t capacity)
{
    const node_ref list = new_node_with(NODE_ATTRIBUTE_LIST, 0, NO_NODE);
    as_attribute_list(list)->pairs = image_allocate(capacity * sizeof(attribute_pair));
    return list;
}

static void add_pair(node_ref list, int32_t number, int32_t value)
{
    pairs_of(list)[as_attribute_list(list)->count++] = (attribute_pair){number, value};
}

static bool is_link_of(node_ref link, node_ref list)
{
    return type_of(link) == NODE_ATTRIBUTE && as_attribute(link)->owner == list;
}

void free_attribute_list(node_ref list)
{
    for (node_ref link = next_of(list); is_link_of(link, list);) {
        const node_ref next = next_of(link);
        return_node_record(link);
        link = next;
    }
    if (as_attribute_list(list)->pairs)
        image_free(as_attribute_list(list)->pairs);
    return_node_record(list);
}

/* Most changes are undone at the end of a group before any node is made, so the old list often serves. */
static bool registers_match(node_ref list, uint32_t count)
{
    if (pair_count(list) != count)
        return false;
    for (uint32_t i = 0; i < count; i++)
        if (attribute_register(pairs_of(list)[i].number & MAX_REGISTER) != pairs_of(list)[i].value)
            return false;
    return true;
}

node_ref refresh_current_attributes(void)
{
    const int32_t highest = highest_attribute();
    uint32_t count = 0;
    for (int32_t number = 0; number <= highest; number++)
        count += attribute_register(number) != UNSET_ATTRIBUTE;
    attribute_cache.is_current = true;
    if (registers_match(attribute_cache.list, count))
        return attribute_cache.list;

    const node_ref list = count ? new_attribute_list(count) : NO_NODE;
    for (int32_t number = 0; count && number <= highest; number++)
        if (attribute_register(number) != UNSET_ATTRIBUTE)
            add_pair(list, number, attribute_register(number));
    drop_attributes(attribute_cache.list);
    attribute_cache.list = keep_attributes(list);
    return list;
}

static node_ref list_with_change(node_ref old, int32_t number, int32_t value)
{
    const uint32_t count = pair_count(old);
    if (count == 1 && value == UNSET_ATTRIBUTE)
        return NO_NODE;
    const node_ref list = new_attribute_list(count + 1);
    uint32_t place = 0;
    for (; place < count && pairs_of(old)[place].number < number; place++)
        add_pair(list, pairs_of(old)[place].number, pairs_of(old)[place].value);
    if (value != UNSET_ATTRIBUTE)
        add_pair(list, number, value);
    for (; place < count; place++)
        if (pairs_of(old)[place].number != number)
            add_pair(list, pairs_of(old)[place].number, pairs_of(old)[place].value);
    return list;
}

/* Lua code tends to make one change to a run of nodes that share a list. They then share the result. Both
 * lists are held, so that their handles cannot come to mean other lists. */
static struct {
    node_ref before, after;
    attribute_pair change;
} last_change = {.change = {0, UNSET_ATTRIBUTE}};

static void remember_change(node_ref before, node_ref after, attribute_pair change)
{
    keep_attributes(before);
    keep_attributes(after);
    drop_attributes(last_change.before);
    drop_attributes(last_change.after);
    last_change.before = before;
    last_change.after = after;
    last_change.change = change;
}

static void forget_last_change(void)
{
    remember_change(NO_NODE, NO_NODE, (attribute_pair){0, UNSET_ATTRIBUTE});
}

void set_node_attribute(node_ref node, int32_t number, int32_t value)
{
    const node_ref old = attributes_of(node);
    if (attribute_in_list(old, number) == value)
        return;
    if (old != last_change.before || number != last_change.change.number || value != last_change.change.value)
        remember_change(old, list_with_change(old, number, value), (attribute_pair){number, value});
    set_attributes(node, last_change.after);
}

/* Lua code holds no reference, yet often uses a list just after its last node has let go of it. */
static void keep_for_a_while(node_ref list)
{
    static node_ref kept[RECENTLY_EXPOSED];
    static unsigned turn;
    node_ref *place = &kept[turn++ % RECENTLY_EXPOSED];
    const node_ref oldest = *place;
    *place = keep_attributes(list);
    drop_attributes(oldest);
}

void expose_attribute_list(node_ref list)
{
    if (!list || next_of(list))
        return;
    keep_for_a_while(list);
    node_ref last = list;
    for (uint32_t i = 0; i < pair_count(list); i++) {
        const node_ref link = new_node_with(NODE_ATTRIBUTE, 0, NO_NODE);
        *as_attribute(link) = (attribute_fields){pairs_of(list)[i].number, pairs_of(list)[i].value, list};
        set_next(last, link);
        last = link;
    }
}

static void insert_pair(node_ref list, attribute_pair pair)
{
    attribute_pair *pairs = pairs_of(list);
    uint32_t place = as_attribute_list(list)->count++;
    for (; place > 0 && pairs[place - 1].number > pair.number; place--)
        pairs[place] = pairs[place - 1];
    pairs[place] = pair;
}

void reread_attribute_list(node_ref list)
{
    if (type_of(list) != NODE_ATTRIBUTE_LIST)
        return;
    attribute_list_fields *fields = as_attribute_list(list);
    fields->pairs = image_resize(fields->pairs, list_length(list) * sizeof(attribute_pair));
    fields->count = 0;
    for (node_ref link = next_of(list); type_of(link) == NODE_ATTRIBUTE; link = next_of(link)) {
        attribute_fields *attribute = as_attribute(link);
        attribute->owner = list;
        if (attribute->value != UNSET_ATTRIBUTE)
            insert_pair(list, (attribute_pair){attribute->number, attribute->value});
    }
    if (list == last_change.before || list == last_change.after)
        forget_last_change();
}
