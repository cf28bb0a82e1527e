/* One self-contained page: the viewer in page/, followed by the lines of a .jsonl trace as inert data. */
#include "report/trace_format.h"

#define EMBED(name, file) \
    __asm__(".pushsection .rodata\n" #name ":\n.incbin \"runtime/report/page/" file \
            "\"\n.byte 0\n.popsection"); \
    extern const char name[] __attribute__((visibility("hidden")))

EMBED(page_markup, "page.html");
EMBED(page_style, "page.css");
EMBED(page_model, "model.js");
EMBED(page_diagram, "diagram.js");
EMBED(page_controls, "controls.js");

static void *begin(us_text *out, int32_t api)
{
    us_text_printf(out, "%s<style>\n%s</style>\n<script>\n%s%s%s</script>\n", page_markup, page_style,
                   page_model, page_diagram, page_controls);
    us_text_add(out, "<script id=\"events\" type=\"application/x-ndjson\">\n");
    return us_jsonl_format.begin(out, api);
}

static void add(void *state, us_text *out, const us_event *event)
{
    us_jsonl_format.add(state, out, event);
}

static void finish(const void *state, us_text *out)
{
    (void)state;
    us_text_add(out, "</script>\n</body>\n</html>\n");
}

const us_trace_format us_html_format = {".html", begin, add, finish, us_free};
