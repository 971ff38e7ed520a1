// Drives the vector files that it is given through the installed C library. It writes scratch files to the
// working directory.
#include <stdio.h>
#include <string.h>

#include "files.h"
#include "inputs.h"
#include "routes.h"

// An object may have more fields than its vector lists.
static bool holds(json_t *expected, const json_t *actual) {
    const char *name;
    size_t index;
    json_t *item;
    if (json_is_object(expected) && json_is_object(actual)) {
        json_object_foreach (expected, name, item) {
            if (!holds(item, json_object_get(actual, name))) return false;
        }
        return true;
    }
    if (json_is_array(expected) && json_is_array(actual)) {
        json_array_foreach (expected, index, item) {
            if (!holds(item, json_array_get(actual, index))) return false;
        }
        return json_array_size(expected) == json_array_size(actual);
    }
    if (json_is_number(expected) && json_is_number(actual)) {
        return json_number_value(expected) == json_number_value(actual);
    }
    return json_equal(expected, actual);
}

// Judges what one route gave, and frees its result.
static bool judge(const json_t *vector, const char *route_name, isomac_status status, json_t *result) {
    const char *error = text_field(vector, "error");
    bool passed = error ? strcmp(error, isomac_status_name(status)) == 0
                        : status == ISOMAC_OK && holds(json_object_get(vector, "result"), result);
    if (!passed) {
        printf("FAILED %s (%s): ", text_field(vector, "name"), route_name);
        if (status == ISOMAC_OK)
            json_dumpf(result, stdout, JSON_ENCODE_ANY);
        else
            printf("%s: %s", isomac_status_name(status), isomac_error_message());
        putchar('\n');
    }
    json_decref(result);
    return passed;
}

// An operation that nothing knows reaches isomac_answer, which refuses it.
static bool passes(const json_t *vector) {
    const char *operation = text_field(vector, "operation");
    const json_t *input = json_object_get(vector, "input");
    bool passed = true, needs_json = true;
    for (const route *way = ROUTES; way->operation; way++) {
        if (strcmp(way->operation, operation) != 0) continue;
        json_t *result = NULL;
        isomac_status status = way->run(input, &result);
        if (status != NOT_APPLICABLE) passed &= judge(vector, way->name, status, result);
        needs_json = way->also_json;
    }
    if (needs_json) {
        json_t *result = NULL;
        bool has_files = json_object_get(vector, "files");
        if (has_files) enter_folder(vector);
        isomac_status status = by_json(operation, input, &result);
        passed &= judge(vector, "as JSON", status, result);
        if (has_files) passed &= leave_folder(vector);
    }
    release_inputs();
    return passed;
}

int main(int count, char **paths) {
    int passed = 0, failed = 0;
    for (int i = 1; i < count; i++) {
        json_error_t error;
        json_t *file = json_load_file(paths[i], JSON_ALLOW_NUL, &error), *vector;
        size_t index;
        if (!file) {
            fprintf(stderr, "error: %s: %s\n", paths[i], error.text);
            return 2;
        }
        json_array_foreach (json_object_get(file, "cases"), index, vector) {
            if (passes(vector))
                passed++;
            else
                failed++;
        }
        json_decref(file);
    }
    printf("c: %d passed, %d failed\n", passed, failed);
    return failed > 0 || passed == 0;
}
