// MIDI on its way between the audio thread and devices that have threads of their own.
#pragma once

#include "drivers.h"

// Longer system exclusive messages are dropped.
#define MAX_MIDI_MESSAGE 4096
enum { SYSEX_START = 0xf0, SYSEX_END = 0xf7 };

// [any thread] The bytes in a channel message with this status, or 0 for any other.
uint32_t midi_message_size(uint8_t status);

// What one source has sent of its current message. Starts as zeros.
typedef struct {
  uint32_t size;
  uint8_t bytes[MAX_MIDI_MESSAGE];
} midi_stream_t;

// [any thread but audio] Takes bytes as a cable carries them: in any pieces, with running status, and with clock bytes
// anywhere. Whole messages are queued for the plugin.
void midi_receive(midi_stream_t *stream, const uint8_t *bytes, uint32_t size);

// [audio] Queues one whole message for the output device. When the queue fills, note-offs are the last to be dropped.
void midi_post(const uint8_t *bytes, uint32_t size);

// [inward: audio; outward: one thread at a time] The next message's size, or 0 when there is none.
uint32_t midi_take(direction_t direction, uint8_t bytes[MAX_MIDI_MESSAGE]);
