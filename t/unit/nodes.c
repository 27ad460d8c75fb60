/* Properties of the node store, checked on random trees, lists and attribute changes. */
#include "core/input/token_list.h"
#include "core/node/descriptor.h"
#include "core/node/pack.h"
#include "core/registry/host.h"
#include "core/state/parameters.h"
#include "t/support/tap.h"

#include <quoin/node.h>

enum {
    ROUNDS = 300,
    MODEL_SIZE = 12
};

static node_ref random_list(int depth);

static void fill_field(node_ref node, const field_descriptor *field, int depth)
{
    void *address = field_address(node, field->offset);
    if (field->kind == KIND_INTEGER || field->kind == KIND_SCALED)
        set_integer_field(node, field, random_between(0, 1000));
    else if (field->kind == KIND_NODES && !*(node_ref *)address)
        *(node_ref *)address = random_list(depth - 1);
    else if (field->kind == KIND_TOKENS)
        replace_value(address, tokens_value(new_token_list_from_text("tokens", 6)));
    else if (field_holds_value(field))
        replace_value(address, string_value("text", (size_t)random_between(0, 4)));
}

static node_ref random_node(int depth)
{
    const node_type type = random_between(0, 3) ? random_between(0, NODE_GLYPH) : NODE_WHATSIT;
    const node_ref node = new_node(type, type == NODE_WHATSIT ? random_between(0, WHATSIT_COUNT) : 0);
    for (const field_descriptor *field = descriptor_of(node)->fields; field->name; field++)
        fill_field(node, field, depth);
    return node;
}

static node_ref random_list(int depth)
{
    node_list list = {0};
    for (int count = depth > 0 ? random_between(0, 4) : 0; count > 0; count--)
        node_list_add(&list, random_node(depth));
    return list.first;
}

static bool is_copy(node_ref copy, node_ref original);

static bool field_is_copy(node_ref copy, node_ref original, const field_descriptor *field)
{
    const void *a = field_address(copy, field->offset), *b = field_address(original, field->offset);
    if (field->kind <= KIND_LAST_INTEGER)
        return get_integer_field(copy, field) == get_integer_field(original, field);
    if (field->kind == KIND_NODES)
        return is_copy(*(const node_ref *)a, *(const node_ref *)b);
    if (!field_holds_value(field))
        return true;
    const node_value *first = a, *second = b;
    return value_tokens(*first) == value_tokens(*second) &&
           strcmp(value_string(*first), value_string(*second)) == 0;
}

/* Equal, sharing no node, and linked both ways. */
static bool is_copy(node_ref copy, node_ref original)
{
    for (node_ref before = NO_NODE; copy && original; copy = next_of(copy), original = next_of(original)) {
        if (copy == original || prev_of(copy) != before || type_of(copy) != type_of(original))
            return false;
        for (const field_descriptor *field = descriptor_of(copy)->fields; field->name; field++)
            if (!field_is_copy(copy, original, field))
                return false;
        before = copy;
    }
    return !copy && !original;
}

static void test_copy_and_free(void)
{
    const uint32_t before = node_store.in_use;
    bool all_equal = true;
    for (int round = 0; round < ROUNDS; round++) {
        const node_ref original = random_list(4), first = copy_list(original);
        all_equal &= is_copy(first, original);
        free_list(original);
        const node_ref second = copy_list(first);
        all_equal &= is_copy(second, first);
        free_list(first);
        free_list(second);
    }
    check(all_equal, "a copy equals its original and outlives it");
    check_number(node_store.in_use, before, "freeing returns every node");
}

static void test_splicing(void)
{
    node_ref model[ROUNDS + 1] = {new_list_head()};
    size_t length = 1;
    bool agrees = true;
    for (int round = 0; round < ROUNDS; round++) {
        const size_t place = (size_t)random_between(0, (int32_t)length - 1);
        if (place > 0 && random_between(0, 2) == 0) {
            unlink_node(model[place]);
            free_node(model[place]);
            memmove(model + place, model + place + 1, (--length - place) * sizeof *model);
        } else {
            memmove(model + place + 1, model + place, (length++ - place) * sizeof *model);
            insert_node_after(model[place], model[place + 1] = new_kern(1, KERN_USER));
        }
        for (size_t i = 1; i < length; i++)
            agrees &= next_of(model[i - 1]) == model[i] && prev_of(model[i]) == model[i - 1];
        agrees &= list_length(model[0]) == length && last_node_of(model[0]) == model[length - 1];
    }
    check(agrees, "a list follows an array through insertions and removals");
    const node_ref box = hpack_natural(model[0]);
    check_number(as_box(box)->width, (int64_t)length - 1, "its box is as wide as its kerns");
    free_node(box);
}

static void test_attributes(void)
{
    node_ref nodes[MODEL_SIZE];
    int32_t model[MODEL_SIZE][MODEL_SIZE];
    for (int i = 0; i < MODEL_SIZE; i++) {
        nodes[i] = new_penalty(0, PENALTY_USER);
        for (int number = 0; number < MODEL_SIZE; number++)
            model[i][number] = UNSET_ATTRIBUTE;
    }
    bool agrees = true;
    for (int round = 0; round < 20 * ROUNDS; round++) {
        const int i = random_between(0, MODEL_SIZE - 1), other = random_between(0, MODEL_SIZE - 1);
        if (random_between(0, 3) == 0) {
            copy_attributes(nodes[i], nodes[other]);
            memmove(model[i], model[other], sizeof model[i]);
        } else {
            model[i][other] = random_between(0, 1) ? random_between(-1, 1) : UNSET_ATTRIBUTE;
            set_node_attribute(nodes[i], other, model[i][other]);
        }
        for (int k = 0; k < MODEL_SIZE * MODEL_SIZE; k++)
            agrees &= node_attribute(nodes[k / MODEL_SIZE], k % MODEL_SIZE) ==
                      model[k / MODEL_SIZE][k % MODEL_SIZE];
    }
    check(agrees, "a change to one node's attributes leaves those that shared its list alone");

    assign_word(SLOT_ATTRIBUTES + 5, 50, true);
    const node_ref first = new_kern(0, KERN_USER), second = new_kern(0, KERN_USER);
    check(node_attribute(first, 5) == 50 && attributes_of(first) == attributes_of(second),
          "new nodes share the current list");
    assign_word(SLOT_ATTRIBUTES + 5, UNSET_ATTRIBUTE, true);
    check(!current_attributes() && node_attribute(first, 5) == 50, "and keep it when the register changes");
}

static void test_plugin_view(void)
{
    const quoin_nodes_api *api = &host_nodes_api;
    const quoin_field data = api->find_field("data"), mode = api->find_field("mode");
    const quoin_node literal = api->make(QUOIN_NODE_WHATSIT, QUOIN_WHATSIT_PDF_LITERAL);
    check(api->set_text(literal, data, "0 g", 3) && api->set_integer(literal, mode, 2),
          "a plugin sets fields");
    check_text(api->get_text(literal, data, NULL), "0 g", "and reads them");
    check(!api->set_integer(literal, api->find_field("kern"), 1) && !api->set_integer(literal, 9999, 1),
          "a field that the node lacks is refused");
    api->drop(literal);
    check(api->type(literal) == -1 && !api->get_text(literal, data, NULL) && !api->next(UINT32_MAX),
          "so is a handle that is not in use");
}

int main(void)
{
    start_test_engine();
    test_copy_and_free();
    test_splicing();
    test_attributes();
    test_plugin_view();
    return done_testing();
}
