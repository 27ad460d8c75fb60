/* A font reader. Each line of a .dots file is a character and its five rows of three dots, from the top:
 *
 *     7 ### ..# .#. .#. .#.
 */
#include <quoin/font.h>
#include <quoin/host.h>
#include <stdlib.h>

enum {
    ROWS = 5,
    COLUMNS = 3,
    LINE_LENGTH = 1 + ROWS * (1 + COLUMNS) + 1,
    DOTS_AN_EM = 7,
    DESIGN_SIZE = 10 * 65536,
    MOST_COMMANDS = ROWS * COLUMNS * 5
};

static const quoin_host *host;

static quoin_status read_metrics(const quoin_file *file, int32_t at_size, quoin_font_metrics **result,
                                 quoin_message *message)
{
    const size_t count = file->size / LINE_LENGTH;
    for (size_t start = 0; start < file->size; start += LINE_LENGTH)
        if (file->size - start < LINE_LENGTH || file->bytes[start + LINE_LENGTH - 1] != '\n')
            return quoin_fail(message, "line %zu has the wrong length", start / LINE_LENGTH + 1);

    const int32_t size = at_size > 0 ? at_size : (int32_t)((int64_t)DESIGN_SIZE * -at_size / 1000);
    const int32_t dot = size / DOTS_AN_EM;
    quoin_glyph_metrics *glyphs = host->allocate(count, sizeof *glyphs);
    for (size_t i = 0; i < count; i++)
        glyphs[i] = (quoin_glyph_metrics){.character = file->bytes[i * LINE_LENGTH],
                                          .width = (COLUMNS + 1) * dot,
                                          .height = ROWS * dot,
                                          .next_larger = QUOIN_NO_CHARACTER};
    *result = host->allocate(1, sizeof **result);
    **result = (quoin_font_metrics){.size = sizeof **result,
                                    .at_size = size,
                                    .design_size = DESIGN_SIZE,
                                    .glyphs = glyphs,
                                    .glyph_count = count};
    return QUOIN_DONE;
}

static void drop_metrics(quoin_font_metrics *metrics)
{
    free((void *)metrics->glyphs);
    free(metrics);
}

static quoin_virtual_character draw(const uint8_t *line, int32_t dot)
{
    quoin_virtual_command *steps = host->allocate(MOST_COMMANDS, sizeof *steps);
    size_t count = 0;
    for (int row = 0; row < ROWS; row++) {
        for (int column = 0; column < COLUMNS; column++) {
            if (line[2 + row * (1 + COLUMNS) + column] != '#')
                continue;
            steps[count++] = (quoin_virtual_command){.kind = QUOIN_VIRTUAL_PUSH};
            steps[count++] = (quoin_virtual_command){QUOIN_VIRTUAL_RIGHT, .first = column * dot};
            steps[count++] = (quoin_virtual_command){QUOIN_VIRTUAL_DOWN, .first = (row + 1 - ROWS) * dot};
            steps[count++] = (quoin_virtual_command){QUOIN_VIRTUAL_RULE, .first = dot, .second = dot};
            steps[count++] = (quoin_virtual_command){.kind = QUOIN_VIRTUAL_POP};
        }
    }
    return (quoin_virtual_character){.character = line[0], .commands = steps, .command_count = count};
}

static quoin_status read_virtual(const quoin_file *file, int32_t at_size, quoin_virtual_font **result,
                                 quoin_message *message)
{
    (void)message;
    const size_t count = file->size / LINE_LENGTH;
    quoin_virtual_character *characters = host->allocate(count, sizeof *characters);
    for (size_t i = 0; i < count; i++)
        characters[i] = draw(file->bytes + i * LINE_LENGTH, at_size / DOTS_AN_EM);
    *result = host->allocate(1, sizeof **result);
    **result =
        (quoin_virtual_font){.size = sizeof **result, .characters = characters, .character_count = count};
    return QUOIN_DONE;
}

static void drop_virtual(quoin_virtual_font *font)
{
    for (size_t i = 0; i < font->character_count; i++)
        free((void *)font->characters[i].commands);
    free((void *)font->characters);
    free(font);
}

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    (void)message;
    host = given;
    return QUOIN_DONE;
}

static const quoin_font_reader reader = {
    .size = sizeof reader,
    .read_metrics = read_metrics,
    .drop_metrics = drop_metrics,
    .read_virtual = read_virtual,
    .drop_virtual = drop_virtual,
};
static const quoin_provision provides[] = {{QUOIN_FONT_READER, "dots", &reader}, {0}};

QUOIN_PLUGIN(.name = "dots", .version = "1.0", .provides = provides, .init = init);
