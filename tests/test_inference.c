/* Danish women in 2012, ages 65-98. The expected values come from R's nls, lm and glm. */
#include "support.h"

static const mortlaw_result *danish_women(const char *settings) {
    return fitted("denmark-1974-2012", formatted("years=2012 where=sex=female %s", settings));
}

DEFINE_TEST(estimates_errors_and_criteria_match_r) {
    static const struct {
        const char *settings;
        double estimates[4];
        double errors[4];
        double loglik, aic, bic;
    } cases[] = {
        {"loss=ls laws=gompertz",
         {1.1742746e-05, 0.1040661},
         {3.8876e-06, 0.00350987},
         101.44798,
         -196.89595,
         -192.31687},
        {"loss=ls laws=weibull",
         {10.355593, 0.011326482},
         {0.307244, 5.64442e-05},
         103.65799,
         -201.31598,
         -196.7369},
        {"loss=ls laws=frailty-logistic",
         {9.4247911e-07, 0.13497938, 0.1836199},
         {9.07528e-07, 0.0115198, 0.0650387},
         105.95909,
         -203.91818,
         -197.81274},
        {"loss=ls laws=logistic",
         {0.0097080537, 1.1129367e-07, 0.52282753, 0.1659729},
         {0.00534318, 2.05118e-07, 0.117684, 0.0231893},
         107.24302,
         -204.48604,
         -196.85423},
        {"loss=ls laws=gompertz-logistic",
         {0.0097080537, 6.1050176e-06, 1.1129367e-07, 0.1659729},
         {0.00534318, 1.5317e-05, 2.05118e-07, 0.0231893},
         107.24302,
         -204.48604,
         -196.85423},
        {"loss=ls laws=mu-gamma",
         {0.012732442, 6.0427709, 9.4445307, 1.5152887},
         {0.00523329, 0.945766, 2.4529, 0.603943},
         105.54821,
         -201.09643,
         -193.46463},
        {"loss=log laws=gompertz",
         {6.3679475e-06, 0.11071841},
         {5.97894e-07, 0.00113691},
         45.70158,
         -85.40316,
         -80.82408},
        {"loss=poisson laws=gompertz",
         {6.0447218e-06, 0.11141731},
         {3.98388e-07, 0.00078645},
         -175.37852,
         354.75703,
         357.80976},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        describe_case("%s", cases[i].settings);
        const mortlaw_fit *fit = danish_women(cases[i].settings)->fits[0];
        for (size_t j = 0; j < fit->law->parameter_count; j++) {
            assert_near(fit->parameters[j]->estimate, cases[i].estimates[j],
                        1e-4 * cases[i].errors[j]);
            assert_close(fit->parameters[j]->se, cases[i].errors[j], 1e-4);
        }
        assert_near(fit->loglik, cases[i].loglik, 1e-5);
        assert_near(fit->aic, cases[i].aic, 1e-5);
        assert_near(fit->bic, cases[i].bic, 1e-5);
    }
}

DEFINE_TEST(intervals_and_tests_match_r) {
    const mortlaw_fit *fit = danish_women("loss=log laws=gompertz level=0.9 null=b=0.11")->fits[0];
    assert_close(fit->parameters[0]->lower, 5.431612587e-06, 1e-7);
    assert_close(fit->parameters[0]->upper, 7.465693501e-06, 1e-7);
    assert_close(fit->parameters[1]->statistic, 0.6319037818, 1e-6);
    assert_close(fit->parameters[1]->p, 0.5319386495, 1e-6);

    fit = danish_women("loss=ls laws=logistic ci=symmetric")->fits[0];
    assert_close(fit->parameters[0]->p, 0.07923463959, 1e-4);
    assert_close(fit->parameters[1]->lower, 1.1129367e-07 - 2.042272456 * 2.05118e-07, 1e-4);

    mortlaw_point at_100 = point_of(danish_women("laws=gompertz")->fits[0], 100);
    assert_close(at_100.mu_lower, 0.4051884450, 1e-7);
    assert_close(at_100.mu_upper, 0.4292199546, 1e-7);
}

static void check_mark(const mortlaw_landmark *mark, double estimate, double se,
                       bool extrapolated) {
    assert_close(mark->estimate, estimate, 1e-5);
    assert_close(mark->se, se, 1e-4);
    assert_int_equal(mark->extrapolated, extrapolated);
}

DEFINE_TEST(landmark_errors_match_the_delta_method_in_r) {
    const mortlaw_result *result = danish_women("loss=ls");
    const mortlaw_fit *fit = fit_named(result, "logistic");
    check_mark(fit->odv, 96.468124490, 2.551692480, false);
    check_mark(fit->oda, 88.533346514, 1.550738363, false);
    check_mark(fit->lar_peak, 84.403820348, 1.909153016, false);
    check_mark(fit->plateau, 114.091866834, 5.014393597, true);
    check_mark(fit->plateau_level, 0.5325357231, 0.1141197105, true);
    assert_close(fit->odv->upper, 96.468124490 + 2.042272456 * 2.551692480, 1e-5);
    check_mark(fit_named(result, "mu-gamma")->odv, 109.60358528, 16.57542496, true);
}

DEFINE_TEST(weights_count_one_curve_once) {
    const mortlaw_result *result =
        danish_women("loss=ls laws=gompertz,gompertz-logistic,weibull,logistic");
    double total = 1 + exp((-204.48604 + 196.89595) / 2) + exp((-204.48604 + 201.31598) / 2);
    static const size_t ranks[] = {3, 1, 2, 1};
    for (size_t i = 0; i < COUNT_OF(ranks); i++) {
        assert_int_equal(result->fits[i]->rank, ranks[i]);
    }
    assert_close(result->fits[1]->weight, 1 / total, 1e-5);
    assert_close(result->fits[3]->weight, 1 / total, 1e-5);
    assert_ptr_equal(result->best, result->fits[1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(estimates_errors_and_criteria_match_r), TEST(intervals_and_tests_match_r),
        TEST(landmark_errors_match_the_delta_method_in_r), TEST(weights_count_one_curve_once)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
