// Turns the inputs of a vector into what isomac.h takes.
#ifndef INPUTS_H
#define INPUTS_H

#include <isomac.h>
#include <jansson.h>

// A typed value, whose bytes live until release_inputs.
typedef struct {
    isomac_kind kind;
    const void *data;
    size_t length;
} typed_value;

// Zeroed memory that lives until release_inputs.
void *scratch(size_t size);
void release_inputs(void);

// A field's string, or NULL if the field is absent.
const char *text_field(const json_t *object, const char *name);

isomac_blob read_bytes(const json_t *bytes);
typed_value read_value(const json_t *value);
isomac_column read_column(const json_t *values);
isomac_options read_options(const json_t *options);

// The keys live until release_inputs.
isomac_status read_key(const json_t *key, const isomac_key **out);
isomac_status read_keys(const json_t *keys, const isomac_key ***out);

#endif
