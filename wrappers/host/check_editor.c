// What can be checked of an editor with no display: its sizes, and that it can be made again.
#include "check.h"

static bool is_near(uint32_t actual, uint32_t expected) { return actual + 2 >= expected && actual <= expected + 2; }

static bool check_scale(check_t *check, host_editor_t *editor) {
  const host_editor_calls_t *calls = host_editor_calls(editor);
  // A plugin may leave the scale to the system.
  if (!calls->set_scale(editor, 1)) return true;
  const host_size_t plain = calls->size(editor);
  if (!calls->set_scale(editor, 2)) return true;
  const host_size_t doubled = calls->size(editor);
  calls->set_scale(editor, 1);
  return (is_near(doubled.width, 2 * plain.width) && is_near(doubled.height, 2 * plain.height)) ||
         check_fail(check, "its editor is %u by %u, but %u by %u at a scale of 2", plain.width, plain.height,
                    doubled.width, doubled.height);
}

static bool check_sizes(check_t *check, host_editor_t *editor) {
  static const host_size_t OFFERS[] = {{1, 1}, {333, 777}, {1001, 250}, {30000, 30000}};
  const host_editor_calls_t *calls = host_editor_calls(editor);
  const host_size_t own = calls->size(editor);
  if (own.width == 0 || own.height == 0) return check_fail(check, "its editor has no size");
  if (!calls->is_resizable(editor)) return true;
  for (size_t i = 0; i < sizeof OFFERS / sizeof *OFFERS; i++) {
    const host_size_t liked = calls->constrain(editor, OFFERS[i]), again = calls->constrain(editor, liked);
    // A host and an editor that each correct the other never stop resizing.
    if (liked.width == 0 || !TRUCE_SAME_SIZE(liked, again))
      return check_fail(check, "its editor asked for %u by %u, and then would not keep it", liked.width, liked.height);
    const bool taken = calls->set_size(editor, liked);
    const host_size_t result = calls->size(editor);
    if (!taken || !TRUCE_SAME_SIZE(result, liked))
      return check_fail(check, "its editor did not take the %u by %u that it asked for", liked.width, liked.height);
  }
  calls->set_size(editor, own);
  return true;
}

bool check_editor(check_t *check) {
  host_instance_t *instance = check_create(check);
  if (!instance) return false;
  for (int round = 0; round < 2; round++) {
    host_editor_t *editor = host_create_editor(instance, 0);
    if (!editor)
      return round == 0 ? check_skip(check, "it has no editor") : check_fail(check, "its editor opens only once");
    if (!check_sizes(check, editor) || !check_scale(check, editor)) return false;
    host_destroy_editor(editor, true);
    if (round == 0 && !check_activate(check, instance, (host_setup_t){.sample_rate = 48000, .max_frames = 256}))
      return false;
  }
  return true;
}
