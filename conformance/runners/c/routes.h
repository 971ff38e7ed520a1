// The ways to carry out a vector's operation through isomac.h.
#ifndef ROUTES_H
#define ROUTES_H

#include <isomac.h>
#include <jansson.h>
#include <stdbool.h>

// What a route returns for a case that it cannot express, where another route can.
enum { NOT_APPLICABLE = -1 };

typedef struct {
    const char *operation;
    const char *name;
    // Sets `result` on success.
    isomac_status (*run)(const json_t *input, json_t **result);
    // Whether isomac_call has the operation too.
    bool also_json;
} route;

// The typed routes, up to one whose operation is NULL. A case must pass by each of its operation's.
extern const route ROUTES[];

isomac_status by_json(const char *operation, const json_t *input, json_t **result);

#endif
