/* Shipping out: pages, box and image resources, and the end of the output. This part also registers
 * \pdfextension, \pdfvariable, \pdffeedback, their dvi kin, the resource primitives, \savepos, \lastxpos
 * and \lastypos; each has a `run` or `fetch` function. */
#ifndef QUOIN_PAGE_SHIP_H
#define QUOIN_PAGE_SHIP_H

#include <quoin/backend.h>

#include "core/format/subsystem.h"
#include "core/state/commands.h"

/* Modifiers of CMD_EXTENSION. */
enum {
    EXTENSION_SAVE_BOX = 6,
    EXTENSION_USE_BOX,
    EXTENSION_SAVE_IMAGE,
    EXTENSION_USE_IMAGE,
    EXTENSION_DVI = 11,
    EXTENSION_PDF
};

typedef struct {
    int32_t pages;          /* shipped so far */
    quoin_point last_saved; /* \lastxpos and \lastypos */
    int32_t last_box_resource, last_image_resource, last_image_pages;
} ship_state;

extern ship_state shipping;
extern const subsystem ship_subsystem;

/* Ships `box` as a page and frees it. The caller resets \deadcycles. */
void ship_out(node_ref box);

/* Completes and closes the output and says what was written. Call it once, before the log closes; after
 * a fatal error `complete` is false, and no output file is left. */
void finish_output(bool complete);

/* For \immediate: carries out `read` at once if it is one of this part's commands, and else returns false.
 */
bool run_immediate_output_command(command read);

/* For tex.saveboxresource: returns the resource's number, or 0 after an error. */
int32_t save_box_resource(const quoin_box_request *request);
/* False if no box resource has that number. */
bool find_box_resource(int32_t number, quoin_resource *found);
/* A new rule node that shows a resource. */
node_ref new_resource_rule(quoin_rule_kind kind, const quoin_resource *resource);
/* A rule that shows a box resource, or NO_NODE if there is none. Members of `wanted` may be QUOIN_RUNNING. */
node_ref new_box_resource_rule(int32_t number, quoin_extent wanted);

/* Where the walk stands, or NULL when nothing is being shipped. */
const quoin_place *current_place(void);

/* For Lua's `vf` library, while a virtual character's function runs: each does what the command of that
 * name does, and returns false at any other time. Lengths are scaled points. */
bool virtual_set_character(font_id id, int32_t character);
bool virtual_move(scaled right, scaled down);
bool virtual_push(void);
bool virtual_pop(void);
bool virtual_rule(scaled width, scaled height);
bool virtual_special(const char *text, size_t length);
bool virtual_literal(quoin_literal_mode mode, const char *text, size_t length);
bool virtual_box(node_ref box);
bool virtual_image(int32_t index);

#endif
