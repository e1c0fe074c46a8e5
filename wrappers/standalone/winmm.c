// MIDI devices through Windows' multimedia library. Its structs are packed to single bytes by its own header.
#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <mmsystem.h>
#include <stdlib.h>

#include "core/utf.h"
#include "midi_queue.h"
#include "system.h"
#include "words.h"

#define WINMM_FUNCTIONS(F)                                                                                             \
  F(MMRESULT, timeBeginPeriod, UINT)                                                                                   \
  F(MMRESULT, timeEndPeriod, UINT)                                                                                     \
  F(UINT, midiInGetNumDevs, void)                                                                                      \
  F(MMRESULT, midiInGetDevCapsW, UINT_PTR, MIDIINCAPSW *, UINT)                                                        \
  F(MMRESULT, midiInOpen, HMIDIIN *, UINT, DWORD_PTR, DWORD_PTR, DWORD)                                                \
  F(MMRESULT, midiInPrepareHeader, HMIDIIN, MIDIHDR *, UINT)                                                           \
  F(MMRESULT, midiInUnprepareHeader, HMIDIIN, MIDIHDR *, UINT)                                                         \
  F(MMRESULT, midiInAddBuffer, HMIDIIN, MIDIHDR *, UINT)                                                               \
  F(MMRESULT, midiInStart, HMIDIIN)                                                                                    \
  F(MMRESULT, midiInReset, HMIDIIN)                                                                                    \
  F(MMRESULT, midiInClose, HMIDIIN)                                                                                    \
  F(UINT, midiOutGetNumDevs, void)                                                                                     \
  F(MMRESULT, midiOutGetDevCapsW, UINT_PTR, MIDIOUTCAPSW *, UINT)                                                      \
  F(MMRESULT, midiOutOpen, HMIDIOUT *, UINT, DWORD_PTR, DWORD_PTR, DWORD)                                              \
  F(MMRESULT, midiOutShortMsg, HMIDIOUT, DWORD)                                                                        \
  F(MMRESULT, midiOutPrepareHeader, HMIDIOUT, MIDIHDR *, UINT)                                                         \
  F(MMRESULT, midiOutUnprepareHeader, HMIDIOUT, MIDIHDR *, UINT)                                                       \
  F(MMRESULT, midiOutLongMsg, HMIDIOUT, MIDIHDR *, UINT)                                                               \
  F(MMRESULT, midiOutReset, HMIDIOUT)                                                                                  \
  F(MMRESULT, midiOutClose, HMIDIOUT)
static struct {
  WINMM_FUNCTIONS(LIBRARY_POINTER)
} winmm;

enum { SYSEX_BUFFERS = 8, LONGEST_SEND_MS = 2000 };

typedef struct input {
  struct input *next;
  HMIDIIN handle;
  midi_stream_t stream;
  MIDIHDR headers[SYSEX_BUFFERS];
  atomic_bool is_spent[SYSEX_BUFFERS];
  char buffers[SYSEX_BUFFERS][MAX_MIDI_MESSAGE];
} input_t;

static input_t *inputs;

static void list(direction_t direction, devices_t *devices) {
  if (!system_bind("winmm.dll", WINMM_FUNCTIONS(LIBRARY_NAME), &winmm)) return;
  const UINT count = direction == INWARD ? winmm.midiInGetNumDevs() : winmm.midiOutGetNumDevs();
  for (UINT i = 0; i < count; i++) {
    MIDIINCAPSW in;
    MIDIOUTCAPSW out;
    if (direction == INWARD ? winmm.midiInGetDevCapsW(i, &in, sizeof in)
                            : winmm.midiOutGetDevCapsW(i, &out, sizeof out))
      continue;
    const wchar_t *wide = direction == INWARD ? in.szPname : out.szPname;
    char name[DEVICE_TEXT], id[16];
    truce_utf16_to_utf8((const uint8_t *)wide, wcsnlen(wide, MAXPNAMELEN), name, sizeof name);
    words_format(id, sizeof id, "#%u", i);
    devices_add(devices, name, id, true);
  }
}

// [the device's thread] It may not call the library, so `pump` gives the buffers back.
static void CALLBACK receive(HMIDIIN handle, UINT message, DWORD_PTR context, DWORD_PTR data, DWORD_PTR time) {
  (void)handle, (void)time;
  input_t *input = (input_t *)context;
  if (message == MIM_DATA) {
    const uint8_t bytes[3] = {(uint8_t)data, (uint8_t)(data >> 8), (uint8_t)(data >> 16)};
    midi_receive(&input->stream, bytes, midi_message_size(bytes[0]));
  } else if (message == MIM_LONGDATA || message == MIM_LONGERROR) {
    const MIDIHDR *header = (const MIDIHDR *)data;
    if (message == MIM_LONGDATA) midi_receive(&input->stream, (const uint8_t *)header->lpData, header->dwBytesRecorded);
    input->is_spent[header - input->headers] = true;
  }
}

static void pump(void) {
  for (input_t *input = inputs; input; input = input->next)
    for (int i = 0; i < SYSEX_BUFFERS; i++)
      if (atomic_exchange(&input->is_spent[i], false))
        winmm.midiInAddBuffer(input->handle, &input->headers[i], sizeof(MIDIHDR));
}

static input_t *open_input(UINT index) {
  input_t *input = calloc(1, sizeof *input);
  if (!input || winmm.midiInOpen(&input->handle, index, (DWORD_PTR)receive, (DWORD_PTR)input, CALLBACK_FUNCTION)) {
    free(input);
    return NULL;
  }
  for (int i = 0; i < SYSEX_BUFFERS; i++) {
    input->headers[i] = (MIDIHDR){.lpData = input->buffers[i], .dwBufferLength = MAX_MIDI_MESSAGE};
    input->is_spent[i] = !winmm.midiInPrepareHeader(input->handle, &input->headers[i], sizeof(MIDIHDR));
  }
  input->next = inputs;
  inputs = input;
  pump();
  winmm.midiInStart(input->handle);
  return input;
}

static void close_input(input_t *input) {
  input_t **link = &inputs;
  while (*link != input) link = &(*link)->next;
  *link = input->next;
  winmm.midiInReset(input->handle);
  for (int i = 0; i < SYSEX_BUFFERS; i++)
    winmm.midiInUnprepareHeader(input->handle, &input->headers[i], sizeof(MIDIHDR));
  // A driver that will not close may still call.
  if (winmm.midiInClose(input->handle) == MMSYSERR_NOERROR) free(input);
}

static bool connect_device(direction_t direction, device_t *device) {
  const UINT index = (UINT)atoi(device->id + 1);
  if (direction == INWARD) return (device->handle = (uintptr_t)open_input(index));
  HMIDIOUT output;
  if (winmm.midiOutOpen(&output, index, 0, 0, CALLBACK_NULL)) return false;
  device->handle = (uintptr_t)output;
  // Without this, the sending thread would wake only every 16 ms.
  winmm.timeBeginPeriod(1);
  return true;
}

static void disconnect_device(direction_t direction, device_t *device) {
  if (direction == INWARD) {
    close_input((input_t *)device->handle);
  } else {
    winmm.midiOutClose((HMIDIOUT)device->handle);
    winmm.timeEndPeriod(1);
  }
}

static void send_message(const device_t *device, const uint8_t *bytes, uint32_t size) {
  const HMIDIOUT output = (HMIDIOUT)device->handle;
  if (bytes[0] != SYSEX_START) {
    winmm.midiOutShortMsg(output, bytes[0] | bytes[1] << 8 | (size > 2 ? bytes[2] << 16 : 0));
    return;
  }
  MIDIHDR header = {.lpData = (char *)bytes, .dwBufferLength = size, .dwBytesRecorded = size};
  if (winmm.midiOutPrepareHeader(output, &header, sizeof header)) return;
  winmm.midiOutLongMsg(output, &header, sizeof header);
  for (int waited = 0; winmm.midiOutUnprepareHeader(output, &header, sizeof header) == MIDIERR_STILLPLAYING; waited++) {
    if (waited == LONGEST_SEND_MS) winmm.midiOutReset(output);
    system_sleep(1);
  }
}

const midi_driver_t winmm_midi = {
    .list = list,
    .connect = connect_device,
    .disconnect = disconnect_device,
    .send = send_message,
    .pump = pump,
};

#endif
