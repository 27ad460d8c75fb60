/* --max-time and --max-memory. Timers watch them, so they cost the job nothing and reach into any loop, be it
 * TeX's, Lua's or a library's. A job that passes one ends with a message and exit status 1. */
#ifndef QUOIN_CLI_LIMITS_H
#define QUOIN_CLI_LIMITS_H

#include <stddef.h>

/* Seconds, or a number with "s", "m" or "h"; 0 if the text is no such thing. */
double parse_duration(const char *text);
/* Mebibytes, or a number with "K", "M" or "G"; 0 likewise. */
size_t parse_memory_size(const char *text);

/* Writes the message and ends the job at once. It runs no callback and allocates nothing, so the engine may
 * be anywhere. */
_Noreturn void stop_job(const char *message);

/* Starts the timers of the limits that were given. From then on, an overflow of the C stack and a mapped file
 * that has shrunk end the job in the same way. */
void start_limits(void);
/* Call before asking for a block that may be huge: one system call can fill it between two ticks. */
void check_memory_request(size_t bytes);
/* Names a file that is no use unless the job finishes it, and is removed if a limit ends the job. */
void remove_at_limit(const char *path);

#endif
