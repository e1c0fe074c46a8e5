#include "midi_queue.h"

#include "core/os.h"
#include "ring.h"

enum { STATUS_BIT = 0x80, NOTE_OFF = 0x80, NOTE_ON = 0x90, FIRST_REAL_TIME = 0xf8 };

static uint8_t storage[2][1 << 17];
static ring_t queues[2] = {RING_OF(storage[INWARD]), RING_OF(storage[OUTWARD])};
// Each input device may call from a thread of its own.
static truce_mutex_t receiving = TRUCE_MUTEX_INIT;

uint32_t midi_message_size(uint8_t status) {
  if (status < STATUS_BIT || status >= SYSEX_START) return 0;
  return status >= 0xc0 && status < 0xe0 ? 2 : 3;
}

// Half of a queue is kept for the ends of notes.
static void enqueue(direction_t direction, const uint8_t *bytes, uint32_t size) {
  ring_t *queue = &queues[direction];
  const uint8_t kind = bytes[0] & 0xf0;
  const bool ends_note = kind == NOTE_OFF || (kind == NOTE_ON && bytes[2] == 0);
  if (ends_note || ring_waiting(queue) + size < queue->capacity / 2) ring_write_message(queue, bytes, size);
}

static void receive_byte(midi_stream_t *stream, uint8_t byte) {
  if (byte >= FIRST_REAL_TIME) return;
  const bool in_sysex = stream->size > 0 && stream->bytes[0] == SYSEX_START;
  const bool ends_sysex = in_sysex && byte == SYSEX_END;
  if (byte & STATUS_BIT && !ends_sysex) {
    stream->bytes[0] = byte;
    stream->size = byte == SYSEX_START || midi_message_size(byte) > 0;
    return;
  }
  if (stream->size == MAX_MIDI_MESSAGE) stream->size = 0;
  if (stream->size == 0) return;

  stream->bytes[stream->size++] = byte;
  if (!ends_sysex && stream->size != midi_message_size(stream->bytes[0])) return;
  enqueue(INWARD, stream->bytes, stream->size);
  stream->size = in_sysex ? 0 : 1;
}

void midi_receive(midi_stream_t *stream, const uint8_t *bytes, uint32_t size) {
  truce_os_lock(&receiving);
  for (uint32_t i = 0; i < size; i++) receive_byte(stream, bytes[i]);
  truce_os_unlock(&receiving);
}

void midi_post(const uint8_t *bytes, uint32_t size) {
  if (size <= MAX_MIDI_MESSAGE) enqueue(OUTWARD, bytes, size);
}

uint32_t midi_take(direction_t direction, uint8_t bytes[MAX_MIDI_MESSAGE]) {
  return ring_read_message(&queues[direction], bytes);
}
