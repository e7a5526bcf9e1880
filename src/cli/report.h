/* What plan, inspect and encrypt all say of a lock. */
#ifndef WL_CLI_REPORT_H
#define WL_CLI_REPORT_H

#include <stdio.h>

#include "cli/json.h"
#include "scheme/header.h"

/* Starts a line of a two-column report. */
void wl_report_line(FILE *to, const char *label, const char *format, ...) WL_PRINTF(3, 4);

/* The puzzle, the parameters and the size: for a person, and as fields of an open JSON object. */
void wl_report_lock(FILE *to, const wl_header *header, const wl_instance *instance,
                    double file_bytes);
/* The JSON form. */
void wl_report_lock_json(wl_json *json, const wl_header *header, const wl_instance *instance,
                         double file_bytes);

typedef struct {
    char text[2 * WL_DIGEST_BYTES + 1];
} wl_hex_digest;
/* In lower case. */
wl_hex_digest wl_digest_hex(const wl_digest *digest);

#endif
