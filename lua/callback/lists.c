/* Adapters for the callbacks that are given nodes or return them. */
#include "core/expand/scan.h"
#include "core/math/parameters.h"
#include "core/report/error.h"
#include "lua/callback/call.h"
#include "lua/node/handles.h"

static node_ref repaired(node_ref head)
{
    if (head) {
        set_prev(head, NO_NODE);
        repair_list(head);
    }
    return head;
}

/* A list that Lua was given and did not replace. It may have freed the head all the same. */
static node_ref surviving_list(const callback_call *call, node_ref head)
{
    if (!head || node_is_live(head))
        return repaired(head);
    report_error("The callback freed the first node of its list and returned no other. The list is lost.",
                 "Callback '%s' has freed its list", callback_name(call->id));
    return NO_NODE;
}

/* The first result, which should be a list or nil. */
static node_ref returned_list(const callback_call *call)
{
    const node_ref list = to_live_node(call->L, call->first);
    if (!list && lua_toboolean(call->L, call->first))
        report_wrong_result(call, call->first, "a node that is in use");
    return repaired(list);
}

static node_ref run_for_list(const callback_call *call, const char *origin)
{
    run_callback(call, 1, origin);
    const node_ref list = returned_list(call);
    end_callback(call);
    return list;
}

/* A filter returns true to keep the list, false to discard it, or another list. */
static node_ref run_filter(const callback_call *call, node_ref head, const char *origin)
{
    lua_State *L = call->L;
    node_ref result = NO_NODE;
    if (!run_callback(call, 1, origin)) {
        result = surviving_list(call, head);
    } else if (lua_isboolean(L, -1)) {
        if (lua_toboolean(L, -1))
            result = surviving_list(call, head);
        else if (node_is_live(head))
            free_list(head);
    } else if (!lua_isnil(L, -1)) {
        result = returned_list(call);
        if (!result && node_is_live(head))
            result = repaired(head);
    }
    end_callback(call);
    return result;
}

static node_ref filter_paragraph(callback_id id, node_ref head, group_code group)
{
    const callback_call call = begin_callback(id);
    push_node_list(call.L, head);
    lua_pushstring(call.L, group_callback_name(group));
    return run_filter(&call, head, "node filter");
}

static node_ref pre_linebreak_filter(node_ref head, group_code group)
{
    return filter_paragraph(CALLBACK_pre_linebreak_filter, head, group);
}

static node_ref post_linebreak_filter(node_ref head, group_code group)
{
    return filter_paragraph(CALLBACK_post_linebreak_filter, head, group);
}

static node_ref filter_box_list(callback_id id, node_ref head, const pack_filter_request *request)
{
    const callback_call call = begin_callback(id);
    lua_State *L = call.L;
    push_node_list(L, head);
    lua_pushstring(L, group_callback_name(request->group));
    lua_pushinteger(L, request->size);
    lua_pushstring(L, request->exactly ? "exactly" : "additional");
    if (id != CALLBACK_hpack_filter)
        lua_pushinteger(L, request->max_depth);
    lua_pushstring(L, request->direction < 0 ? NULL : direction_name((text_direction)request->direction));
    push_node(L, request->attributes);
    return run_filter(&call, head, id == CALLBACK_hpack_filter ? "hpack filter" : "vpack filter");
}

static node_ref hpack_filter(node_ref head, const pack_filter_request *request)
{
    return filter_box_list(CALLBACK_hpack_filter, head, request);
}

static node_ref vpack_filter(node_ref head, const pack_filter_request *request)
{
    return filter_box_list(CALLBACK_vpack_filter, head, request);
}

static node_ref pre_output_filter(node_ref head, const pack_filter_request *request)
{
    return filter_box_list(CALLBACK_pre_output_filter, head, request);
}

static node_ref linebreak_filter(node_ref head, bool before_display)
{
    const callback_call call = begin_callback(CALLBACK_linebreak_filter);
    push_node_list(call.L, head);
    lua_pushboolean(call.L, before_display);
    run_callback(&call, 1, "linebreak");
    const node_ref lines = repaired(to_live_node(call.L, -1));
    end_callback(&call);
    return lines;
}

static vlist_addition append_to_vlist_filter(node_ref box, const char *location, scaled previous_depth,
                                             bool mirrored)
{
    const callback_call call = begin_callback(CALLBACK_append_to_vlist_filter);
    lua_State *L = call.L;
    push_node(L, box);
    lua_pushstring(L, location);
    lua_pushinteger(L, previous_depth);
    lua_pushboolean(L, mirrored);
    vlist_addition addition = {.handled = run_callback(&call, 2, "append to vlist") || !node_is_live(box)};
    addition.list = repaired(to_live_node(L, call.first));
    if (!addition.list && !lua_isnil(L, call.first))
        report_warning("append to vlist", "error: node or nil expected");
    addition.sets_previous_depth = lua_isnumber(L, call.first + 1);
    addition.previous_depth = script_to_rounded(L, call.first + 1);
    end_callback(&call);
    return addition;
}

static callback_call begin_quality_call(callback_id id, const pack_incident *incident)
{
    const callback_call call = begin_callback(id);
    lua_pushstring(call.L, incident->incident);
    lua_pushinteger(call.L, incident->detail);
    push_node(call.L, incident->box);
    lua_pushinteger(call.L, incident->first_line);
    lua_pushinteger(call.L, incident->last_line);
    return call;
}

static node_ref hpack_quality(const pack_incident *incident)
{
    const callback_call call = begin_quality_call(CALLBACK_hpack_quality, incident);
    run_callback(&call, 1, NULL);
    const node_ref mark = to_live_node(call.L, -1);
    end_callback(&call);
    return mark == incident->box ? NO_NODE : mark;
}

static node_ref vpack_quality(const pack_incident *incident)
{
    const callback_call call = begin_quality_call(CALLBACK_vpack_quality, incident);
    run_for_nothing(&call);
    return NO_NODE;
}

static void run_pass(callback_id id, node_ref head, node_ref tail)
{
    const callback_call call = begin_callback(id);
    push_node(call.L, head);
    push_node(call.L, tail);
    run_callback(&call, 0, id == CALLBACK_hyphenate ? "hyphenation" : "ligkern");
    if (!node_is_live(head))
        fatal_report("callback", "'%s' has freed the node that its list hangs from", callback_name(id));
    repair_list(head);
}

static void hyphenate(node_ref head, node_ref tail)
{
    run_pass(CALLBACK_hyphenate, head, tail);
}

static void ligaturing(node_ref head, node_ref tail)
{
    run_pass(CALLBACK_ligaturing, head, tail);
}

static void kerning(node_ref head, node_ref tail)
{
    run_pass(CALLBACK_kerning, head, tail);
}

static node_ref mlist_to_hlist(node_ref head, int32_t style, bool penalties)
{
    const callback_call call = begin_callback(CALLBACK_mlist_to_hlist);
    push_node_list(call.L, head);
    lua_pushstring(call.L, math_style_name((math_style)style));
    lua_pushboolean(call.L, penalties);
    return run_for_list(&call, "mlist to hlist");
}

static node_ref make_extensible(font_id font, int32_t character, scaled size, scaled overlap, bool horizontal,
                                node_ref attributes)
{
    const callback_call call = begin_callback(CALLBACK_make_extensible);
    lua_pushinteger(call.L, font);
    lua_pushinteger(call.L, character);
    lua_pushinteger(call.L, size);
    lua_pushinteger(call.L, overlap);
    lua_pushboolean(call.L, horizontal);
    push_node(call.L, attributes);
    const node_ref box = run_for_list(&call, NULL);
    if (!box || is_box(box))
        return box;
    report_error("The engine builds the character itself.", "Callback 'make_extensible' should return a box");
    return NO_NODE;
}

static void insert_local_par(node_ref local_par, const char *location)
{
    const callback_call call = begin_callback(CALLBACK_insert_local_par);
    push_node(call.L, local_par);
    lua_pushstring(call.L, location);
    run_for_nothing(&call);
    if (!node_is_live(local_par))
        fatal_report("callback", "'insert_local_par' has freed its node");
}

static void process_rule(node_ref rule, scaled width, scaled height)
{
    const callback_call call = begin_callback(CALLBACK_process_rule);
    push_node(call.L, rule);
    lua_pushinteger(call.L, width);
    lua_pushinteger(call.L, height);
    run_for_nothing(&call);
}

static char *describe_glyph(node_ref glyph)
{
    const callback_call call = begin_callback(CALLBACK_glyph_info);
    push_node(call.L, glyph);
    return run_for_text(&call).bytes;
}

void offer_list_callbacks(callback_table *table)
{
    table->pre_linebreak_filter = pre_linebreak_filter;
    table->post_linebreak_filter = post_linebreak_filter;
    table->hpack_filter = hpack_filter;
    table->vpack_filter = vpack_filter;
    table->pre_output_filter = pre_output_filter;
    table->linebreak_filter = linebreak_filter;
    table->append_to_vlist_filter = append_to_vlist_filter;
    table->hpack_quality = hpack_quality;
    table->vpack_quality = vpack_quality;
    table->hyphenate = hyphenate;
    table->ligaturing = ligaturing;
    table->kerning = kerning;
    table->mlist_to_hlist = mlist_to_hlist;
    table->make_extensible = make_extensible;
    table->insert_local_par = insert_local_par;
    table->process_rule = process_rule;
    table->glyph_info = describe_glyph;
}
