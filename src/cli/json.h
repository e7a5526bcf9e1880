/* JSON on standard output. Start from {0}. A NULL key is for an item of an array. */
#ifndef WL_CLI_JSON_H
#define WL_CLI_JSON_H

#include <stdbool.h>

typedef struct {
    int depth;
    bool filled; /* the open object or array has a member */
} wl_json;

/* `bracket` is '{' or '[', and then '}' or ']'. */
void wl_json_open(wl_json *json, const char *key, char bracket);
/* Ends the innermost object or array. */
void wl_json_close(wl_json *json, char bracket);

/* `text` is valid UTF-8. */
void wl_json_string(wl_json *json, const char *key, const char *text);
/* null if it is not finite. */
void wl_json_number(wl_json *json, const char *key, double value);
/* true or false. */
void wl_json_bool(wl_json *json, const char *key, bool value);

#endif
