// `truce-host run`: drives plugins from a script. docs/formats.md lists the commands. Everything here is [main].
//
// A line is a command and then key=value words, in which %XX stands for a byte. Every command answers with one line of
// JSON, except `event`. A mistake in the script prints {"error": text} and ends the run.
#pragma once

#include "render.h"

// `path` may be "-" for standard input. True if the script ran to its end.
bool host_run_script(const char *bundle, const char *path);

enum { SCRIPT_MAX_WORDS = 32 };

typedef struct {
  const char *key;
  char *value;
} script_word_t;

// A `process` or a `loop`, from its command until its answer.
typedef struct {
  host_render_t render;
  host_events_t events;
  host_transport_t transport;
  uint32_t block_sizes[64];
  size_t output_size;
  host_loop_t loop;
} script_job_t;

typedef struct {
  const char *bundle;
  host_instance_t **instances; // null once destroyed
  uint32_t instance_count;

  host_events_t events; // for the next process, loop or flush
  script_job_t job;

  script_word_t words[SCRIPT_MAX_WORDS];
  uint32_t word_count;
} script_t;

// Splits a line in place, and gives its command, or null for an empty line or a comment.
const char *script_parse(script_t *script, char *line);

__attribute__((format(printf, 1, 2))) _Noreturn void script_fail(const char *format, ...);

// Arguments of the current line. script_find gives null for one that is absent; script_text fails.
char *script_find(script_t *script, const char *key);
char *script_text(script_t *script, const char *key);
double script_number(script_t *script, const char *key, double fallback);
bool script_flag(script_t *script, const char *key);
// Whole numbers with commas between. Gives their count.
uint32_t script_list(script_t *script, const char *key, uint32_t *numbers, uint32_t capacity);

// The one that instance=N names, or else the newest.
host_instance_t *script_instance(script_t *script);

// Each writes the members of its answer.
typedef void script_command_t(script_t *script);
script_command_t script_describe, script_process, script_loop, script_join, script_flush;

script_command_t script_open_editor, script_close_editor, script_destroy_parent, script_resize_editor,
    script_scale_editor, script_press_key, script_run_editors;

// Queues the event that the line gives.
void script_add_event(script_t *script);
host_transport_t script_transport(script_t *script);
void script_write_events(const host_events_t *events);
