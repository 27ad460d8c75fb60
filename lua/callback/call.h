/* Calling the Lua function that is registered for a callback. An adapter begins a call, pushes its
 * arguments, runs it, reads the results with functions that raise no Lua error, and ends the call. */
#ifndef QUOIN_LUA_CALLBACK_CALL_H
#define QUOIN_LUA_CALLBACK_CALL_H

#include "core/registry/callbacks.h"
#include "lua/state.h"

typedef struct {
    lua_State *L;
    callback_id id;
    int first; /* where the function is on the stack, and then its first result */
} callback_call;

callback_call begin_callback(callback_id id);
/* Calls the function with what has been pushed since. After an error, which is reported, the result is false
 * and the `results` values are nil. With `origin` not NULL the error is worded as that part's warning. */
bool run_callback(const callback_call *call, int results, const char *origin);

static inline void end_callback(const callback_call *call)
{
    lua_settop(call->L, call->first - 1);
}

/* Reports that the result at `index` is not what the callback should return. */
void report_wrong_result(const callback_call *call, int index, const char *wanted);

/* These run the call for one result, end it, and return what the result holds. */
void run_for_nothing(const callback_call *call);
callback_text run_for_text(const callback_call *call);
int32_t run_for_integer(const callback_call *call, int32_t fallback);

/* Each enters its adapters in the table. */
void offer_file_callbacks(callback_table *table);
void offer_list_callbacks(callback_table *table);
void offer_event_callbacks(callback_table *table);

#endif
