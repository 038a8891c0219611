/* Prints the age at which mortality decelerates, for Danish women and men in 2012. */
#include <mortlaw/mortlaw.h>
#include <stdio.h>

static bool show(void *context, size_t index, const mortlaw_result *result) {
    const mortlaw_data *data = context;
    const mortlaw_landmark *odv = result->fits[0]->odv;
    printf("%s: %.1f (%.1f to %.1f)\n", data->series[index]->keys[1], odv->estimate, odv->lower,
           odv->upper);
    return true;
}

int main(void) {
    mortlaw_options *options = NULL;
    const mortlaw_data *data = NULL;
    mortlaw_error error;
    int failed =
        mortlaw_options_new(&options, &error) ||
        mortlaw_options_set(options, "years", "2012", &error) ||
        mortlaw_options_set(options, "laws", "logistic", &error) ||
        mortlaw_data_read("denmark-1974-2012", options, &data, &error) ||
        mortlaw_fit_each(data->series, data->series_count, options, show, (void *)data, &error);
    if (failed) {
        fprintf(stderr, "%s\n", error.message);
    }
    mortlaw_data_free(data);
    mortlaw_options_free(options);
    return failed;
}
