// IPlugView: the editor inside the host's window. Everything is [ui] unless it says otherwise.
#include "view.h"

#include <stdlib.h>

enum { POLL_MS = 16 };

typedef struct {
  const vst3_view_t *calls;
  const vst3_view_scale_t *scale_calls;
  atomic_uint references;
  instance_t *instance;
  truce_editor_t *editor;
  const vst3_frame_t **frame;
  ui_timer_t *timer;
  truce_size_t host_size; // what the host takes it to be; zero until it has asked
} view_t;

static view_t *view_of_scale(void *object) { return (view_t *)((char *)object - offsetof(view_t, scale_calls)); }

static void stop_timer(view_t *self) {
  if (self->timer) truce_vst3_stop_timer(self->timer);
  self->timer = NULL;
}

static vst3_result_t remove_window(void *object) {
  view_t *self = object;
  stop_timer(self);
  truce_editor_close(self->editor);
  return VST3_OK;
}

// [any thread]
static uint32_t retain(void *object) { return atomic_fetch_add(&((view_t *)object)->references, 1) + 1; }

// [any thread, but ui for the last] Live can let go of a view that it has not removed.
static uint32_t release(void *object) {
  view_t *self = object;
  const uint32_t left = atomic_fetch_sub(&self->references, 1) - 1;
  if (left > 0) return left;
  remove_window(self);
  if (self->frame) vst3_release(self->frame);
  truce_vst3_return_editor(self->instance, self->editor);
  truce_vst3_release(&self->instance->controller);
  free(self);
  return 0;
}

// [any thread]
static vst3_result_t query(void *object, const uint8_t id[16], void **found) {
  if (!id || !found) return VST3_INVALID_ARGUMENT;
  view_t *self = object;
  *found = vst3_id_is(id, VST3_UNKNOWN_ID) || vst3_id_is(id, VST3_VIEW_ID) ? object
           : vst3_id_is(id, VST3_VIEW_SCALE_ID)                            ? &self->scale_calls
                                                                           : NULL;
  if (!*found) return VST3_NO_INTERFACE;
  retain(self);
  return VST3_OK;
}

// The host may let go of the view from inside an edit.
static void poll(void *object) {
  view_t *self = object;
  retain(self);
  truce_window_t *window = truce_editor_window(self->editor);
  if (window) truce_window_poll(window);
  truce_vst3_poll(self->instance);
  release(self);
}

// False when the window needs a timer and the host has no run loop.
static bool start_timer(view_t *self) {
  if (!TRUCE_WINDOW_NEEDS_POLLING || !truce_editor_window(self->editor)) return true;
  self->timer = truce_vst3_start_timer(self->frame, truce_vst3_factory_context(), POLL_MS, poll, self);
  return self->timer != NULL;
}

static vst3_rect_t rect_at(int32_t left, int32_t top, truce_size_t size) {
  return (vst3_rect_t){left, top, left + (int32_t)size.width, top + (int32_t)size.height};
}

static truce_size_t size_of(const vst3_rect_t *rect) {
  return (truce_size_t){rect->right > rect->left ? (uint32_t)rect->right - (uint32_t)rect->left : 0,
                        rect->bottom > rect->top ? (uint32_t)rect->bottom - (uint32_t)rect->top : 0};
}

// The scale can come after the host has made room for the view. If it makes no more, the whole editor must still show.
static void agree_on_size(view_t *self) {
  const truce_size_t wanted = truce_editor_size(self->editor), had = self->host_size;
  if (!self->frame || !truce_editor_window(self->editor) || had.width == 0 || TRUCE_SAME_SIZE(wanted, had)) return;
  vst3_rect_t rect = rect_at(0, 0, wanted);
  self->host_size = wanted;
  if ((*self->frame)->resize_view(self->frame, self, &rect) == VST3_OK) return;
  self->host_size = had;
  truce_editor_set_size(self->editor, had);
}

static vst3_result_t supports(void *object, const char *platform) {
  (void)object;
  return platform && strcmp(platform, VST3_NATIVE_PLATFORM) == 0 ? VST3_OK : VST3_FALSE;
}

static vst3_result_t attach(void *object, void *parent, const char *platform) {
  view_t *self = object;
  if (!parent || supports(self, platform) != VST3_OK) return VST3_FALSE;
  remove_window(self);
  if (!truce_editor_open(self->editor, (uintptr_t)parent)) return VST3_FALSE;
  // With no frame yet, the run loop may still come with one.
  if (!start_timer(self) && self->frame) {
    remove_window(self);
    return VST3_FALSE;
  }
  agree_on_size(self);
  return VST3_OK;
}

static vst3_result_t set_frame(void *object, const vst3_frame_t **frame) {
  view_t *self = object;
  stop_timer(self);
  if (frame) vst3_retain(frame);
  if (self->frame) vst3_release(self->frame);
  self->frame = frame;
  if (frame) start_timer(self);
  return VST3_OK;
}

static vst3_result_t get_size(void *object, vst3_rect_t *rect) {
  view_t *self = object;
  if (!rect) return VST3_INVALID_ARGUMENT;
  self->host_size = truce_editor_size(self->editor);
  *rect = rect_at(0, 0, self->host_size);
  return VST3_OK;
}

static vst3_result_t set_size(void *object, vst3_rect_t *rect) {
  view_t *self = object;
  if (!rect) return VST3_INVALID_ARGUMENT;
  const truce_size_t size = size_of(rect);
  if (size.width == 0 || size.height == 0) return VST3_FALSE;
  self->host_size = size;
  truce_editor_set_size(self->editor, size);
  return VST3_OK;
}

static vst3_result_t can_resize(void *object) {
  return truce_editor_is_resizable(((view_t *)object)->editor) ? VST3_OK : VST3_FALSE;
}

// Live asks this of a fixed editor too, and needs success.
static vst3_result_t constrain(void *object, vst3_rect_t *rect) {
  truce_editor_t *editor = ((view_t *)object)->editor;
  if (!rect) return VST3_INVALID_ARGUMENT;
  const bool resizes = truce_editor_is_resizable(editor);
  *rect = rect_at(rect->left, rect->top,
                  resizes ? truce_editor_constrain(editor, size_of(rect)) : truce_editor_size(editor));
  return VST3_OK;
}

static vst3_result_t press_key(void *object, vst3_char_t character, int16_t code, int16_t modifiers) {
  truce_editor_t *editor = ((view_t *)object)->editor;
  return truce_editor_window(editor) && truce_vst3_press_key(editor, character, code, modifiers) ? VST3_OK : VST3_FALSE;
}

static vst3_result_t release_key(void *object, vst3_char_t character, int16_t code, int16_t modifiers) {
  (void)object, (void)character, (void)code, (void)modifiers;
  return VST3_FALSE;
}

// The window hears of the wheel and the focus itself.
static vst3_result_t turn_wheel(void *object, float distance) {
  (void)object, (void)distance;
  return VST3_FALSE;
}

static vst3_result_t set_focus(void *object, uint8_t focused) {
  (void)object, (void)focused;
  return VST3_OK;
}

static vst3_result_t set_scale(void *object, float scale) {
  view_t *self = view_of_scale(object);
  if (!TRUCE_WINDOW_UNITS_ARE_PIXELS || !(scale > 0)) return VST3_FALSE;
  // An open editor has followed its parent, even where the host did not say.
  if (truce_editor_window(self->editor)) self->host_size = truce_editor_size(self->editor);
  truce_editor_set_scale(self->editor, scale);
  agree_on_size(self);
  return VST3_OK;
}

static vst3_result_t query_scale(void *object, const uint8_t id[16], void **found) {
  return query(view_of_scale(object), id, found);
}
static uint32_t retain_scale(void *object) { return retain(view_of_scale(object)); }
static uint32_t release_scale(void *object) { return release(view_of_scale(object)); }

static const vst3_view_scale_t scale_calls = {{query_scale, retain_scale, release_scale}, set_scale};

static const vst3_view_t calls = {
    .unknown = {query, retain, release},
    .is_platform_type_supported = supports,
    .attached = attach,
    .removed = remove_window,
    .on_wheel = turn_wheel,
    .on_key_down = press_key,
    .on_key_up = release_key,
    .get_size = get_size,
    .on_size = set_size,
    .on_focus = set_focus,
    .set_frame = set_frame,
    .can_resize = can_resize,
    .check_size_constraint = constrain,
};

void *truce_vst3_create_view(void *controller, const char *name) {
  if (!truce_plugin.has_editor || !name || strcmp(name, VST3_EDITOR_VIEW) != 0) return NULL;
  instance_t *instance = instance_of(controller);
  view_t *self = malloc(sizeof *self);
  truce_editor_t *editor = self ? truce_vst3_take_editor(instance) : NULL;
  if (!editor) {
    free(self);
    return NULL;
  }
  truce_vst3_retain(controller);
  *self =
      (view_t){.calls = &calls, .scale_calls = &scale_calls, .references = 1, .instance = instance, .editor = editor};
  return self;
}
