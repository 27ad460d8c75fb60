/* The job's clock: the functions of core/cli/job.h that give its date. */
#include <stdlib.h>

#include "core/cli/job.h"
#include "core/cli/options.h"

static struct {
    bool is_read, is_given;
    time_t moment;
} start;

static const long long end_of_year_9999 = 253402300799;

static void read_clock(void)
{
    if (start.is_read)
        return;
    start.is_read = true;
    start.moment = time(NULL);
    const char *text = getenv("SOURCE_DATE_EPOCH");
    if (!text || !text[0])
        return;
    char *end = NULL;
    const long long seconds = strtoll(text, &end, 10);
    if (*end || seconds < 0 || seconds > end_of_year_9999) {
        (void)fprintf(stderr, "warning: Ignoring SOURCE_DATE_EPOCH=%s, which is not a time in seconds.\n",
                      text);
        return;
    }
    start.moment = (time_t)seconds;
    start.is_given = true;
}

void set_job_start_time(time_t moment)
{
    read_clock();
    if (moment < 0 || moment > end_of_year_9999)
        return;
    start.moment = moment;
    start.is_given = true;
}

time_t job_start_time(bool *is_utc)
{
    read_clock();
    *is_utc = start.is_given || options.utc;
    return start.moment;
}

struct tm job_calendar_time(void)
{
    read_clock();
    struct tm calendar = {0};
    if (options.utc)
        gmtime_r(&start.moment, &calendar);
    else
        localtime_r(&start.moment, &calendar);
    return calendar;
}

int32_t job_random_seed(void)
{
    const long million = 1000000;
    read_clock();
    struct timespec now = {.tv_sec = start.moment};
    if (!start.is_given)
        (void)clock_gettime(CLOCK_REALTIME, &now);
    return (int32_t)(now.tv_nsec / 1000 * 1000 + now.tv_sec % million);
}
