/* However the work is divided, the rows are those of one run on one thread. */
#include "support.h"

DEFINE_TEST(shards_run_by_gnu_parallel_add_up_to_one_run) {
    const char *line =
        "plateau denmark-1974-2012 --years 2005-2012 --ci bootstrap --replicates 20 --format csv";
    command_outcome run = shell(formatted(
        "mortlaw %s -o whole.csv && "
        "seq 5 | PARALLEL_HOME=. parallel -q '" COMMAND_PATH "' %s --shard {}/5 -o part{}.csv && "
        "awk 'NR == 1 || FNR > 1' part?.csv | cmp - whole.csv && wc -l <part1.csv",
        line, line));
    assert_int_equal(run.code, 0);
    assert_string_equal(run.out, "22\n"); /* a header, and seven laws for each of 3 series in 16 */
}

DEFINE_TEST(a_shard_has_no_trend_and_may_be_empty) {
    assert_lacks(shell("mortlaw plateau denmark-1974-2012 --shard 1/2").out, "Trend");
    command_outcome empty =
        shell("mortlaw fit ecuador-1990-1998 --shard 1/9 --format json | jq -c .series");
    assert_string_equal(empty.out, "[]\n");
    assert_contains(empty.err, "this shard is empty");
    assert_int_equal(shell("mortlaw plateau ecuador-1990-1998 --shard 1/9").code, 0);
}

DEFINE_TEST(a_bad_shard_is_refused) {
    static const char *const values[] = {"0/4",   "5/4",  "1",      "1/",
                                         "1.5/4", "1/4x", "1/1e30", "1/2 --plot a.svg"};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        command_outcome run =
            shell(formatted("mortlaw fit ecuador-1990-1998 --shard %s", values[i]));
        assert_int_equal(run.code, 2);
        assert_contains(run.err, "--shard");
    }
}

/* Long enough to be read on several threads. Each seventh series has ages of its own. */
static const char MAKE_LONG_FILE[] =
    "awk 'BEGIN { print \"year,age,mx\"; for (y = 1; y <= 3000; y++) for (a = 0; a < 20; a++) "
    "print y \",\" 60 + a * (y % 7 ? 1 : 2) \",\" (a + y % 5 + 1) / 100 }' >long.csv";

DEFINE_TEST(a_long_file_reads_the_same_on_any_threads) {
    shell(MAKE_LONG_FILE);
    for (int threads = 1; threads <= 3; threads += 2) {
        const char *line = formatted(
            "OMP_NUM_THREADS=%d; export OMP_NUM_THREADS; mortlaw data long.csv --format csv | "
            "tail -n +2 | cut -d, -f1,2,4 >read.csv; tail -n +2 long.csv | cmp - read.csv",
            threads);
        assert_int_equal(shell(line).code, 0);
    }
    shell("sed -i -e '30001s/,[^,]*$/,oops/' -e '59000s/,[^,]*$/,later/' long.csv");
    assert_contains(shell("mortlaw fit long.csv --threads 3").err, "line 30001");
}

/* Two series have no rates, and so no life table. */
DEFINE_TEST(a_late_refusal_keeps_the_order_and_the_earlier_file) {
    shell("awk 'BEGIN { print \"year,age,mx\"; for (y = 1; y <= 600; y++) for (a = 0; a < 20; a++) "
          "print y \",\" a \",\" (y == 400 || y == 450 ? \"\" : (a + 1) / 100) }' >long.csv");
    const char *line = "mortlaw lifetable long.csv --format csv --threads";
    command_outcome one = shell(formatted("%s 1", line));
    command_outcome four = shell(formatted("%s 4", line));
    assert_int_equal(four.code, 1);
    assert_contains(four.err, "year 400");
    assert_string_equal(four.err, one.err);
    assert_true(strlen(one.out) > 0 && strcmp(four.out, one.out) == 0);
    assert_string_equal(
        shell(formatted("echo old >out.csv; %s 4 -o out.csv; cat out.csv", line)).out, "old\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(shards_run_by_gnu_parallel_add_up_to_one_run),
        TEST(a_shard_has_no_trend_and_may_be_empty),
        TEST(a_bad_shard_is_refused),
        TEST(a_long_file_reads_the_same_on_any_threads),
        TEST(a_late_refusal_keeps_the_order_and_the_earlier_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
