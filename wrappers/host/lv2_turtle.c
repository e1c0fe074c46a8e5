#include "lv2_turtle.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "stream.h"
#include "system.h"

#define DEEPEST_NESTING 16

typedef struct {
  const char *at;
  bool failed;
} parser_t;

static char peek(parser_t *parser) {
  for (;; parser->at += strcspn(parser->at, "\n")) {
    parser->at += strspn(parser->at, " \t\r\n");
    if (*parser->at != '#') return *parser->at;
  }
}

static bool take(parser_t *parser, char mark) {
  const bool is_next = !parser->failed && peek(parser) == mark;
  parser->at += is_next;
  return is_next;
}

static char *copy(const char *text, size_t length) { return memcpy(host_allocate(length + 1), text, length); }

// We write \u only for control characters, which become spaces here.
static char *read_literal(parser_t *parser) {
  const char *end = parser->at;
  for (; *end && *end != '"' && *end != '\n'; end++) end += *end == '\\' && end[1];
  parser->failed |= *end != '"';
  char *text = copy(parser->at, (size_t)(end - parser->at)), *to = text;
  for (const char *from = text; *from; from++) {
    if (*from != '\\' || !*++from || *from == '\\' || *from == '"') {
      if (!(*to++ = *from)) break;
    } else {
      *to++ = ' ';
      if (*from == 'u') from += strspn(from + 1, "0123456789abcdef") >= 4 ? 4 : 0;
    }
  }
  *to = 0;
  parser->at = end + (*end == '"');
  if (*parser->at == '^') parser->at += strcspn(parser->at, " \r\n");
  return text;
}

static char *read_term(parser_t *parser) {
  if (take(parser, '"')) return read_literal(parser);
  const bool is_uri = take(parser, '<');
  const size_t length = strcspn(parser->at, is_uri ? "> \n" : " \t\r\n,;[]");
  char *text = copy(parser->at, length);
  parser->at += length;
  parser->failed |= is_uri ? !take(parser, '>') : length == 0;
  return text;
}

static turtle_node_t *append(turtle_node_t ***end, const char *predicate) {
  turtle_node_t *node = **end = host_allocate(sizeof *node);
  node->predicate = predicate ? copy(predicate, strlen(predicate)) : NULL;
  *end = &node->next;
  return node;
}

static void read_properties(parser_t *parser, turtle_node_t *owner, int depth) {
  turtle_node_t **end = &owner->properties;
  parser->failed |= depth > DEEPEST_NESTING;
  do {
    char *predicate = read_term(parser);
    do {
      turtle_node_t *node = append(&end, predicate);
      const bool is_blank = take(parser, '[');
      node->text = is_blank ? copy("", 0) : read_term(parser);
      if (is_blank) read_properties(parser, node, depth + 1);
      if (is_blank && !take(parser, ']')) parser->failed = true;
    } while (take(parser, ','));
    free(predicate);
  } while (take(parser, ';'));
}

// A line of @prefix has the shape of a statement, and is kept as one.
turtle_node_t *turtle_read(const char *path) {
  host_stream_t file = {0};
  if (!host_read_file(path, &file)) return NULL;
  char *text = copy(file.size ? (const char *)file.bytes : "", file.size);
  parser_t parser = {text, false};
  turtle_node_t *root = host_allocate(sizeof *root), **end = &root->properties;
  while (!parser.failed && peek(&parser)) {
    turtle_node_t *subject = append(&end, NULL);
    subject->text = read_term(&parser);
    read_properties(&parser, subject, 0);
    if (!take(&parser, '.')) parser.failed = true;
  }
  free(text);
  free(file.bytes);
  if (!parser.failed) return root;
  turtle_free(root);
  return NULL;
}

void turtle_free(turtle_node_t *node) {
  for (turtle_node_t *next; node; node = next) {
    next = node->next;
    turtle_free(node->properties);
    free(node->predicate);
    free(node->text);
    free(node);
  }
}

const turtle_node_t *turtle_find(const turtle_node_t *node, const char *predicate, const char *text) {
  for (node = node ? node->properties : NULL; node; node = node->next) {
    const bool has_predicate = !predicate || (node->predicate && strcmp(node->predicate, predicate) == 0);
    if (has_predicate && (!text || strcmp(node->text, text) == 0)) return node;
  }
  return NULL;
}

const char *turtle_text(const turtle_node_t *node, const char *predicate) {
  node = turtle_find(node, predicate, NULL);
  return node ? node->text : "";
}

double turtle_number(const turtle_node_t *node, const char *predicate) {
  const char *text = turtle_text(node, predicate);
  return *text ? strtod(text, NULL) : NAN;
}
