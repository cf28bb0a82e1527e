/* Stands in for libFuzzer: runs a target on each named file, and reports as the unit tests do. */
#include "target.h"

#include "base/file.h"

#include <stdio.h>

int main(int count, char **paths)
{
    REQUIRE(count > 1);
    for (int i = 1; i < count; i++) {
        us_text content = {0};
        fprintf(stderr, "%s\n", paths[i]);
        REQUIRE(us_file_read(paths[i], US_MAX_TEXT_FILE, &content, NULL));
        /* A copy of the exact size lets ASan see a read past the end. */
        uint8_t *exact = us_alloc(content.length);
        memcpy(exact, us_text_string(&content), content.length);
        LLVMFuzzerTestOneInput(exact, content.length);
        us_free(exact);
        us_text_free(&content);
    }
    printf("[  PASSED  ] %d input(s).\n", count - 1);
    return 0;
}
