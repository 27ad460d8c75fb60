/* Checkpoints: sleeping copies of the job, made by fork, from which `quoin watch` resumes it.
 * doc/build.md has the whole scheme. */
#ifndef QUOIN_CLI_CHECKPOINT_H
#define QUOIN_CLI_CHECKPOINT_H

#include <signal.h>

/* The signals that a sleeping checkpoint obeys. */
enum {
    ORDER_RESUME = SIGUSR1,
    ORDER_HURRY = SIGUSR2,   /* resume, and take no more checkpoints */
    ORDER_STAND_BY = SIGURG, /* do now what resuming would cost, and wait for one of the others */
};

typedef enum {
    AFTER_PREAMBLE, /* the job is about to look for what an earlier pass wrote */
    BEFORE_LINE,
    BEFORE_EDITED_LINE, /* where the next edit is likely too */
} checkpoint_occasion;

/* Acts on --with-journal and --with-checkpoints. Call it before any plugin is loaded. */
void start_journal(void);
/* Completes the journal of a job that is ending. */
void finish_journal(void);

/* Takes a checkpoint if one is due and the job can be resumed from here. Then this returns once now, and once
 * more for each time that the checkpoint is resumed. */
void offer_checkpoint(checkpoint_occasion occasion);
/* Has each checkpoint call `prepare` when it is resumed. */
void at_resumption(void (*prepare)(void));
/* The job has done something that resuming could neither check nor undo. */
void end_checkpoints(void);

#endif
