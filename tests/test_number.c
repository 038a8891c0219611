/* The C library is the reference. */
#include "base/number.h"
#include "support.h"

DEFINE_TEST(formats_known_values) {
    static const struct {
        double value;
        const char *text;
    } cases[] = {{0, "0"},
                 {-0.0, "0"},
                 {65, "65"},
                 {0.1, "0.1"},
                 {-2.5, "-2.5"},
                 {100000, "100000"},
                 {0.0001, "0.0001"},
                 {1.5e-5, "1.5e-05"},
                 {0.1 + 0.2, "0.30000000000000004"},
                 {1e15, "1e+15"},
                 {1.7976931348623157e308, "1.7976931348623157e+308"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[NUMBER_TEXT_SIZE];
        assert_int_equal(number_format(cases[i].value, text), strlen(cases[i].text));
        assert_string_equal(text, cases[i].text);
    }
}

static void significant_digits(const char *text, char *digits) {
    size_t count = 0;
    for (; *text != '\0' && *text != 'e'; text++) {
        digits[count] = *text;
        count += (*text > '0' && *text <= '9') || (*text == '0' && count > 0);
    }
    while (count > 0 && digits[count - 1] == '0') {
        count--;
    }
    digits[count] = '\0';
}

static void check_digits(const char *text, double value) {
    char printed[NUMBER_TEXT_SIZE] = "0";
    for (int decimals = 14; strtod(printed, NULL) != value; decimals++) {
        snprintf(printed, sizeof printed, "%.*e", decimals, value);
    }
    char got[NUMBER_TEXT_SIZE];
    char want[NUMBER_TEXT_SIZE];
    significant_digits(text, got);
    significant_digits(printed, want);
    assert_string_equal(got, want);
}

static void check_round_trip(double value) {
    char text[NUMBER_TEXT_SIZE];
    double back = 0;
    number_format(value, text);
    check_digits(text, value);
    assert_near(strtod(text, NULL), value, 0);
    assert_true(number_parse(text, &back));
    assert_near(back, value, 0);
}

DEFINE_TEST(every_number_has_the_digits_of_printf_and_reads_back) {
    for (int i = 0; i < 100000; i++) {
        double reach = i % 10 == 0 ? 300 : 17;
        check_round_trip(random_normal() * pow(10, random_between(-reach, reach)));
    }
    for (int power = -1074; power <= 60; power++) {
        double edges[] = {ldexp(1, power), ldexp(12345, power), pow(10, power % 320)};
        for (size_t i = 0; i < COUNT_OF(edges); i++) {
            check_round_trip(edges[i]);
            check_round_trip(nextafter(edges[i], 0));
            check_round_trip(nextafter(edges[i], INFINITY));
        }
    }
}

DEFINE_TEST(parses_as_strtod_does) {
    for (int i = 0; i < 50000; i++) {
        char text[400];
        double value = 0;
        snprintf(text, sizeof text, i % 2 ? "%.*f" : "%.*e", (int)random_below(50),
                 pow(10, random_between(-30, 30)));
        assert_true(number_parse(text, &value));
        assert_near(value, strtod(text, NULL), 0);
    }
}

DEFINE_TEST(refuses_what_is_no_number) {
    static const char *const texts[] = {"",     ".",   "-",   "1e",    "1.2.3",
                                        "0x10", "inf", "nan", "1e999", "1 2"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        double value = 0;
        assert_false(number_parse(texts[i], &value));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(formats_known_values), TEST(every_number_has_the_digits_of_printf_and_reads_back),
        TEST(parses_as_strtod_does), TEST(refuses_what_is_no_number)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
