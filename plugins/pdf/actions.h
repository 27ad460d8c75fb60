/* Actions: what a link, a bookmark or the opening of the document does. An action is held in a node. */
#ifndef QUOIN_PDF_ACTIONS_H
#define QUOIN_PDF_ACTIONS_H

#include "fields.h"

/* Scans "name {text}" or "num 12". False, after an error, if neither comes. */
bool pdf_scan_id(pdf_id *id);
/* A new action node, or 0 after an error. */
quoin_node pdf_scan_action(void);
/* Scans an action and writes it as an object; 0 after an error. */
pdf_object pdf_scan_action_object(void);

/* Whether the document spells the action out itself. */
bool pdf_is_user_action(quoin_node action);
/* Adds the action's dictionary, or the text that the document gave. */
void pdf_add_action(pdf_buffer *out, quoin_node action);

#endif
