// VST3: IPlugView, its IPlugViewContentScaleSupport, and the host's IPlugFrame.
#pragma once

#include "base.h"

#define VST3_VIEW_ID VST3_ID(0x5BC32507, 0xD06049EA, 0xA6151B52, 0x2B755B29)
#define VST3_VIEW_SCALE_ID VST3_ID(0x65ED9690, 0x8AC44525, 0x8AADEF7A, 0x72EA703F)
#define VST3_FRAME_ID VST3_ID(0x367FAF01, 0xAFA94693, 0x8D4DA2A0, 0xED0882A3)

#define VST3_EDITOR_VIEW "editor"

#if defined(_WIN32)
#define VST3_NATIVE_PLATFORM "HWND"
#elif defined(__APPLE__)
#define VST3_NATIVE_PLATFORM "NSView"
#else
#define VST3_NATIVE_PLATFORM "X11EmbedWindowID"
#endif

enum {
  VST3_KEY_BACK = 1,
  VST3_KEY_TAB = 2,
  VST3_KEY_RETURN = 4,
  VST3_KEY_ESCAPE = 6,
  VST3_KEY_SPACE = 7,
  VST3_KEY_END = 9,
  VST3_KEY_HOME = 10,
  VST3_KEY_LEFT = 11,
  VST3_KEY_UP = 12,
  VST3_KEY_RIGHT = 13,
  VST3_KEY_DOWN = 14,
  VST3_KEY_ENTER = 19,
  VST3_KEY_DELETE = 22,
  VST3_KEY_NUMPAD0 = 24, // the digits, then multiply, add, separator, subtract, decimal and divide
  VST3_KEY_DIVIDE = 39,
};

enum { VST3_MODIFIER_SHIFT = 1, VST3_MODIFIER_ALT = 2, VST3_MODIFIER_COMMAND = 4 };

typedef struct {
  int32_t left, top, right, bottom;
} vst3_rect_t;

typedef struct {
  vst3_unknown_t unknown;
  vst3_result_t (*resize_view)(void *, void *view, vst3_rect_t *);
} vst3_frame_t;

typedef struct {
  vst3_unknown_t unknown;
  vst3_result_t (*is_platform_type_supported)(void *, const char *platform);
  vst3_result_t (*attached)(void *, void *parent, const char *platform);
  vst3_result_t (*removed)(void *);
  vst3_result_t (*on_wheel)(void *, float distance);
  vst3_result_t (*on_key_down)(void *, vst3_char_t character, int16_t code, int16_t modifiers);
  vst3_result_t (*on_key_up)(void *, vst3_char_t character, int16_t code, int16_t modifiers);
  vst3_result_t (*get_size)(void *, vst3_rect_t *);
  vst3_result_t (*on_size)(void *, vst3_rect_t *);
  vst3_result_t (*on_focus)(void *, uint8_t focused);
  vst3_result_t (*set_frame)(void *, const vst3_frame_t **);
  vst3_result_t (*can_resize)(void *);
  vst3_result_t (*check_size_constraint)(void *, vst3_rect_t *);
} vst3_view_t;

typedef struct {
  vst3_unknown_t unknown;
  vst3_result_t (*set_content_scale_factor)(void *, float scale);
} vst3_view_scale_t;
