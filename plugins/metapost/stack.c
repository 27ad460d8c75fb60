#include "stack.h"

#include <pthread.h>
#include <stddef.h>

enum {
    MOST_STACK = 64 << 20,
    ASSUMED_STACK = 1 << 20 /* below the first caller, where the system does not tell */
};

static const char *find_floor(void)
{
    pthread_attr_t attributes;
    void *low = NULL;
    size_t size = 0;
    if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstack(&attributes, &low, &size);
        pthread_attr_destroy(&attributes);
    }
    if (!low)
        return (const char *)__builtin_frame_address(0) - ASSUMED_STACK;
    return (const char *)low + (size > MOST_STACK ? size - MOST_STACK + MOST_STACK / 4 : size / 4);
}

const char *lowest_safe_stack_address(void)
{
    static const char *floor;
    if (!floor)
        floor = find_floor();
    return floor;
}
