// The plugin as a program of its own. It exits with 0, with 1 when it cannot do what was asked, and with 2 for a wrong
// option.
#include "engine.h"
#include "lists.h"
#include "live.h"
#include "offline.h"
#include "options.h"
#include "store.h"
#include "system.h"
#include "words.h"

static bool print_what_was_asked(void) {
  if (option_is_on(OPTION_HELP))
    options_print_help();
  else if (option_is_on(OPTION_VERSION))
    printf("%s %s\n", truce_plugin.name, truce_plugin.version);
  else if (option_is_on(OPTION_LIST_DEVICES))
    list_audio_devices(), list_midi_devices();
  else if (option_is_on(OPTION_LIST_MIDI))
    list_midi_devices();
  else if (option_is_on(OPTION_LIST_PRESETS))
    list_presets();
  else if (option_is_on(OPTION_LIST_BUS_LAYOUTS))
    list_bus_layouts();
  else
    return false;
  return true;
}

static bool play(truce_core_t *core) {
  const bool is_offline = option_is_given(OPTION_RAW_OUTPUT), is_check = option_is_on(OPTION_CHECK);
  if (!is_offline && !is_check && !option_is_on(OPTION_FRESH)) store_load(core);
  if (option_is_given(OPTION_STATE) && !store_read_state(core, option_text(OPTION_STATE))) return false;
  if (option_is_given(OPTION_PRESET) && !load_named_preset(core, option_text(OPTION_PRESET))) return false;
  engine_init(core, (uint32_t)option_number(OPTION_BUS_LAYOUT));
  engine_set_transport(option_number(OPTION_BPM), option_is_on(OPTION_TRANSPORT));
  if (!(is_check ? offline_check(core) : is_offline ? offline_render() : live_run(core))) return false;
  return !option_is_given(OPTION_SAVE_STATE) || store_write_state(core, option_text(OPTION_SAVE_STATE));
}

// [main]
int main(int count, char **arguments) {
  arguments = system_start(&count, arguments);
  if (!options_parse(count, arguments)) return 2;
  if (print_what_was_asked()) return 0;
  truce_module_start();
  truce_core_t *core = truce_create();
  const bool is_done = core ? play(core) : words_fail("The plugin could not be made.");
  if (core) truce_destroy(core);
  truce_module_stop();
  return is_done ? 0 : 1;
}
