/* A primitive: \twice expands to the double of the number that follows it. */
#include <quoin/host.h>
#include <quoin/scanner.h>

static const quoin_host *host;

static quoin_status twice(quoin_message *message)
{
    const int32_t number = host->scanner->integer();
    if (number > INT32_MAX / 2 || number < -(INT32_MAX / 2))
        return quoin_fail(message, "%d is too big to double", number);
    char digits[16];
    const int length = snprintf(digits, sizeof digits, "%d", 2 * number);
    host->scanner->push_text(digits, (size_t)length);
    return QUOIN_DONE;
}

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    (void)message;
    host = given;
    return QUOIN_DONE;
}

static const quoin_primitive twice_primitive = {.size = sizeof twice_primitive, .run = twice};
static const quoin_provision provides[] = {{QUOIN_PRIMITIVE, "twice", &twice_primitive}, {0}};

QUOIN_PLUGIN(.name = "twice", .version = "1.0", .provides = provides, .init = init);
