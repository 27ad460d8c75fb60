/* Calling a macro: matching its parameter text and entering its body. */
#ifndef QUOIN_EXPAND_MACRO_H
#define QUOIN_EXPAND_MACRO_H

#include "core/state/commands.h"

void call_macro(command macro);

#endif
