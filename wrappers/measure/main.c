// The program behind `truce measure`, linked with one plugin and the core:
//
//   truce-measure record|time|sample <sample rate> <block size> <tempo> [<frame> <note> on|off]...
//
// In the current folder it reads `state` and `signal`, which is floats, and writes `output`. It prints a line of JSON.
#include <stdlib.h>
#include <string.h>

#include "core/os.h"
#include "host/json.h"
#include "host/system.h"
#include "jobs.h"

#define FIXED_ARGUMENTS 5
#define PATIENCE_SECONDS 10

static void *read_file(const char *path, size_t *size) {
  uint64_t length = 0;
  FILE *file = truce_os_open_file(path, &length);
  *size = (size_t)length;
  void *bytes = host_allocate(*size);
  if (!file || fread(bytes, 1, *size, file) != *size) rig_fail("An input file could not be read.");
  fclose(file);
  return bytes;
}

static void end_if_stuck(void) {
  static uint32_t seen, idle_seconds;
  const uint32_t progress = rig_progress;
  idle_seconds = progress == seen ? idle_seconds + 1 : 0;
  seen = progress;
  if (idle_seconds >= PATIENCE_SECONDS) rig_fail("A block has not finished in 10 s. Look for a loop that never ends.");
}

static rig_setup_t read_setup(int count, char **arguments) {
  rig_setup_t setup = {
      .sample_rate = strtod(arguments[2], NULL),
      .block_size = (uint32_t)atoi(arguments[3]),
      .tempo = strtod(arguments[4], NULL),
      .note_count = (uint32_t)(count - FIXED_ARGUMENTS) / 3,
  };
  rig_note_t *notes = host_allocate(setup.note_count * sizeof *notes);
  for (uint32_t i = 0; i < setup.note_count; i++) {
    char **words = arguments + FIXED_ARGUMENTS + 3 * i;
    notes[i] = (rig_note_t){(uint32_t)atoi(words[0]), atoi(words[1]), strcmp(words[2], "on") == 0};
  }
  size_t signal_size;
  setup.notes = notes;
  setup.state = read_file("state", &setup.state_size);
  setup.signal = read_file("signal", &signal_size);
  setup.frames = (uint32_t)(signal_size / sizeof(float));
  if (setup.block_size == 0 || setup.frames % setup.block_size) rig_fail("The signal is not whole blocks.");
  return setup;
}

// [main]
int main(int count, char **arguments) {
  if (count < FIXED_ARGUMENTS) rig_fail("This program is for `truce measure` to run.");
  const rig_setup_t setup = read_setup(count, arguments);
  FILE *output = host_open_file("output", "wb");
  if (!output) rig_fail("The results could not be written.");
  truce_ticker_t *watch = truce_os_start_ticker(end_if_stuck, 1000);

  rig_t rig;
  rig_open(&rig, &setup);
  json_begin_line();
  if (strcmp(arguments[1], "record") == 0)
    job_record(&rig, output);
  else if (strcmp(arguments[1], "time") == 0)
    job_time(&rig, output);
  else
    job_sample(&rig, output);
  rig_check(&rig);
  if (fclose(output) != 0) rig_fail("The results could not be written.");
  json_end_line();

  truce_destroy(rig.core);
  if (watch) truce_os_stop_ticker(watch);
  return 0;
}
