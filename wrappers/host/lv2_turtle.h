// Reads the Turtle that truce-ts writes. Prefixed names stay as they are spelt. All of it is [main].
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct turtle_node turtle_node_t;
struct turtle_node {
  char *predicate; // null for a subject
  char *text;      // a name, a URI or a literal, without its brackets or quotes; empty for a blank node
  turtle_node_t *properties, *next;
};

// The file's subjects, as the properties of a root. Null when it cannot be read or is not Turtle.
turtle_node_t *turtle_read(const char *path);
void turtle_free(turtle_node_t *node);

// These take null for a node with no properties. A null `predicate` stands for subjects, and a null `text` for any.
const turtle_node_t *turtle_find(const turtle_node_t *node, const char *predicate, const char *text);
// Empty, or NaN, when there is none.
const char *turtle_text(const turtle_node_t *node, const char *predicate);
double turtle_number(const turtle_node_t *node, const char *predicate);
