// The library's exports, and the factory behind them.
#include "abi/factory.h"
#include "core/export.h"
#include "instance.h"
#include "text.h"

static atomic_uint references;
static _Atomic(void *) host_context;

void *truce_vst3_factory_context(void) { return host_context; }

// [ui]
static vst3_result_t set_host_context(void *object, void *context) {
  (void)object;
  if (context) vst3_retain(context);
  void *previous = atomic_exchange(&host_context, context);
  if (previous) vst3_release(previous);
  return VST3_OK;
}

// [any thread]
static uint32_t retain(void *object) {
  (void)object;
  return atomic_fetch_add(&references, 1) + 1;
}

// [any thread]
static uint32_t release(void *object) {
  uint32_t left = atomic_fetch_sub(&references, 1) - 1;
  if (left == 0) set_host_context(object, NULL);
  return left;
}

// [any thread]
static vst3_result_t query(void *object, const uint8_t id[16], void **found) {
  if (!id || !found) return VST3_INVALID_ARGUMENT;
  bool known = vst3_id_is(id, VST3_UNKNOWN_ID) || vst3_id_is(id, VST3_FACTORY_ID) ||
               vst3_id_is(id, VST3_FACTORY_2_ID) || vst3_id_is(id, VST3_FACTORY_3_ID);
  *found = known ? object : NULL;
  if (!known) return VST3_NO_INTERFACE;
  retain(object);
  return VST3_OK;
}

// [any thread]
static vst3_result_t describe_factory(void *object, vst3_factory_info_t *info) {
  (void)object;
  if (!info) return VST3_INVALID_ARGUMENT;
  *info = (vst3_factory_info_t){.flags = VST3_FACTORY_UNICODE};
  SET_TEXT(info->vendor, truce_plugin.vendor);
  SET_TEXT(info->url, truce_plugin.url);
  SET_TEXT(info->email, truce_plugin.email);
  return VST3_OK;
}

// [any thread]
static int32_t count_classes(void *object) {
  (void)object;
  return 1;
}

// [any thread]
static vst3_result_t describe_class(void *object, int32_t index, vst3_class_info_t *info) {
  (void)object;
  if (index != 0 || !info) return VST3_INVALID_ARGUMENT;
  *info = (vst3_class_info_t){.cardinality = VST3_MANY_INSTANCES, .category = VST3_AUDIO_CLASS};
  vst3_reorder_id(info->class_id, truce_plugin.vst3_class_id);
  SET_TEXT(info->name, truce_plugin.vst3_name);
  return VST3_OK;
}

// [any thread] With no class flags: processor and controller are one object, so the host cannot part them.
static vst3_result_t describe_class_2(void *object, int32_t index, vst3_class_info_2_t *info) {
  if (index != 0 || !info) return VST3_INVALID_ARGUMENT;
  *info = (vst3_class_info_2_t){.sdk_version = VST3_SDK_VERSION};
  SET_TEXT(info->sub_categories, truce_plugin.vst3_subcategories);
  SET_TEXT(info->vendor, truce_plugin.vendor);
  SET_TEXT(info->version, truce_plugin.version);
  return describe_class(object, index, &info->basic);
}

// [any thread]
static vst3_result_t describe_class_3(void *object, int32_t index, vst3_class_info_3_t *info) {
  (void)object;
  if (index != 0 || !info) return VST3_INVALID_ARGUMENT;
  *info = (vst3_class_info_3_t){.cardinality = VST3_MANY_INSTANCES, .category = VST3_AUDIO_CLASS};
  vst3_reorder_id(info->class_id, truce_plugin.vst3_class_id);
  SET_UTF16(info->name, truce_plugin.vst3_name);
  SET_TEXT(info->sub_categories, truce_plugin.vst3_subcategories);
  SET_UTF16(info->vendor, truce_plugin.vendor);
  SET_UTF16(info->version, truce_plugin.version);
  SET_UTF16(info->sdk_version, VST3_SDK_VERSION);
  return VST3_OK;
}

// [ui]
static vst3_result_t create(void *object, const uint8_t class_id[16], const uint8_t interface_id[16], void **found) {
  (void)object;
  if (!class_id || !interface_id || !found) return VST3_INVALID_ARGUMENT;
  *found = NULL;
  uint8_t ours[16];
  vst3_reorder_id(ours, truce_plugin.vst3_class_id);
  return memcmp(class_id, ours, sizeof ours) == 0 ? truce_vst3_create(interface_id, found) : VST3_NO_INTERFACE;
}

static const vst3_factory_t calls = {
    .unknown = {query, retain, release},
    .get_factory_info = describe_factory,
    .count_classes = count_classes,
    .get_class_info = describe_class,
    .create_instance = create,
    .get_class_info_2 = describe_class_2,
    .get_class_info_utf16 = describe_class_3,
    .set_host_context = set_host_context,
};
static const vst3_factory_t *factory = &calls;

// [any thread]
EXPORT void *GetPluginFactory(void) {
  retain(&factory);
  return &factory;
}

static atomic_int open_count;

// [ui] May repeat, each time with its own close.
static bool open_library(void) {
  if (atomic_fetch_add(&open_count, 1) == 0) truce_module_start();
  return true;
}

// [ui]
static bool close_library(void) {
  if (open_count == 0) return false;
  if (atomic_fetch_sub(&open_count, 1) == 1) truce_module_stop();
  return true;
}

#if defined(_WIN32)
EXPORT bool InitDll(void) { return open_library(); }
EXPORT bool ExitDll(void) { return close_library(); }
#elif defined(__APPLE__)
EXPORT bool bundleEntry(void *bundle) {
  (void)bundle;
  return open_library();
}
EXPORT bool bundleExit(void) { return close_library(); }
#else
EXPORT bool ModuleEntry(void *library) {
  (void)library;
  return open_library();
}
EXPORT bool ModuleExit(void) { return close_library(); }
#endif
