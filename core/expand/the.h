/* \the, \unexpanded and \detokenize: the commands whose result is not expanded further inside \edef. */
#ifndef QUOIN_EXPAND_THE_H
#define QUOIN_EXPAND_THE_H

#include "core/input/token_list.h"

/* Scans what follows `self`, a CMD_THE command, and returns a new list. */
token_list scan_the(command self);

#endif
