#include "inputs.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct owned {
    struct owned *next;
    void *memory;
    isomac_key *key;
} owned;

static owned *all_owned;

static void *allocate(size_t size) {
    void *memory = calloc(size ? size : 1, 1);
    if (!memory) abort();
    return memory;
}

static owned *own(void) {
    owned *entry = allocate(sizeof *entry);
    entry->next = all_owned;
    return all_owned = entry;
}

// Each piece is its own allocation of the exact size, so that Valgrind sees any access past it.
void *scratch(size_t size) { return own()->memory = allocate(size); }

void release_inputs(void) {
    while (all_owned) {
        owned *entry = all_owned;
        all_owned = entry->next;
        free(entry->memory);
        isomac_key_free(entry->key);
        free(entry);
    }
}

static void unreadable(const char *what) {
    fprintf(stderr, "error: a vector holds %s in a form that this runner does not know\n", what);
    exit(2);
}

static typed_value copied(isomac_kind kind, const void *data, size_t length) {
    return (typed_value){kind, memcpy(scratch(length), data, length), length};
}

const char *text_field(const json_t *object, const char *name) {
    return json_string_value(json_object_get(object, name));
}

// Reads hex or base64, whose symbols each stand for `bits` bits.
static isomac_blob decode(const char *text, const char *symbols, int bits) {
    size_t count = strcspn(text, "="), length = 0;
    unsigned char *bytes = scratch(count * (size_t)bits / 8);
    unsigned pending = 0;
    int held = 0;
    for (size_t i = 0; i < count; i++) {
        const char *symbol = strchr(symbols, text[i]);
        if (!symbol) unreadable("bytes");
        pending = pending << bits | (unsigned)(symbol - symbols);
        if ((held += bits) >= 8) bytes[length++] = (unsigned char)(pending >> (held -= 8));
    }
    return (isomac_blob){bytes, length};
}

isomac_blob read_bytes(const json_t *bytes) {
    const json_t *text = json_object_get(bytes, "text");
    const char *hex = text_field(bytes, "hex"), *base64 = text_field(bytes, "base64");
    if (hex) return decode(hex, "0123456789abcdef", 4);
    if (base64) return decode(base64, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", 6);
    if (!text) unreadable("bytes");
    typed_value copy = copied(ISOMAC_KIND_BYTES, json_string_value(text), json_string_length(text));
    return (isomac_blob){copy.data, copy.length};
}

static typed_value read_integer(const char *digits) {
    errno = 0;
    int64_t integer = strtoll(digits, NULL, 10);
    if (errno == ERANGE) return copied(ISOMAC_KIND_TEXT, digits, strlen(digits));
    return copied(ISOMAC_KIND_INTEGER, &integer, sizeof integer);
}

static typed_value read_date(const char *text) {
    int32_t date[3];
    if (sscanf(text, "%d-%d-%d", &date[0], &date[1], &date[2]) != 3) unreadable("a date");
    return copied(ISOMAC_KIND_DATE, date, sizeof date);
}

// Writes each unit as UTF-8 would if it were a character, surrogates too.
static typed_value read_utf16(const json_t *units) {
    unsigned char *bytes = scratch(3 * json_array_size(units)), *end = bytes;
    for (size_t i = 0; i < json_array_size(units); i++) {
        unsigned unit = (unsigned)json_integer_value(json_array_get(units, i));
        if (unit >= 0x800) {
            *end++ = (unsigned char)(0xE0 | unit >> 12);
            *end++ = (unsigned char)(0x80 | (unit >> 6 & 0x3F));
        } else if (unit >= 0x80) {
            *end++ = (unsigned char)(0xC0 | unit >> 6);
        }
        *end++ = (unsigned char)(unit < 0x80 ? unit : 0x80 | (unit & 0x3F));
    }
    return (typed_value){ISOMAC_KIND_TEXT, bytes, (size_t)(end - bytes)};
}

typed_value read_value(const json_t *value) {
    const char *text;
    if (json_is_null(value)) return copied(ISOMAC_KIND_NULL, "", 0);
    if (json_is_string(value)) return copied(ISOMAC_KIND_TEXT, json_string_value(value), json_string_length(value));
    if (json_is_boolean(value)) return copied(ISOMAC_KIND_BOOLEAN, &(uint8_t){json_is_true(value)}, 1);
    if ((text = text_field(value, "integer"))) return read_integer(text);
    if ((text = text_field(value, "float"))) return copied(ISOMAC_KIND_FLOAT, &(double){atof(text)}, sizeof(double));
    if ((text = text_field(value, "date"))) return read_date(text);
    if (json_object_get(value, "utf16")) return read_utf16(json_object_get(value, "utf16"));
    isomac_blob bytes = read_bytes(value);
    return (typed_value){ISOMAC_KIND_BYTES, bytes.data, bytes.length};
}

isomac_column read_column(const json_t *values) {
    size_t count = json_array_size(values);
    typed_value *typed = scratch(count * sizeof *typed);
    uint64_t *offsets = scratch((count + 1) * sizeof *offsets);
    isomac_kind *kinds = scratch(count);
    for (size_t i = 0; i < count; i++) {
        typed[i] = read_value(json_array_get(values, i));
        kinds[i] = typed[i].kind;
        offsets[i + 1] = offsets[i] + typed[i].length;
    }
    char *data = scratch(offsets[count]);
    for (size_t i = 0; i < count; i++) memcpy(data + offsets[i], typed[i].data, typed[i].length);
    return (isomac_column){.data = data, .length = offsets[count], .offsets = offsets, .kinds = kinds, .count = count};
}

isomac_options read_options(const json_t *options) {
    return (isomac_options){
        .algorithm = text_field(options, "algorithm"),
        .normalize = text_field(options, "normalize"),
        .domain = text_field(options, "domain"),
        .encoding = text_field(options, "encoding"),
        .prefix = text_field(options, "prefix"),
        .length = (size_t)json_integer_value(json_object_get(options, "length")),
    };
}

isomac_status read_key(const json_t *key, const isomac_key **out) {
    const json_t *secret = json_object_get(key, "secret");
    if (!secret) unreadable("a key");
    owned *entry = own();
    isomac_status status =
        isomac_key_new(json_string_value(secret), json_string_length(secret), text_field(key, "format"), &entry->key);
    *out = entry->key;
    return status;
}

isomac_status read_keys(const json_t *keys, const isomac_key ***out) {
    *out = scratch(json_array_size(keys) * sizeof **out);
    isomac_status status = ISOMAC_OK;
    for (size_t i = 0; i < json_array_size(keys) && status == ISOMAC_OK; i++) {
        status = read_key(json_array_get(keys, i), *out + i);
    }
    return status;
}
