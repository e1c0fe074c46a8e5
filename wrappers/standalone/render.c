// Raw files hold every channel of every bus, interleaved. A MIDI file has a message a line: its frame, then hex bytes.
#include <stdlib.h>

#include "core/files.h"
#include "engine.h"
#include "midi_queue.h"
#include "offline.h"
#include "options.h"
#include "system.h"
#include "words.h"

enum { USUAL_RATE = 48000 };
static const size_t LARGEST_FILE = (size_t)1 << 32;

typedef struct {
  uint8_t *bytes;
  size_t size, capacity;
  bool is_cut;
} buffer_t;

typedef struct {
  const float *input;
  uint64_t input_frames, frames, position;
  float *output;
  buffer_t sent;
  // The MIDI file, and its next message.
  char *unread;
  int line;
  uint64_t message_frame;
  uint32_t message_size;
  uint8_t message[MAX_MIDI_MESSAGE];
} render_t;

static void append(buffer_t *buffer, const char *format, unsigned long long number) {
  enum { ROOM = 32 };
  if (buffer->capacity - buffer->size < ROOM) {
    uint8_t *grown = realloc(buffer->bytes, 2 * buffer->capacity + ROOM);
    buffer->is_cut |= !grown;
    if (!grown) return;
    buffer->bytes = grown;
    buffer->capacity = 2 * buffer->capacity + ROOM;
  }
  buffer->size += (size_t)snprintf((char *)buffer->bytes + buffer->size, ROOM, format, number);
}

static void note_sent(void *context, uint32_t offset, const uint8_t *bytes, uint32_t size) {
  render_t *render = context;
  append(&render->sent, "%llu", render->position + offset);
  for (uint32_t i = 0; i < size; i++) append(&render->sent, i + 1 < size ? " %02llx" : " %02llx\n", bytes[i]);
}

// Leaves a size of 0 after the last. False, having said why, for a line that is wrong.
static bool read_message(render_t *render) {
  render->message_size = 0;
  char *line, *end;
  do {
    line = render->unread ? words_next_line(&render->unread) : NULL;
    render->line++;
  } while (line && !*line);
  if (!line) return true;

  const uint64_t frame = strtoull(line, &end, 10);
  bool is_valid = *line >= '0' && *line <= '9' && frame >= render->message_frame && (*end == ' ' || *end == '\t');
  for (render->message_frame = frame; is_valid && *(line = end);) {
    const unsigned long byte = strtoul(line, &end, 16);
    is_valid = end != line && byte <= UINT8_MAX && render->message_size < MAX_MIDI_MESSAGE;
    if (is_valid) render->message[render->message_size++] = (uint8_t)byte;
  }
  if (is_valid && (render->message[0] >= SYSEX_START || render->message_size == midi_message_size(render->message[0])))
    return true;
  return words_fail("%s:%d must be a frame, in order, and a MIDI message in hex, such as: 4800 90 3c 7f",
                    option_text(OPTION_RAW_MIDI_INPUT), render->line);
}

static bool play_block(render_t *render, uint32_t frames) {
  static float planes[2][TRUCE_MAX_CHANNELS][MAX_BUFFER_FRAMES];
  const uint32_t input_count = engine_channels(INWARD), output_count = engine_channels(OUTWARD);
  const float *inputs[TRUCE_MAX_CHANNELS];
  float *outputs[TRUCE_MAX_CHANNELS];
  for (uint32_t channel = 0; channel < TRUCE_MAX_CHANNELS; channel++)
    inputs[channel] = planes[INWARD][channel], outputs[channel] = planes[OUTWARD][channel];
  for (uint64_t i = 0, at = render->position; i < frames; i++, at++)
    for (uint32_t channel = 0; channel < input_count; channel++)
      planes[INWARD][channel][i] = at < render->input_frames ? render->input[at * input_count + channel] : 0;

  engine_begin(&(engine_block_t){frames, .offline = true, inputs, outputs, note_sent, render});
  bool is_valid = true;
  while (is_valid && render->message_size && render->message_frame < render->position + frames) {
    engine_midi((uint32_t)(render->message_frame - render->position), render->message, render->message_size);
    is_valid = read_message(render);
  }
  engine_end();

  for (uint64_t i = 0, at = render->position; i < frames; i++, at++)
    for (uint32_t channel = 0; channel < output_count; channel++)
      render->output[at * output_count + channel] = outputs[channel][i];
  render->position += frames;
  return is_valid;
}

// True, with null, for a file that no option names.
static bool read_named(option_t option, uint8_t **bytes, size_t *size) {
  if (!option_is_given(option)) return true;
  *bytes = truce_read_file(option_text(option), LARGEST_FILE, size);
  return *bytes || words_fail("%s cannot be read.", option_text(option));
}

static bool write_named(option_t option, const void *bytes, size_t size) {
  return !option_is_given(option) || truce_write_file(option_text(option), bytes ? bytes : "", size) ||
         words_fail("%s could not be written.", option_text(option));
}

static bool play_all(render_t *render, size_t input_size) {
  const size_t input_frame = engine_channels(INWARD) * sizeof(float);
  if (input_size > 0 && (input_frame == 0 || input_size % input_frame != 0))
    return words_fail("%s must hold whole frames of %u 32-bit floats.", option_text(OPTION_RAW_INPUT),
                      engine_channels(INWARD));
  if (!render->input && !option_is_given(OPTION_FRAMES))
    return words_fail("--raw-output needs a length. Add --raw-input or --frames.");
  render->input_frames = input_size ? input_size / input_frame : 0;
  render->frames = option_is_given(OPTION_FRAMES) ? (uint64_t)option_number(OPTION_FRAMES) : render->input_frames;
  const size_t output_size = render->frames * engine_channels(OUTWARD) * sizeof(float);
  render->output = output_size < LARGEST_FILE ? malloc(output_size + 1) : NULL;
  if (!render->output) return words_fail("That is too long to render at once. Give fewer --frames.");

  const uint32_t rate = (uint32_t)option_number(OPTION_SAMPLE_RATE), block = (uint32_t)option_number(OPTION_BUFFER);
  if (!engine_activate((timing_t){rate ? rate : USUAL_RATE, block})) return words_fail("The plugin would not start.");
  if (!read_message(render)) return false;
  while (render->position < render->frames) {
    const uint64_t left = render->frames - render->position;
    if (system_wants_quit() || !play_block(render, left < block ? (uint32_t)left : block)) return false;
  }
  if (render->sent.is_cut) return words_fail("Memory ran out.");
  return write_named(OPTION_RAW_OUTPUT, render->output, output_size) &&
         write_named(OPTION_RAW_MIDI_OUTPUT, render->sent.bytes, render->sent.size);
}

bool offline_render(void) {
  uint8_t *input = NULL, *midi = NULL;
  size_t input_size = 0, midi_size;
  const bool is_read =
      read_named(OPTION_RAW_INPUT, &input, &input_size) && read_named(OPTION_RAW_MIDI_INPUT, &midi, &midi_size);
  render_t render = {.input = (const float *)input, .unread = (char *)midi};
  const bool is_done = is_read && play_all(&render, input_size);
  free(input);
  free(midi);
  free(render.output);
  free(render.sent.bytes);
  return is_done;
}
