// A VST3 plugin's views, and the frame around them. Everything here is [main].
#include "vst3_backend.h"

static const vst3_view_t *calls_of(const host_editor_t *editor) { return *(const vst3_view_t **)editor->view; }

static vst3_rect_t rect_of(host_size_t size) { return (vst3_rect_t){0, 0, (int32_t)size.width, (int32_t)size.height}; }

static host_size_t size_of(vst3_rect_t rect) {
  return (host_size_t){(uint32_t)(rect.right - rect.left), (uint32_t)(rect.bottom - rect.top)};
}

static bool create(host_editor_t *editor) {
  vst3_instance_t *self = as_vst3(editor->instance);
  editor->view = (*self->controller)->create_view(self->controller, VST3_EDITOR_VIEW);
  if (editor->view) calls_of(editor)->set_frame(editor->view, (void *)&self->frame);
  return editor->view != NULL;
}

static void destroy(host_editor_t *editor) { vst3_release(editor->view); }

static bool attach(host_editor_t *editor, uintptr_t parent) {
  return calls_of(editor)->is_platform_type_supported(editor->view, VST3_NATIVE_PLATFORM) == VST3_OK &&
         calls_of(editor)->attached(editor->view, (void *)parent, VST3_NATIVE_PLATFORM) == VST3_OK;
}

static void detach(host_editor_t *editor) {
  calls_of(editor)->removed(editor->view);
  calls_of(editor)->set_frame(editor->view, NULL);
}

static host_size_t get_size(host_editor_t *editor) {
  vst3_rect_t rect;
  return calls_of(editor)->get_size(editor->view, &rect) == VST3_OK ? size_of(rect) : (host_size_t){0};
}

static bool is_resizable(host_editor_t *editor) { return calls_of(editor)->can_resize(editor->view) == VST3_OK; }

static host_size_t constrain(host_editor_t *editor, host_size_t size) {
  vst3_rect_t rect = rect_of(size);
  return calls_of(editor)->check_size_constraint(editor->view, &rect) == VST3_OK ? size_of(rect) : (host_size_t){0};
}

static bool set_size(host_editor_t *editor, host_size_t size) {
  vst3_rect_t rect = rect_of(size);
  return calls_of(editor)->on_size(editor->view, &rect) == VST3_OK;
}

static bool set_scale(host_editor_t *editor, double scale) {
  const vst3_view_scale_t **scaled = vst3_query(editor->view, VST3_VIEW_SCALE_ID);
  if (!scaled) return false;
  const bool taken = (*scaled)->set_content_scale_factor(scaled, (float)scale) == VST3_OK;
  vst3_release(scaled);
  return taken;
}

static bool press_key(host_editor_t *editor, uint16_t character, int16_t code) {
  const bool used = calls_of(editor)->on_key_down(editor->view, character, code, 0) == VST3_OK;
  calls_of(editor)->on_key_up(editor->view, character, code, 0);
  return used;
}

static void flush_edits(host_instance_t *instance) {
  host_events_t *unplayed = &as_vst3(instance)->unplayed_edits;
  if (unplayed->count > 0) host_flush(instance, unplayed->items, unplayed->count);
  host_events_clear(unplayed);
}

const host_editor_calls_t host_vst3_editor = {create,
                                              destroy,
                                              attach,
                                              detach,
                                              get_size,
                                              is_resizable,
                                              constrain,
                                              set_size,
                                              set_scale,
                                              press_key,
                                              host_vst3_run_timers,
                                              flush_edits};

static vst3_result_t resize_view(void *frame, void *view, vst3_rect_t *rect) {
  host_editor_t *editors = ((vst3_object_t *)frame)->instance->base.editors;
  for (host_editor_t *editor = editors; editor < editors + HOST_MAX_EDITORS; editor++)
    if (editor->instance && editor->view == view && host_grant_size(editor, size_of(*rect)))
      return calls_of(editor)->on_size(view, rect);
  return VST3_FALSE;
}

// The frame leads to the run loop.
static vst3_result_t query_frame(void *frame, const uint8_t id[16], void **found) {
  return host_vst3_query(vst3_id_is(id, VST3_RUN_LOOP_ID) ? &((vst3_object_t *)frame)->instance->context : frame, id,
                         found);
}

const vst3_frame_t host_vst3_frame = {{query_frame, host_vst3_retain, host_vst3_release}, resize_view};
