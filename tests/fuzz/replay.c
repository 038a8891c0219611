/* Runs a fuzz target once on each file that is named. */
#include "target.h"

#include <stdio.h>

int main(int count, char **paths) {
    static uint8_t bytes[1 << 16];
    for (int i = 1; i < count; i++) {
        FILE *file = fopen(paths[i], "rb");
        if (file == NULL) {
            return EXIT_FAILURE;
        }
        size_t size = fread(bytes, 1, sizeof bytes, file);
        fclose(file);
        LLVMFuzzerTestOneInput(bytes, size);
    }
    return count > 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
