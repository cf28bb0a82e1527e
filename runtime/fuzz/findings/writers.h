/* The results of a campaign, whose findings are sorted, as documents. */
#ifndef US_FUZZ_FINDINGS_WRITERS_H
#define US_FUZZ_FINDINGS_WRITERS_H

#include "fuzz/findings/results.h"

/* Lists the kinds in `whole_kinds`, a set of bits, in full and no others. With none it is a brief report. */
void us_results_write_text(const us_results *results, uint32_t whole_kinds, bool colour, us_text *out);

/* One document, with one finding on each line. */
void us_results_write_json(const us_results *results, us_text *out);

void us_results_write_sarif(const us_results *results, us_text *out);
void us_results_write_html(const us_results *results, us_text *out);

/* A script for `understudy run`. The finding must have a witness. */
void us_finding_write_script(const us_results *results, const us_finding *finding, us_text *out);

/* What the writers share. Each gives a new string. */
char *us_results_headline(const us_results *results);
char *us_finding_script_name(const us_finding *finding); /* within the output folder */
char *us_short_component(const char *flat_name);

/* The lines to show: the `adb` line, or the script if that one line would not do. */
size_t us_finding_command_count(const us_finding *finding);
const char *us_finding_command(const us_finding *finding, size_t index);

#endif
