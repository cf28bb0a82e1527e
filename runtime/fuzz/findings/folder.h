/*
 * The output folder of a campaign. Its record is findings.jsonl: the head of the results, then a line for
 * each finding and for the count of runs, appended as they come. All other files are made from that.
 */
#ifndef US_FUZZ_FINDINGS_FOLDER_H
#define US_FUZZ_FINDINGS_FOLDER_H

#include "fuzz/findings/results.h"

typedef struct us_finding_folder us_finding_folder;

/* Creates it if need be. An earlier campaign's files move to earlier/N. It borrows `results`. */
us_finding_folder *us_finding_folder_open(const char *path, const us_results *results, us_exception **error);

/* Both give false once anything could not be written; closing says why. */
bool us_finding_folder_add(us_finding_folder *folder, const us_finding *finding);
bool us_finding_folder_note_runs(us_finding_folder *folder);

/* Writes the summaries and frees it. */
bool us_finding_folder_close(us_finding_folder *folder, us_exception **error);

/* Fills results that are empty. The folder of a campaign that was killed, or still runs, will do. */
bool us_finding_folder_read(const char *path, us_results *results, us_exception **error);

#endif
