#define _GNU_SOURCE
#include "files.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "inputs.h"

static void require(bool done, const char *what) {
    if (done) return;
    perror(what);
    exit(2);
}

static void write_file(const char *name, isomac_blob content) {
    char *path = strcpy(scratch(strlen(name) + 1), name);
    for (char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = 0;
        mkdir(path, 0700);
        *slash = '/';
    }
    FILE *file = fopen(path, "wb");
    require(file && fwrite(content.data, 1, content.length, file) == content.length && fclose(file) == 0, path);
}

void enter_folder(const json_t *vector) {
    char folder[] = "case-XXXXXX";
    const char *name;
    json_t *content;
    require(mkdtemp(folder) && chdir(folder) == 0, folder);
    json_object_foreach (json_object_get(vector, "files"), name, content) {
        write_file(name, read_bytes(content));
    }
}

// How many of the texts the content holds.
static size_t count_held(const char *content, size_t length, const json_t *texts) {
    size_t index, count = 0;
    json_t *text;
    json_array_foreach (texts, index, text) {
        count += memmem(content, length, json_string_value(text), json_string_length(text)) != NULL;
    }
    return count;
}

static bool is_as_stated(const char *path, const json_t *stated) {
    struct stat about;
    bool exists = stat(path, &about) == 0;
    if (json_is_null(stated) || !exists) return json_is_null(stated) && !exists;
    size_t length = (size_t)about.st_size;
    char *content = scratch(length + 1);
    FILE *file = fopen(path, "rb");
    require(file && fread(content, 1, length, file) == length && fclose(file) == 0, path);
    const char *whole = text_field(stated, "text");
    if (whole) return strlen(whole) == length && strcmp(whole, content) == 0;
    const json_t *holds = json_object_get(stated, "holds");
    return count_held(content, length, holds) == json_array_size(holds) &&
           count_held(content, length, json_object_get(stated, "lacks")) == 0;
}

bool leave_folder(const json_t *vector) {
    bool passed = true;
    const char *path;
    json_t *stated;
    json_object_foreach (json_object_get(vector, "outputs"), path, stated) {
        if (is_as_stated(path, stated)) continue;
        printf("FAILED %s: wrong output %s\n", text_field(vector, "name"), path);
        passed = false;
    }
    require(chdir("..") == 0, "..");
    return passed;
}
