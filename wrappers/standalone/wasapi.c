// WASAPI in shared mode, so that other programs keep their sound. Windows converts the sample rate.
#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#define COBJMACROS
#include <windows.h>

#include <initguid.h>

#include <audioclient.h>
#include <mmdeviceapi.h>
#include <mmreg.h>

#include "core/utf.h"
#include "lanes.h"
#include "system.h"
#include "words.h"

#define OLE_FUNCTIONS(F)                                                                                               \
  F(HRESULT, CoInitializeEx, void *, DWORD)                                                                            \
  F(void, CoUninitialize, void)                                                                                        \
  F(HRESULT, CoCreateInstance, const GUID *, void *, DWORD, const GUID *, void **)                                     \
  F(void, CoTaskMemFree, void *)                                                                                       \
  F(HRESULT, PropVariantClear, PROPVARIANT *)
static struct {
  OLE_FUNCTIONS(LIBRARY_POINTER)
} ole;

static const PROPERTYKEY FRIENDLY_NAME = {
    {0xa45c254e, 0xdf1c, 0x4efd, {0x80, 0x20, 0x67, 0xd1, 0x46, 0xa8, 0x50, 0xe0}}, 14};
static const GUID FLOAT_SAMPLES = {3, 0, 0x10, {0x80, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71}};
static const DWORD STREAM_FLAGS =
    AUDCLNT_STREAMFLAGS_EVENTCALLBACK | AUDCLNT_STREAMFLAGS_AUTOCONVERTPCM | AUDCLNT_STREAMFLAGS_SRC_DEFAULT_QUALITY;
enum { TICKS_IN_SECOND = 10000000, WAIT_MS = 100 };

typedef struct {
  worker_t worker; // first, so that a worker is its stream
  IAudioClient *client;
  IAudioRenderClient *render;
  IAudioCaptureClient *capture;
  HANDLE ready;
  UINT32 channels, buffer_frames;
  atomic_bool is_lost;
} stream_t;

static IMMDeviceEnumerator *enumerator;
static stream_t streams[2];

static const char *explain(HRESULT result) {
  static char text[48];
  if (SUCCEEDED(result)) return NULL;
  if (result == AUDCLNT_E_DEVICE_IN_USE) return "another program is using it";
  if (result == AUDCLNT_E_DEVICE_INVALIDATED) return "it has been unplugged";
  if (result == AUDCLNT_E_UNSUPPORTED_FORMAT) return "it cannot run at this sample rate";
  if (result == E_ACCESSDENIED) return "the privacy settings of Windows forbid it";
  words_format(text, sizeof text, "Windows gave error 0x%08lX", (unsigned long)result);
  return text;
}

static void narrow(const wchar_t *wide, char text[DEVICE_TEXT]) {
  truce_utf16_to_utf8((const uint8_t *)wide, wcslen(wide), text, DEVICE_TEXT);
}

// Releases the endpoint.
static void add_endpoint(IMMDevice *endpoint, devices_t *devices) {
  wchar_t *wide_id = NULL;
  IPropertyStore *store = NULL;
  PROPVARIANT value = {0};
  if (SUCCEEDED(IMMDevice_GetId(endpoint, &wide_id)) &&
      SUCCEEDED(IMMDevice_OpenPropertyStore(endpoint, STGM_READ, &store)) &&
      SUCCEEDED(IPropertyStore_GetValue(store, &FRIENDLY_NAME, &value)) && value.vt == VT_LPWSTR) {
    char id[DEVICE_TEXT], name[DEVICE_TEXT];
    narrow(wide_id, id);
    narrow(value.pwszVal, name);
    if (!devices_find(devices, id)) devices_add(devices, name, id, true);
  }
  ole.PropVariantClear(&value);
  if (store) IPropertyStore_Release(store);
  ole.CoTaskMemFree(wide_id);
  IMMDevice_Release(endpoint);
}

static const char *list(direction_t direction, devices_t *devices) {
  if (!system_bind("ole32.dll", OLE_FUNCTIONS(LIBRARY_NAME), &ole)) return "it is not installed";
  if (!enumerator) {
    ole.CoInitializeEx(NULL, COINIT_APARTMENTTHREADED);
    const HRESULT result = ole.CoCreateInstance(&CLSID_MMDeviceEnumerator, NULL, CLSCTX_ALL, &IID_IMMDeviceEnumerator,
                                                (void **)&enumerator);
    if (FAILED(result)) return "the audio service is not running";
  }
  const EDataFlow flow = direction == INWARD ? eCapture : eRender;
  IMMDevice *endpoint;
  if (SUCCEEDED(IMMDeviceEnumerator_GetDefaultAudioEndpoint(enumerator, flow, eConsole, &endpoint)))
    add_endpoint(endpoint, devices);
  IMMDeviceCollection *all;
  if (FAILED(IMMDeviceEnumerator_EnumAudioEndpoints(enumerator, flow, DEVICE_STATE_ACTIVE, &all))) return NULL;
  for (UINT i = 0; SUCCEEDED(IMMDeviceCollection_Item(all, i, &endpoint)); i++) add_endpoint(endpoint, devices);
  IMMDeviceCollection_Release(all);
  return NULL;
}

// Floats, in the channels that Windows mixes for the device.
static HRESULT initialise(stream_t *stream, timing_t *timing) {
  WAVEFORMATEX *mix;
  const HRESULT result = IAudioClient_GetMixFormat(stream->client, &mix);
  if (FAILED(result)) return result;
  if (timing->sample_rate == 0) timing->sample_rate = mix->nSamplesPerSec;
  stream->channels = mix->nChannels;
  const WORD frame_size = (WORD)(mix->nChannels * sizeof(float));
  const WAVEFORMATEXTENSIBLE format = {
      .Format = {WAVE_FORMAT_EXTENSIBLE, mix->nChannels, timing->sample_rate, timing->sample_rate * frame_size,
                 frame_size, 32, sizeof format - sizeof format.Format},
      .Samples.wValidBitsPerSample = 32,
      .dwChannelMask = mix->wFormatTag == WAVE_FORMAT_EXTENSIBLE ? ((WAVEFORMATEXTENSIBLE *)mix)->dwChannelMask : 0,
      .SubFormat = FLOAT_SAMPLES,
  };
  ole.CoTaskMemFree(mix);
  const REFERENCE_TIME duration = 2LL * TICKS_IN_SECOND * timing->frames / timing->sample_rate;
  return IAudioClient_Initialize(stream->client, AUDCLNT_SHAREMODE_SHARED, STREAM_FLAGS, duration, 0, &format.Format,
                                 NULL);
}

static const char *open_stream(direction_t direction, const device_t *device, timing_t *timing) {
  stream_t *stream = &streams[direction];
  wchar_t id[DEVICE_TEXT] = {0};
  truce_utf8_to_utf16(device->id, (uint8_t *)id);
  IMMDevice *endpoint;
  if (FAILED(IMMDeviceEnumerator_GetDevice(enumerator, id, &endpoint))) return "there is no such device";
  HRESULT result = IMMDevice_Activate(endpoint, &IID_IAudioClient, CLSCTX_ALL, NULL, (void **)&stream->client);
  IMMDevice_Release(endpoint);
  stream->ready = CreateEventW(NULL, FALSE, FALSE, NULL);
  if (SUCCEEDED(result)) result = initialise(stream, timing);
  if (SUCCEEDED(result)) result = IAudioClient_SetEventHandle(stream->client, stream->ready);
  if (SUCCEEDED(result)) result = IAudioClient_GetBufferSize(stream->client, &stream->buffer_frames);
  if (FAILED(result)) return explain(result);
  if (direction == INWARD)
    return explain(IAudioClient_GetService(stream->client, &IID_IAudioCaptureClient, (void **)&stream->capture));
  return explain(IAudioClient_GetService(stream->client, &IID_IAudioRenderClient, (void **)&stream->render));
}

static void close_stream(stream_t *stream) {
  system_stop_worker(&stream->worker);
  if (stream->client) IAudioClient_Stop(stream->client);
  if (stream->render) IAudioRenderClient_Release(stream->render);
  if (stream->capture) IAudioCaptureClient_Release(stream->capture);
  if (stream->client) IAudioClient_Release(stream->client);
  if (stream->ready) CloseHandle(stream->ready);
  *stream = (stream_t){0};
}

static bool fill(stream_t *stream) {
  UINT32 queued;
  if (FAILED(IAudioClient_GetCurrentPadding(stream->client, &queued))) return false;
  const UINT32 frames = stream->buffer_frames - queued;
  if (frames == 0) return true;
  BYTE *bytes;
  if (FAILED(IAudioRenderClient_GetBuffer(stream->render, frames, &bytes))) return false;
  lane_t lanes[MAX_LANES];
  lanes_play(lanes, lanes_of((float *)bytes, stream->channels, lanes, MAX_LANES), frames);
  return SUCCEEDED(IAudioRenderClient_ReleaseBuffer(stream->render, frames, 0));
}

static bool drain(stream_t *stream) {
  for (;;) {
    BYTE *bytes;
    UINT32 frames = 0;
    DWORD flags;
    const HRESULT result = IAudioCaptureClient_GetBuffer(stream->capture, &bytes, &frames, &flags, NULL, NULL);
    if (FAILED(result) || frames == 0) return SUCCEEDED(result);
    lane_t lanes[MAX_LANES];
    const uint32_t channels = flags & AUDCLNT_BUFFERFLAGS_SILENT ? 0 : stream->channels;
    lanes_capture(lanes, lanes_of((float *)bytes, channels, lanes, MAX_LANES), frames);
    if (FAILED(IAudioCaptureClient_ReleaseBuffer(stream->capture, frames))) return false;
  }
}

static void run(worker_t *worker) {
  stream_t *stream = (stream_t *)worker;
  const HRESULT joined = ole.CoInitializeEx(NULL, COINIT_MULTITHREADED);
  while (!worker->stopping && !stream->is_lost) {
    stream->is_lost = !(stream->render ? fill(stream) : drain(stream));
    WaitForSingleObject(stream->ready, WAIT_MS);
  }
  if (SUCCEEDED(joined)) ole.CoUninitialize();
}

static const char *start_stream(stream_t *stream) {
  const char *problem = explain(IAudioClient_Start(stream->client));
  return problem || system_start_worker(&stream->worker, run) ? problem : "no thread could be started";
}

static const char *open_input(const device_t *input, timing_t timing) {
  const char *problem = open_stream(INWARD, input, &timing);
  return problem ? problem : start_stream(&streams[INWARD]);
}

static const char *open_output(const device_t *output, timing_t *timing) {
  return open_stream(OUTWARD, output, timing);
}

static const char *start(void) { return start_stream(&streams[OUTWARD]); }
static void close_output(void) { close_stream(&streams[OUTWARD]); }
static void close_input(void) { close_stream(&streams[INWARD]); }
static bool is_alive(direction_t direction) { return !streams[direction].is_lost; }

const audio_driver_t wasapi_audio = {
    .key = "wasapi",
    .name = "WASAPI",
    .list = list,
    .open = open_output,
    .start = start,
    .close = close_output,
    .is_alive = is_alive,
    .open_input = open_input,
    .close_input = close_input,
};

#endif
