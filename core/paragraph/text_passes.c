#include "core/paragraph/text_passes.h"

#include "core/node/node.h"
#include "core/registry/callbacks.h"

void run_hyphenation(node_ref head, node_ref tail)
{
    if (!next_of(head))
        return;
    if (callbacks.hyphenate) {
        callbacks.hyphenate(head, tail);
        repair_list(head);
    } else if (!CALLBACK_DISABLED(hyphenate)) {
        hyphenate_list(head, NO_NODE);
    }
}

static node_ref run_callback_pass(pass_callback *pass, node_ref head)
{
    pass(head, last_node_of(head));
    return repair_list(head);
}

node_ref run_ligaturing_and_kerning(node_ref head, node_ref tail)
{
    if (!next_of(head))
        return head;
    if (callbacks.ligaturing)
        run_callback_pass(callbacks.ligaturing, head);
    else if (!CALLBACK_DISABLED(ligaturing))
        ligature_list(head, NO_NODE);
    if (callbacks.kerning)
        tail = run_callback_pass(callbacks.kerning, head);
    else
        tail = CALLBACK_DISABLED(kerning) ? last_node_of(head) : kern_list(head, NO_NODE);
    return tail;
}
