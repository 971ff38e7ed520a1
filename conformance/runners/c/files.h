// The files that a vector runs among, and those that it must leave.
#ifndef FILES_H
#define FILES_H

#include <jansson.h>
#include <stdbool.h>

// Moves into a fresh folder, and writes the vector's files there.
void enter_folder(const json_t *vector);

// Moves back. Says whether the vector's outputs are as it states, and prints each that is not.
bool leave_folder(const json_t *vector);

#endif
