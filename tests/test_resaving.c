/* A table gives the same numbers however it was saved. */
#include "support.h"

#include <iconv.h>
#include <zlib.h>

enum { SERIES = 2, AGES = 8, FILE_SIZE = 1 << 14, TRIALS = 600 };

typedef struct style {
    char separator; /* ' ' aligns the columns */
    char decimal;
    const char *thousands;
    const char *line_end;
    const char *encoding;
    const char *const *headers;
    bool quotes, row_names, title, footnote, empty_rows, ragged, total, bom, gzip;
} style;

typedef struct saved {
    char bytes[FILE_SIZE];
    size_t size;
} saved;

#define PICK(options) ((options)[random_below(COUNT_OF(options))])

static bool toss(void) {
    return random_below(2) == 1;
}

static style random_style(void) {
    static const char *const headers[][5] = {{"year", "región", "age", "deaths", "exposure"},
                                             {"Año", "región", "Edad", "Defunciones", "Población"},
                                             {"TIME", "región", "x", "Dx", "Ex"}};
    static const char separators[] = {',', ';', '\t', ' ', '|'};
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    static const char *const encodings[] = {"UTF-8", "UTF-16", "UTF-16BE", "WINDOWS-1252"};
    style s = {.separator = PICK(separators), .decimal = toss() ? '.' : ','};
    const char *thousands[] = {"", " ", "\u00A0", "'", s.decimal == '.' ? "," : "."};
    s.thousands = PICK(thousands);
    s.line_end = PICK(line_ends);
    s.encoding = PICK(encodings);
    s.headers = PICK(headers);
    bool *choices[] = {&s.quotes, &s.row_names, &s.title, &s.footnote, &s.empty_rows,
                       &s.ragged, &s.total,     &s.bom,   &s.gzip};
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        *choices[i] = toss();
    }
    return s;
}

static void put(saved *file, const char *text) {
    file->size += (size_t)snprintf(file->bytes + file->size, FILE_SIZE - file->size, "%s", text);
}

static void put_row(saved *file, const style *s, const char *name, const char *const cells[5]) {
    for (int at = s->row_names ? -1 : 0; at < 5; at++) {
        const char *cell = at < 0 ? name : cells[at];
        if (s->quotes || (s->separator != ' ' && strchr(cell, s->separator) != NULL)) {
            cell = formatted("\"%s\"", cell);
        }
        put(file, s->separator == ' ' ? formatted("%20s", cell) : cell);
        put(file,
            s->separator != ' ' && (at < 4 || s->ragged) ? formatted("%c", s->separator) : "");
    }
    put(file, s->line_end);
    put(file, s->empty_rows && toss() ? s->line_end : "");
}

static const char *number_text(const style *s, int hundredths) {
    int whole = hundredths / 100;
    return whole < 1000 ? formatted("%d%c%02d", whole, s->decimal, hundredths % 100)
                        : formatted("%d%s%03d%c%02d", whole / 1000, s->thousands, whole % 1000,
                                    s->decimal, hundredths % 100);
}

static void write_table(saved *file, const style *s, int counts[SERIES][AGES][2]) {
    static const char *const regions[SERIES] = {"Cañar alto", "Loja"};
    put(file, s->bom && strcmp(s->encoding, "UTF-8") == 0 ? "\xEF\xBB\xBF" : "");
    put(file, s->title ? formatted("Table 3: deaths, age, and region%s%s", s->line_end, s->line_end)
                       : "");
    put_row(file, s, "", s->headers);
    for (int series = 0; series < SERIES; series++) {
        for (int age = 0; age < AGES; age++) {
            const char *label =
                formatted(age == AGES - 1 ? "%d+" : "%d-%d", 60 + 5 * age, 64 + 5 * age);
            put_row(file, s, formatted("%d", series * AGES + age + 1),
                    (const char *[]){"2010", regions[series], label,
                                     number_text(s, counts[series][age][0]),
                                     number_text(s, counts[series][age][1])});
        }
    }
    if (s->total) {
        put_row(file, s, "99", (const char *[]){"2010", "Loja", "Total", "1", "2"});
    }
    put(file, s->footnote ? "Source: made up, 2020" : "");
}

static void encode(saved *file, const style *s) {
    saved plain = *file;
    char *in = plain.bytes;
    char *out = file->bytes;
    size_t room = FILE_SIZE;
    iconv_t converter = iconv_open(s->encoding, "UTF-8");
    assert_int_equal(iconv(converter, &in, &plain.size, &out, &room), 0);
    iconv_close(converter);
    file->size = FILE_SIZE - room;
    if (s->gzip) {
        plain = *file;
        z_stream stream = {.next_in = (Bytef *)plain.bytes,
                           .avail_in = (uInt)plain.size,
                           .next_out = (Bytef *)file->bytes,
                           .avail_out = FILE_SIZE};
        deflateInit2(&stream, 1, Z_DEFLATED, 15 + 16, 8, Z_DEFAULT_STRATEGY);
        assert_int_equal(deflate(&stream, Z_FINISH), Z_STREAM_END);
        file->size = stream.total_out;
        deflateEnd(&stream);
    }
}

static void check_table(const mortlaw_data *data, int counts[SERIES][AGES][2]) {
    assert_int_equal(data->series_count, SERIES);
    assert_int_equal(data->key_count, 2);
    assert_string_equal(data->key_names[1], "región");
    assert_string_equal(data->series[0]->keys[1], "Cañar alto");
    for (size_t i = 0; i < SERIES; i++) {
        const mortlaw_series *series = data->series[i];
        assert_int_equal(series->row_count, AGES);
        for (size_t age = 0; age < AGES; age++) {
            assert_near(series->age[age], 60 + 5 * (double)age, 0);
            assert_near(series->width[age], age == AGES - 1 ? INFINITY : 5, 0);
            assert_near(series->deaths[age], counts[i][age][0] / 100.0, 0);
            assert_near(series->exposure[age], counts[i][age][1] / 100.0, 0);
        }
    }
}

DEFINE_TEST(every_way_of_saving_reads_the_same) {
    for (int trial = 0; trial < TRIALS; trial++) {
        int counts[SERIES][AGES][2];
        for (int i = 0; i < SERIES * AGES; i++) {
            counts[i / AGES][i % AGES][0] = (int)random_below(300000);
            counts[i / AGES][i % AGES][1] = 1000000 + (int)random_below(50000000);
        }
        style s = random_style();
        saved file = {.size = 0};
        write_table(&file, &s, counts);
        const char *text = formatted("%s", file.bytes);
        describe_case("trial %d", trial);
        encode(&file, &s);
        const mortlaw_data *data = NULL;
        mortlaw_error error;
        if (mortlaw_data_parse(file.bytes, file.size, s.encoding, NULL, &data, &error) !=
            MORTLAW_OK) {
            fail_msg("trial %d: %s\n%.600s", trial, error.message, text);
        }
        require(data != NULL);
        check_table(data, counts);
        mortlaw_data_free(data);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(every_way_of_saving_reads_the_same)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
