#define _POSIX_C_SOURCE 200809L
#include "routes.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "inputs.h"

#define TRY(call)                                 \
    do {                                          \
        isomac_status failure = (call);           \
        if (failure != ISOMAC_OK) return failure; \
    } while (0)

static isomac_status as_boolean(isomac_status status, json_t **result) {
    if (status != ISOMAC_ERROR_MISMATCH) TRY(status);
    *result = json_boolean(status == ISOMAC_OK);
    return ISOMAC_OK;
}

static isomac_status as_text(const isomac_tag *tag, const json_t *input, json_t **result) {
    char text[ISOMAC_TAG_TEXT_SIZE];
    TRY(isomac_tag_encode(tag, text_field(input, "encoding"), text, sizeof text));
    *result = json_string(text);
    return ISOMAC_OK;
}

static isomac_status tag_of(const json_t *input, isomac_tag *tag) {
    const isomac_key *key;
    TRY(read_key(json_object_get(input, "key"), &key));
    isomac_blob message = read_bytes(json_object_get(input, "message"));
    return isomac_hmac(key, text_field(input, "algorithm"), message.data, message.length, tag);
}

static isomac_status hmac_at_once(const json_t *input, json_t **result) {
    isomac_tag tag;
    TRY(tag_of(input, &tag));
    return as_text(&tag, input, result);
}

static isomac_status hmac_streamed(const json_t *input, json_t **result) {
    const isomac_key *key;
    isomac_stream *stream;
    isomac_tag tag;
    TRY(read_key(json_object_get(input, "key"), &key));
    TRY(isomac_stream_new(key, text_field(input, "algorithm"), &stream));
    isomac_blob message = read_bytes(json_object_get(input, "message"));
    size_t first = message.length / 3;
    TRY(isomac_stream_update(stream, message.data, first));
    TRY(isomac_stream_update(stream, (const char *)message.data + first, message.length - first));
    TRY(isomac_stream_tag(stream, &tag));
    isomac_stream_free(stream);
    return as_text(&tag, input, result);
}

static isomac_status hmac_of_file(const json_t *input, json_t **result) {
    const isomac_key *key;
    isomac_tag tag;
    TRY(read_key(json_object_get(input, "key"), &key));
    isomac_blob message = read_bytes(json_object_get(input, "message"));
    char path[] = "message-XXXXXX";
    int file = mkstemp(path);
    if (write(file, message.data, message.length) != (ssize_t)message.length || close(file)) abort();
    isomac_status status = isomac_hmac_file(key, text_field(input, "algorithm"), path, &tag);
    unlink(path);
    TRY(status);
    return as_text(&tag, input, result);
}

static isomac_status verify_tag(const json_t *input, json_t **result) {
    isomac_tag tag;
    TRY(tag_of(input, &tag));
    typed_value theirs = read_value(json_object_get(input, "tag"));
    return as_boolean(isomac_tag_verify(&tag, text_field(input, "encoding"), theirs.data, theirs.length), result);
}

static isomac_status fingerprint(const json_t *input, json_t **result) {
    const isomac_key *key;
    char text[ISOMAC_FINGERPRINT_SIZE];
    TRY(read_key(json_object_get(input, "key"), &key));
    TRY(isomac_key_fingerprint(key, text, sizeof text));
    *result = json_string(text);
    return ISOMAC_OK;
}

static isomac_status pseudonymizer_of(const json_t *input, isomac_pseudonymizer **out) {
    const isomac_key *key;
    TRY(read_key(json_object_get(input, "key"), &key));
    isomac_options options = read_options(json_object_get(input, "options"));
    return isomac_pseudonymizer_new(key, &options, out);
}

static isomac_status one(const isomac_pseudonymizer *pseudonymizer, typed_value value, json_t **result) {
    size_t capacity = isomac_pseudonymizer_width(pseudonymizer) + 1;
    char *out = scratch(capacity);
    isomac_outcome outcome;
    TRY(isomac_pseudonymize_value(pseudonymizer, value.kind, value.data, value.length, out, capacity, &outcome));
    *result = outcome == ISOMAC_OUTCOME_NULL ? json_null() : json_string(out);
    return ISOMAC_OK;
}

static isomac_status pseudonyms_singly(const json_t *input, json_t **result) {
    isomac_pseudonymizer *pseudonymizer;
    TRY(pseudonymizer_of(input, &pseudonymizer));
    const json_t *values = json_object_get(input, "values");
    isomac_status status = ISOMAC_OK;
    *result = json_array();
    for (size_t i = 0; i < json_array_size(values) && status == ISOMAC_OK; i++) {
        json_t *pseudonym = NULL;
        status = one(pseudonymizer, read_value(json_array_get(values, i)), &pseudonym);
        json_array_append_new(*result, pseudonym);
    }
    isomac_pseudonymizer_free(pseudonymizer);
    return status;
}

static isomac_status pseudonyms_together(const json_t *input, json_t **result) {
    isomac_pseudonymizer *pseudonymizer;
    TRY(pseudonymizer_of(input, &pseudonymizer));
    isomac_column column = read_column(json_object_get(input, "values"));
    size_t width = isomac_pseudonymizer_width(pseudonymizer);
    char *out = scratch(column.count * width);
    isomac_outcome *outcomes = scratch(column.count);
    isomac_status status = isomac_pseudonymize_many(pseudonymizer, &column, out, column.count * width, outcomes);
    isomac_pseudonymizer_free(pseudonymizer);
    TRY(status);
    *result = json_array();
    for (size_t i = 0; i < column.count; i++) {
        size_t length = outcomes[i] == ISOMAC_OUTCOME_HASHED ? width : 0, used = strnlen(out, length);
        json_array_append_new(*result, outcomes[i] == ISOMAC_OUTCOME_NULL ? json_null() : json_stringn(out, used));
        out += length;
    }
    return ISOMAC_OK;
}

static isomac_status check(const isomac_pseudonymizer *pseudonymizer, const json_t *input, isomac_match *found) {
    typed_value value = read_value(json_object_get(input, "value"));
    typed_value theirs = read_value(json_object_get(input, "pseudonym"));
    return isomac_pseudonym_verify(pseudonymizer, value.kind, value.data, value.length, theirs.data, theirs.length,
                                   found);
}

static isomac_status verify_pseudonym(const json_t *input, json_t **result) {
    isomac_pseudonymizer *pseudonymizer;
    TRY(pseudonymizer_of(input, &pseudonymizer));
    isomac_status status = check(pseudonymizer, input, NULL);
    isomac_pseudonymizer_free(pseudonymizer);
    return as_boolean(status, result);
}

// The typed function gives only the key, so the rest of the result comes by way of JSON.
static isomac_status verify_rotated(const json_t *input, json_t **result) {
    const isomac_key **keys;
    isomac_pseudonymizer *pseudonymizer;
    size_t count = json_array_size(json_object_get(input, "keys"));
    if (count == 0) return NOT_APPLICABLE;
    TRY(read_keys(json_object_get(input, "keys"), &keys));
    isomac_options options = read_options(json_object_get(input, "options"));
    options.older_keys = keys + 1;
    options.older_key_count = count - 1;
    TRY(isomac_pseudonymizer_new(keys[0], &options, &pseudonymizer));
    isomac_match found;
    isomac_status status = check(pseudonymizer, input, &found);
    isomac_pseudonymizer_free(pseudonymizer);
    if (status == ISOMAC_ERROR_MISMATCH) {
        *result = json_pack("{sbsnsnsn}", "matches", 0, "key_index", "key_fingerprint", "current_pseudonym");
        return ISOMAC_OK;
    }
    TRY(status);
    TRY(by_json("verify_rotated", input, result));
    json_object_set_new(*result, "key_index", json_integer((json_int_t)found.key_index));
    json_object_set_new(*result, "key_fingerprint", json_string(found.key_fingerprint));
    return ISOMAC_OK;
}

// The typed function gives only the key's index, so the rest of the result comes by way of JSON.
static isomac_status verify_webhook(const json_t *input, json_t **result) {
    json_t *headers = json_object_get(input, "headers"), *body = json_object_get(input, "body"), *value;
    const char *scheme = text_field(input, "scheme"), *name;
    if (!scheme || !json_is_object(headers) || json_object_get(body, "parsed") || json_object_get(input, "method") ||
        json_object_get(input, "tolerance") || json_object_get(input, "ignore_time")) {
        return NOT_APPLICABLE;
    }
    isomac_header *pairs = scratch(json_object_size(headers) * sizeof *pairs);
    isomac_blob bytes = read_bytes(body);
    isomac_delivery delivery = {.headers = pairs, .body = bytes.data, .body_length = bytes.length};
    delivery.url = text_field(input, "url");
    delivery.now = json_number_value(json_object_get(input, "now"));
    json_object_foreach (headers, name, value) {
        if (!json_is_string(value)) return NOT_APPLICABLE;
        pairs[delivery.header_count++] = (isomac_header){name, json_string_value(value)};
    }
    const isomac_key **keys;
    size_t key_index;
    TRY(read_keys(json_object_get(input, "keys"), &keys));
    TRY(isomac_verify_webhook(scheme, keys, json_array_size(json_object_get(input, "keys")), &delivery, &key_index));
    if (by_json("verify_webhook", input, result) != ISOMAC_OK) *result = json_object();
    json_object_set_new(*result, "key_index", json_integer((json_int_t)key_index));
    return ISOMAC_OK;
}

isomac_status by_json(const char *operation, const json_t *input, json_t **result) {
    char *request = json_dumps(input, 0), *reply;
    isomac_status status = isomac_answer(operation, request, NULL, ISOMAC_SPELLING_REQUEST, &reply);
    free(request);
    TRY(status);
    json_t *answer = json_loads(reply, JSON_ALLOW_NUL, NULL);
    *result = json_incref(json_object_get(answer, "result"));
    json_decref(answer);
    isomac_string_free(reply);
    return ISOMAC_OK;
}

const route ROUTES[] = {
    {"hmac", "in one call", hmac_at_once, false},
    {"hmac", "streamed", hmac_streamed, false},
    {"hmac", "from a file", hmac_of_file, false},
    {"verify", "typed", verify_tag, false},
    {"fingerprint", "typed", fingerprint, false},
    {"pseudonym", "one at a time", pseudonyms_singly, false},
    {"pseudonym", "as a batch", pseudonyms_together, false},
    {"verify_pseudonym", "typed", verify_pseudonym, false},
    {"verify_rotated", "typed", verify_rotated, true},
    {"verify_webhook", "typed", verify_webhook, true},
    {NULL, NULL, NULL, false},
};
