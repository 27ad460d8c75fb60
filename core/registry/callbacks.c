#include "core/registry/callbacks.h"

#include <string.h>

callback_table callbacks;
script_hooks scripting;

static const char *const names[CALLBACK_COUNT] = {
#define X(name, type) #name,
    CALLBACK_LIST(X)
#undef X
};

const char *callback_name(callback_id id)
{
    return names[id];
}

callback_id find_callback_named(const char *name)
{
    callback_id id = 0;
    while (id < CALLBACK_COUNT && strcmp(names[id], name) != 0)
        id++;
    return id;
}

void install_callback(callback_id id, const callback_table *provider)
{
    static const callback_table none;
    if (!provider)
        provider = &none;
    switch (id) {
#define X(name, type)                                                                                        \
    case CALLBACK_##name:                                                                                    \
        callbacks.name = provider->name;                                                                     \
        break;
        CALLBACK_LIST(X)
#undef X
    case CALLBACK_COUNT:
        return;
    }
    callbacks.disabled[id] = false;
}

void disable_callback(callback_id id)
{
    install_callback(id, NULL);
    callbacks.disabled[id] = true;
}
