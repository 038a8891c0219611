#include "support.h"

DEFINE_TEST(each_measure_becomes_mu) {
    static const struct {
        const char *text;
        double mu;
        double width;
    } cases[] = {
        {"age,deaths,exposure\n60,5,200\n65,9,100\n", 0.025, 5},
        {"age,mx\n60-64,0.025\n65-69,0.09\n", 0.025, 5},
        {"age,qx\n60,0.5\n65,0.6\n", 0.6931471805599453 / 5, 5},
        {"age,lx\n60,1000\n62,500\n", 0.6931471805599453 / 2, 2},
        {"age,mu\n60,0.025\n65,0.09\n", 0.025, 0},
        {"age,width,mu\n60,5,0.025\n65,,0.09\n", 0.025, 5},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        describe_case("%s", cases[i].text);
        const mortlaw_series *series = data_of(cases[i].text, "")->series[0];
        assert_close(series->mu[0], cases[i].mu, 1e-15);
        assert_near(series->width[0], cases[i].width, 0);
    }
}

DEFINE_TEST(the_measure_can_be_chosen) {
    const char *text = "age,qx,mx,lx\n0,0.5,0.25,100\n1,1,0.5,10\n";
    assert_string_equal(data_of(text, "")->measure, "mx");
    assert_near(data_of(text, "")->series[0]->width[1], INFINITY, 0);
    assert_close(data_of(text, "from=lx")->series[0]->mu[0], log(10), 1e-15);
    assert_contains(refusal_of(text, "from=deaths"), "it has mx, qx, lx");
}

static const char *widths_of(const char *ages) {
    char *text = formatted("age,mx\n");
    char *rest = formatted("%s", ages);
    for (const char *age = NULL; (age = strsep(&rest, " ")) != NULL;) {
        text = formatted("%s%s,0.1\n", text, age);
    }
    const mortlaw_series *series = data_of(text, "")->series[0];
    const char *widths = "";
    for (size_t row = 0; row < series->row_count; row++) {
        widths = formatted("%s%s%g", widths, row == 0 ? "" : " ", series->width[row]);
    }
    return widths;
}

DEFINE_TEST(widths_tell_groups_from_missing_rows) {
    assert_string_equal(widths_of("0 1 5 10 15"), "1 4 5 5 5");
    assert_string_equal(widths_of("0 1 5 10"), "1 4 5 5");
    assert_string_equal(widths_of("0 1-4 5-9 10+"), "1 4 5 inf");
    assert_string_equal(widths_of("0-1 1-5 5-10"), "1 4 5");
    assert_string_equal(widths_of("0 1 2 3 4 5 10 15"), "1 1 1 1 1 5 5 5");
    assert_string_equal(widths_of("96 97 98 100"), "1 1 1 1");
    assert_string_equal(widths_of("60 65 70 80 85"), "5 5 5 5 5");
    assert_string_equal(widths_of("7 14 21 28"), "7 7 7 7");
    assert_contains(data_of("age,mx\n1,.1\n2,.1\n4,.1\n", "")->series[0]->notes[0], "age 3");
}

static const char KEYED[] =
    "Year,Sex,area,age,qx\n2001,F,north,0,0.1\n999,m,\"a, \"\"b\"\"\",0,0.2\n"
    "2001,female,north,1,0.3\n2001,male,south,0,0.4\n";

DEFINE_TEST(text_columns_are_keys_and_series_are_sorted) {
    const mortlaw_data *data = data_of(KEYED, "");
    assert_int_equal(data->key_count, 3);
    assert_string_equal(data->key_names[1], "sex");
    assert_int_equal(data->series_count, 3);
    assert_string_equal(data->series[0]->keys[2], "a, \"b\"");
    assert_string_equal(data->series[1]->keys[1], "female");
    assert_int_equal(data->series[1]->row_count, 2);
    assert_int_equal(data_of("id,age,mx\n1,0,.1\n2,0,.1\n", "by=id")->series_count, 2);
}

DEFINE_TEST(selections_combine) {
    assert_int_equal(data_of(KEYED, "years=2000-")->series_count, 2);
    assert_int_equal(data_of(KEYED, "where=sex=m")->series_count, 2);
    assert_int_equal(data_of(KEYED, "where=area=north where=area=south")->series_count, 2);
    assert_int_equal(data_of(KEYED, "years=999,2001 where=sex=m where=area=south")->series_count,
                     1);
    assert_contains(refusal_of(KEYED, "years=1950"), "run from 999 to 2001");
    assert_contains(refusal_of(KEYED, "where=area=nort"), "the nearest value is 'north'");
    assert_contains(refusal_of(KEYED, "where=zone=a"), "its keys are: year, sex, area");
    assert_contains(refusal_of(KEYED, "where=area=north where=sex=m"), "selection is empty");
    assert_contains(refusal_of(KEYED, "ages=50-"), "run from 0 to 1");
}

DEFINE_TEST(bad_input_names_the_place_and_the_cause) {
    static const char *const cases[][2] = {
        {"age,qx\n0,0.1\n\n1,1.2\n", "t.csv, line 4, column 2 (qx): 1.2 is above 1"},
        {"age,deaths,exposure\n0,-3,10\n", "line 2, column 2 (deaths): -3 is negative"},
        {"age,mx\r\n0,0.1\r\n0,0.2\r\n", "line 3, column 1 (age): age 0 is repeated from line 2"},
        {"age,mx\n0,0.1\n1,abc\n", "line 3, column 2 (mx): 'abc' is not a number"},
        {"age,mx\n0,0.1\n1,inf\n", "'inf' is not a number"},
        {"age,mx\n0,0.1\n6o,0.1\n7,0.1\n", "line 3, column 1 (age): '6o' is not an age"},
        {"age,mx\n0-4,0.1\n3-9,0.1\n", "line 3, column 1 (age): age 3 lies within"},
        {"age,lx\n0,100\n1,101\n", "line 3, column 2 (lx): lx rises"},
        {"age,mx\n0,0.1\n1,0,1\n2,0.1\n", "line 3, column 3: this cell has no header"},
        {"age,mx\n0,\"0.1\n", "line 2: a quote is never closed"},
        {"age,mx,mx\n0,1,1\n", "two columns"},
        {"age,deaths\n0,1\n", "exposure"},
        {"age,mx\n", "no rows of data"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        describe_case("%s", cases[i][0]);
        assert_contains(refusal_of(cases[i][0], ""), cases[i][1]);
    }
}

DEFINE_TEST(bundled_tables_open_with_their_credits) {
    const mortlaw_data *data = data_of("denmark-1974-2012", "");
    assert_int_equal(data->series_count, 78);
    assert_contains(data->credit, "Statistics Denmark");
    assert_near(data->series[1]->deaths[0], 459, 0);
    assert_int_equal(data_of("usa-1940-2014", "")->series_count, 150);
    assert_int_equal(data_of("ecuador-costa-2010", "")->series_count, 9);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(each_measure_becomes_mu),
                                       TEST(the_measure_can_be_chosen),
                                       TEST(widths_tell_groups_from_missing_rows),
                                       TEST(text_columns_are_keys_and_series_are_sorted),
                                       TEST(selections_combine),
                                       TEST(bad_input_names_the_place_and_the_cause),
                                       TEST(bundled_tables_open_with_their_credits)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
